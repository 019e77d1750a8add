package io.instrua.instrument.uio;

import io.instrua.link.Port;
import io.instrua.link.Request;
import io.instrua.probe.Examination;
import io.instrua.probe.Finding;
import io.instrua.probe.Guess;
import io.instrua.probe.Probe;
import io.instrua.probe.Talk;
import io.instrua.runtime.Plan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Finds a unit by {@code *IDN?}. No event register is read, since reading clears it. */
final class UioProbe implements Probe {
  /**
   * Every unit takes LF. This goes ahead of the other types' queries, each of which would set the
   * command error bit that the unit's hosts share.
   */
  @Override
  public List<Guess> guesses() {
    return List.of(
        new Guess("*IDN?", new Guess.Tcp(OptionalInt.empty()), "\n", 0, UioProbe::greet));
  }

  @Override
  public void examine(Plan plan, Port port, Examination examination) {
    Optional<Replies.Identity> identity = examination.ask(() -> port.exchange(Requests.IDENTITY));
    if (identity.isEmpty()) {
      return;
    }
    boolean handshake = identity.get().handshake();
    List<Request<?>> requests = new ArrayList<>(List.of(Requests.INPUT_FORMAT, Requests.MEMORY));
    examination
        .ask(() -> port.exchange(Requests.IO_MODE))
        .ifPresent(mode -> requests.addAll(portQueries(new Layout(handshake, mode))));
    for (int block = 0; block < Memory.BLOCKS; block++) {
      requests.add(Requests.usage(block));
    }
    registers(handshake).forEach(register -> requests.add(Requests.register(register)));
    requests.forEach(request -> examination.ask(() -> port.exchange(request)));
  }

  private static List<Request<?>> portQueries(Layout layout) {
    List<Request<?>> requests = new ArrayList<>();
    // In 788A mode :INPUT? would take data from the peripheral.
    for (int port = 0; port < Layout.PORTS && !layout.handshake(); port++) {
      Target target = Target.port(port);
      requests.add(layout.isInput(port) ? Requests.input(target) : Requests.output(target));
    }
    for (Target target : layout.outputs().stream().limit(1).toList()) {
      requests.addAll(
          List.of(
              Requests.playState(target), Requests.assignment(target), Requests.repeat(target)));
      if (!layout.handshake()) {
        requests.add(Requests.interval(target));
      }
    }
    return requests;
  }

  private static List<Register> registers(boolean handshake) {
    List<Register> registers =
        new ArrayList<>(
            List.of(
                StatusModel.STATUS_BYTE,
                StatusModel.SERVICE_REQUEST_ENABLE,
                StatusModel.STANDARD_EVENT_ENABLE));
    for (StatusModel.Watch watch : StatusModel.WATCHES) {
      if (watch.handshake() == handshake) {
        registers.addAll(List.of(watch.condition(), watch.transition(), watch.enable()));
      }
    }
    return registers;
  }

  private static List<Finding> greet(Talk talk) throws IOException {
    return talk.ask(Requests.IDENTITY.text(), Requests.IDENTITY.reply()).stream()
        .map(reply -> new Finding("Dio1", reply.value().text(), delimiter(reply.ending())))
        .toList();
  }

  private static List<String> delimiter(String ending) {
    return Arrays.stream(UioSettings.Delimiter.values())
        .filter(delimiter -> delimiter.text().equals(ending))
        .map(delimiter -> "delimiter: " + delimiter.name())
        .toList();
  }
}
