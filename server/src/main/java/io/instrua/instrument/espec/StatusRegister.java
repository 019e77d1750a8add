package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;

import io.instrua.link.LinkException;
import io.instrua.model.Command;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.runtime.Handlers;
import java.util.List;
import java.util.function.Function;

/** The latched status bits (SRQ), and the mask that says which of them the chamber sets. */
final class StatusRegister implements Topic {
  private record Bit(int index, Point<Boolean> status, Point<Boolean> mask) {
    static Bit of(int number, String name, String event) {
      return new Bit(
          number - 1,
          Point.of(
              "StatusRegister." + name,
              BOOLEAN,
              "Whether "
                  + event
                  + " since the last reset, if the mask allows it. SRQ"
                  + number
                  + " from SRQ?."),
          Point.of(
                  "StatusRegister.Mask." + name,
                  BOOLEAN,
                  "Whether the chamber latches SRQ" + number + ", from MASK? and set with MASK.")
              .writableBy(ENGINEER));
    }
  }

  private static final List<Bit> BITS =
      List.of(
          Bit.of(2, "Alarm", "there was an alarm"),
          Bit.of(3, "RemoteProgramEnded", "a remote program ended"),
          Bit.of(4, "PowerChanged", "the panel went on or off"));
  private static final List<Point<Boolean>> STATUS = BITS.stream().map(Bit::status).toList();
  private static final List<Point<Boolean>> MASK = BITS.stream().map(Bit::mask).toList();
  private static final Command RESET =
      Command.of(
          "StatusRegister.Reset", OPERATOR, CHANGES, "Clears the status bits, with SRQ,RESET.");

  private final Chamber chamber;
  private final Tags tags;
  private final Query status;
  private final Composite<String> mask;
  private int alarms;

  StatusRegister(Schedule schedule) {
    chamber = schedule.chamber();
    tags = schedule.tags();
    status = schedule.every(Schedule.Pace.SETTINGS, STATUS, () -> read("SRQ?", Bit::status));
    mask = new Composite<>(schedule, MASK, () -> read("MASK?", Bit::mask));
  }

  static void declare(Model.Builder model) {
    model
        .group("StatusRegister", "The chamber's latched status bits.")
        .add(STATUS)
        .add(RESET)
        .group("StatusRegister.Mask", "Which status bits the chamber latches.")
        .add(MASK);
  }

  @Override
  public void bind(Handlers handlers) {
    handlers.onCall(
        RESET,
        none -> {
          chamber.set("SRQ,RESET");
          status.follow();
        });
    for (Bit bit : BITS) {
      handlers.onWrite(
          bit.mask(),
          on -> {
            var bits = new StringBuilder(mask.current());
            bits.setCharAt(bit.index(), on ? '1' : '0');
            mask.set(bits.toString(), "MASK," + bits);
          });
    }
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    if (modeChanged || monitor.alarms() > alarms) {
      status.afterLag();
    }
    alarms = monitor.alarms();
  }

  private String read(String command, Function<Bit, Point<Boolean>> point)
      throws LinkException, Refusal {
    String bits = chamber.monitor(command, Replies::bits);
    BITS.forEach(bit -> tags.show(point.apply(bit), bits.charAt(bit.index()) == '1'));
    return bits;
  }
}
