package io.instrua.instrument.netbox;

import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.DOUBLE;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The variables of the inputs and outputs. Each list begins with channel 1. */
final class IoPoints {
  /** Who last set an output, in the order of the letters in a FULL event. */
  enum Operator {
    NOBODY,
    WEB_PAGE,
    LAN_COMMAND,
    EVENT_ACKNOWLEDGEMENT,
    BOOT,
    WATCHDOG,
    OTHER;

    static Operator of(char letter) {
      int index = "-wueba".indexOf(letter);
      return index < 0 ? OTHER : values()[index];
    }
  }

  record Input(
      String name,
      Point<Boolean> state,
      Point<Boolean> held,
      Point<Double> holdRemaining,
      Point<Long> count,
      Point<Long> rollovers) {}

  record Output(
      String name,
      Point<Boolean> state,
      Point<Boolean> active,
      Point<Operator> changedBy,
      Flicker flicker) {}

  record Flicker(
      Point<Double> onTime,
      Point<Double> offTime,
      Point<Integer> cycles,
      Point<Integer> cyclesLeft) {
    List<Point<?>> points() {
      return List.of(onTime, offTime, cycles, cyclesLeft);
    }
  }

  record AnalogInput(String name, Point<Integer> raw, Point<Double> volts) {}

  record AnalogOutput(String name, Point<Integer> raw, Point<Operator> changedBy) {}

  private static final ValueType<Operator> OPERATOR_TYPE =
      ValueType.enumeration("NetboxOperator", Operator.class);

  static final List<Input> INPUTS = channels("DI", Snapshot.INPUTS, IoPoints::input);
  static final List<Output> OUTPUTS = channels("DO", Snapshot.OUTPUTS, IoPoints::output);
  static final List<AnalogInput> ANALOG_INPUTS =
      channels("AI", Snapshot.ANALOG_INPUTS, IoPoints::analogInput);
  static final List<AnalogOutput> ANALOG_OUTPUTS =
      channels("AO", Snapshot.ANALOG_OUTPUTS, IoPoints::analogOutput);
  static final Model MODEL = model();

  private IoPoints() {}

  private static <T> List<T> channels(String prefix, int count, Function<String, T> channel) {
    return IntStream.rangeClosed(1, count).mapToObj(n -> channel.apply(prefix + n)).toList();
  }

  private static Input input(String name) {
    return new Input(
        name,
        Point.of(name + ".State", BOOLEAN, "Whether the contact is closed. From mix and events.")
            .recorded(),
        Point.of(
                name + ".Held",
                BOOLEAN,
                "Whether the contact is closed, or was within di-onhold-tm. From mix.")
            .recorded(),
        Point.of(
                name + ".HoldRemaining",
                DOUBLE,
                "How much longer Held stays true once the contact is open. From dtin.")
            .measuredIn(Unit.SECOND, 0, 999),
        Point.of(
                name + ".Count",
                UINT32,
                "The unit's counter, which starts again at di-cnt-max. From mix.")
            .recorded(),
        Point.of(
                name + ".Rollovers",
                UINT32,
                "How often Count fell since the server started, other than by its presets or a restart. From mix.")
            .local(0L)
            .recorded());
  }

  private static Output output(String name) {
    return new Output(
        name,
        Point.of(
                name + ".State",
                BOOLEAN,
                "Whether the output conducts now. From mix, set with dout.")
            .writableBy(OPERATOR)
            .recorded(),
        Point.of(
            name + ".Active",
            BOOLEAN,
            "Like State, but also true in the off phase of a flicker. From mix on LAN."),
        changedBy(name),
        new Flicker(
            Point.of(
                    name + ".OnTime",
                    DOUBLE,
                    "The on time of a momentary or flicker output; 0 stands for do-moment-tm. From docnf.")
                .measuredIn(Unit.SECOND, 0, 6553.5),
            Point.of(
                    name + ".OffTime",
                    DOUBLE,
                    "The off time of a flicker output; 0 stands for do-moment-tm. From docnf.")
                .measuredIn(Unit.SECOND, 0, 6553.5),
            Point.of(
                name + ".Cycles",
                UINT16,
                "How often a flicker repeats; 0 is for ever. From docnf."),
            Point.of(name + ".CyclesLeft", UINT16, "What is left of Cycles. From docnf.")));
  }

  private static AnalogInput analogInput(String name) {
    return new AnalogInput(
        name,
        Point.of(name + ".Raw", UINT16, "The converter's count. From mix and events.")
            .measuredIn(Unit.ONE, 0, 65_535)
            .recorded(),
        Point.of(
                name + ".Volts",
                DOUBLE,
                "Raw as a voltage, if the range is configured or read with ai-range.")
            .measuredIn(Unit.VOLT, -12.288, 12.288)
            .recorded());
  }

  private static AnalogOutput analogOutput(String name) {
    return new AnalogOutput(
        name,
        Point.of(name + ".Raw", BYTE, "The converter's count. From mix, set with aout.")
            .measuredIn(Unit.ONE, 0, 255)
            .writableBy(OPERATOR)
            .recorded(),
        changedBy(name));
  }

  private static Point<Operator> changedBy(String name) {
    return Point.of(
            name + ".ChangedBy",
            OPERATOR_TYPE,
            "Who last set the output. Has a value while the last FULL event still fits the output.")
        .recorded();
  }

  private static Model model() {
    Model.Builder model = Model.builder();
    for (Input in : INPUTS) {
      model
          .group(in.name, "A contact input.")
          .add(in.state, in.held, in.holdRemaining, in.count, in.rollovers);
    }
    for (Output out : OUTPUTS) {
      model
          .group(out.name, "A relay or transistor output.")
          .add(out.state, out.active, out.changedBy)
          .add(out.flicker.points());
    }
    for (AnalogInput in : ANALOG_INPUTS) {
      model.group(in.name, "An analogue input.").add(in.raw, in.volts);
    }
    for (AnalogOutput out : ANALOG_OUTPUTS) {
      model.group(out.name, "An analogue output.").add(out.raw, out.changedBy);
    }
    return model.build();
  }
}
