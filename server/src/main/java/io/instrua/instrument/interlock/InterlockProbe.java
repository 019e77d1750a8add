package io.instrua.instrument.interlock;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.probe.Examination;
import io.instrua.probe.Finding;
import io.instrua.probe.Guess;
import io.instrua.probe.Probe;
import io.instrua.probe.Talk;
import io.instrua.runtime.Plan;
import java.io.IOException;
import java.util.List;

/** Finds a repeater by {@code R}, which is no command of any other instrument. */
final class InterlockProbe implements Probe {
  /** The manual names no speed. */
  private static final Guess.Reach SERIAL =
      new Guess.Serial(List.of(9600, 4800, 19200, 2400, 1200));

  @Override
  public List<Guess> guesses() {
    return List.of(new Guess("R", SERIAL, Protocol.DIALECT.terminator(), 1, InterlockProbe::greet));
  }

  @Override
  public void examine(Plan plan, Port port, Examination examination) {
    port.onUnsolicited(frame -> Protocol.parse(frame).isPresent());
    if (examination.ask(() -> port.exchange(Protocol.READ_CONTACTS)).isEmpty()) {
      return;
    }
    examination.ask(() -> port.exchange(Protocol.READ_CONTACT_MASK));
    examination.ask(() -> port.exchange(Protocol.READ_FREQUENCY_MASK));
    InterlockSettings.read(plan.settings())
        .frequencyRequest()
        .ifPresent(command -> examination.ask(() -> frequency(port, command)));
  }

  private static Frame.Frequency frequency(Port port, String command)
      throws LinkException, Refusal {
    return port.tryExchange(Protocol.readFrequency(command))
        .orElseThrow(
            () ->
                new Refusal(Status.BAD_NOT_SUPPORTED, "No reply. Try another frequency-request."));
  }

  private static List<Finding> greet(Talk talk) throws IOException {
    return talk.ask(Protocol.READ_CONTACTS.text(), Protocol.READ_CONTACTS.reply()).stream()
        .map(reply -> new Finding("Interlock1", "Tsuji interlock repeater", List.of()))
        .toList();
  }
}
