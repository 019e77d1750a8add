package io.instrua.instrument.uio;

import io.instrua.config.Spelling;
import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** Transfers in 788A mode. Each waits for the peripheral, and none can be repeated. */
final class Handshake {
  static final int MOST_VALUES = 4096;

  private final DriverContext context;
  private final Session session;
  private final Runs runs;
  private final Duration patience;

  Handshake(DriverContext context, Session session, Runs runs, Duration patience) {
    this.context = context;
    this.session = session;
    this.runs = runs;
    this.patience = patience;
  }

  List<Integer> read(String name, int count) throws LinkException, Refusal {
    session.layout().requireHandshake(true);
    Target source =
        Target.parseHandshakeInput(name)
            .orElseThrow(
                () ->
                    new Refusal(
                        Status.BAD_INVALID_ARGUMENT,
                        Spelling.quote(name)
                            + " is no source. Use BIT0 to BIT12, BYTE0, BYTE1 or WORD0"));
    // EOD ends any transfer, so a limit can stand for "until EOD" and keep the reply bounded.
    return await(
        Requests.handshakeInput(source, count == 0 ? MOST_VALUES : count),
        "The peripheral did not send its data in time. The unit may still take data, which is then lost");
  }

  String readText(int count) throws LinkException, Refusal {
    return read(Target.port(0).name(), count).stream()
        .map(Character::toString)
        .collect(Collectors.joining());
  }

  void write(String name, List<Integer> values) throws LinkException, Refusal {
    session.layout().requireHandshake(true);
    Target target = session.layout().output(name);
    target.check(values);
    transfer(Requests.handshakeOutput(target, values), target, values.get(values.size() - 1));
  }

  void writeText(String text) throws LinkException, Refusal {
    session.layout().requireHandshake(true);
    if (text.isEmpty()
        || text.length() > Requests.LONGEST_COMMAND
        || text.chars().anyMatch(c -> c > 0x7F)) {
      throw new Refusal(
          text.length() > Requests.LONGEST_COMMAND
              ? Status.BAD_OUT_OF_RANGE
              : Status.BAD_INVALID_ARGUMENT,
          "The text must be ASCII, not empty, and fit into a command of 100 characters");
    }
    transfer(Requests.handshakeText(text), Target.port(0), text.charAt(text.length() - 1));
  }

  private void transfer(Request<?> output, Target target, int lastValue)
      throws LinkException, Refusal {
    if (output.text().length() > Requests.LONGEST_COMMAND) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "This does not fit into a command of 100 characters. Send it in parts");
    }
    runs.survey();
    if (!runs.targets().isEmpty()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE, "A pattern is using the handshake. Abort it first");
    }
    session.send(output);
    await(
        Requests.WHEN_COMPLETE,
        "Sent, outcome unknown: the peripheral is not ready. The unit may still output the data when it is");
    session.confirm(output);
    int shown = session.ask(Requests.output(Target.port(0)));
    context.publish(UioModel.HANDSHAKE_OUTPUT, shown);
    if (((shown >> target.first()) & target.max()) != lastValue) {
      throw new Refusal(
          Status.BAD_TIMEOUT,
          "Sent, outcome unknown: " + target.name() + " does not show the last value yet");
    }
  }

  private <T> T await(Request<T> request, String ifLate) throws Refusal {
    try {
      return context
          .port()
          .tryExchange(request.allowingExtra(patience))
          .orElseThrow(() -> new Refusal(Status.BAD_TIMEOUT, ifLate));
    } catch (LinkException e) {
      // An input is no setting, but it may have used up the peripheral's data.
      throw new Refusal(Status.BAD_TIMEOUT, "Sent, outcome unknown: " + e.getMessage());
    }
  }
}
