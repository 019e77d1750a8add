package io.instrua.instrument.uio;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Command.Effect.READS;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.BYTE;
import static io.instrua.model.ValueType.INT32;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Command;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes of the unit itself, its ports and its handshake, and the whole model. */
final class UioModel {
  /** The nodes of one port. */
  record PortNodes(
      String path,
      Point<Boolean> isInput,
      Point<Integer> value,
      List<Point<Boolean>> bits,
      List<Point<Long>> pulses) {
    /** The value and its bits. */
    List<Point<?>> levels() {
      List<Point<?>> points = new ArrayList<>(List.of(value));
      points.addAll(bits);
      return points;
    }
  }

  static final List<PortNodes> PORTS =
      IntStream.range(0, Layout.PORTS).mapToObj(UioModel::port).toList();

  static final Point<String> IDENTITY =
      Point.of("Identity", STRING, "Maker, model, serial number and firmware (*IDN?).");
  static final Point<Boolean> NEGATIVE_INPUTS =
      Point.of(
          "NegativeInputLogic",
          BOOLEAN,
          "Whether an input is true when its voltage is low (:INPUT:IOMODE?).");
  static final Point<Boolean> NEGATIVE_OUTPUTS =
      Point.of(
          "NegativeOutputLogic",
          BOOLEAN,
          "Whether a true output has a low voltage (:INPUT:IOMODE?).");
  static final Point<InputFormat> INPUT_FORMAT =
      Point.of(
              "InputFormat",
              ValueType.enumeration("UioInputFormat", InputFormat.class),
              "The radix in which the unit reports inputs to every host (:INPUT:FORMAT). The server reads any.")
          .writableBy(ENGINEER);

  private static final String TEST_RESULTS = "0 is passed, -1 a ROM fault, -2 a RAM fault, -3 both";
  static final Point<Integer> SELF_TEST_RESULT =
      Point.of(
              "SelfTestResult",
              INT32,
              "What the last SelfTest found (*TST?): " + TEST_RESULTS + ".")
          .local(null);
  static final Field<Integer> RESULT = Field.of("Result", INT32, TEST_RESULTS + ".");
  static final Command SELF_TEST =
      Command.of(
              "SelfTest",
              ENGINEER,
              CHANGES,
              "Checks the unit's ROM and RAM (*TST?). Outputs stay as they are.")
          .returning(RESULT);
  static final Command RESET =
      Command.of(
          "ResetUnit",
          ENGINEER,
          CHANGES,
          "Ends all patterns and switches every output off (*RST).");

  static final Field<String> TARGET =
      Field.of("Target", STRING, Target.NAMES + "; in 788A mode BIT0 to BIT7 or BYTE0.");
  static final Field<Integer> VALUE =
      Field.of("Value", UINT16, "0 or 1 for a bit, up to 255 for a byte.");
  static final Command OUTPUT =
      Command.of("Output", OPERATOR, CHANGES, "Sets a bit, a byte or a word in one step (:OUTPUT).")
          .taking(TARGET, VALUE);
  static final Command READ =
      Command.of(
              "Read",
              OPERATOR,
              READS,
              "Reads a bit, a byte or a word from the unit now, in one step (:INPUT? or :OUTPUT?).")
          .taking(TARGET)
          .returning(VALUE);

  static final Point<Boolean> HANDSHAKE_ACTIVE =
      Point.of("Handshake.Active", BOOLEAN, "Whether the unit is in 788A mode (*IDN?).");
  static final Point<Integer> HANDSHAKE_OUTPUT =
      Point.of("Handshake.OutputValue", BYTE, "What LD1 to LD8 show (:OUTPUT?).").recorded();
  static final Field<String> SOURCE =
      Field.of("Source", STRING, "BIT0 to BIT12, BYTE0, BYTE1 or WORD0.");
  static final Field<Integer> MOST =
      Field.of(
              "Count",
              UINT16,
              "How many values at most; EOD ends the transfer sooner. 0 means "
                  + Handshake.MOST_VALUES
                  + ".")
          .within(0, Handshake.MOST_VALUES);
  static final Field<List<Integer>> DATA =
      Field.of("Values", UINT16.arrayOf(Handshake.MOST_VALUES), "The values in order.");
  static final Field<String> TEXT = Field.of("Text", STRING, "One character for each byte.");
  static final Command READ_DATA =
      Command.of(
              "Handshake.ReadData",
              OPERATOR,
              CHANGES,
              "Takes values from the peripheral (:INPUT?).")
          .taking(SOURCE, MOST)
          .returning(DATA);
  static final Command READ_STRING =
      Command.of(
              "Handshake.ReadString",
              OPERATOR,
              CHANGES,
              "Takes text from the peripheral, on BYTE0 (:INPUT?).")
          .taking(MOST)
          .returning(TEXT);
  static final Command WRITE_DATA =
      Command.of(
              "Handshake.WriteData",
              OPERATOR,
              CHANGES,
              "Hands values to the peripheral: as many as fit into a command of 100 characters (:OUTPUT).")
          .taking(TARGET, DATA);
  static final Command WRITE_STRING =
      Command.of(
              "Handshake.WriteString",
              OPERATOR,
              CHANGES,
              "Hands ASCII text to the peripheral: as much as fits into a command of 100 characters (:OUTPUT:STRING).")
          .taking(TEXT);

  static final Field<String> PULSE_INPUT =
      Field.of("Input", STRING, "The bit's path, such as Port3.Bit0.");
  static final Field<Long> PULSE_COUNT =
      Field.of("Count", UINT32, "The bit's pulse counter, with this pulse.");
  static final EventType PULSE =
      EventType.of(
          "InputPulseEventType",
          100,
          "The unit latched an edge of an input: at least one pulse since the last poll.",
          PULSE_INPUT,
          PULSE_COUNT);

  static final Model ALL = all();

  private UioModel() {}

  private static PortNodes port(int number) {
    String path = "Port" + number;
    String commands = " (:INPUT?, :OUTPUT?, :OUTPUT). Writable if the port is an output.";
    List<Point<Boolean>> bits = new ArrayList<>();
    List<Point<Long>> pulses = new ArrayList<>();
    for (int bit = 0; bit < 8; bit++) {
      String name = "BIT" + number + bit;
      bits.add(
          Point.of(path + ".Bit" + bit, BOOLEAN, name + commands).writableBy(OPERATOR).recorded());
      pulses.add(
          Point.of(
                  path + ".Pulses.Bit" + bit,
                  UINT32,
                  "Pulses on the input "
                      + name
                      + " since the server started (:STATUS:WPORT"
                      + number / 2
                      + ":EVENT?). A lower bound: several between two polls count as one.")
              .recorded());
    }
    return new PortNodes(
        path,
        Point.of(
            path + ".IsInput", BOOLEAN, "Whether the port is wired as an input (:INPUT:IOMODE?)."),
        Point.of(path + ".Value", BYTE, "BYTE" + number + commands).writableBy(OPERATOR).recorded(),
        List.copyOf(bits),
        List.copyOf(pulses));
  }

  private static Model all() {
    Model.Builder model = Model.builder();
    for (PortNodes port : PORTS) {
      model
          .group(port.path, "Eight inputs or eight outputs, as the unit is wired.")
          .add(port.levels())
          .add(port.isInput)
          .group(port.path + ".Pulses", "A pulse counter for each bit of an input port.")
          .add(port.pulses);
    }
    model.add(OUTPUT, READ).event(PULSE);
    PlayModel.addTo(model);
    StatusModel.addTo(model);
    return model
        .group("Handshake", "Transfers to and from a peripheral, in 788A mode.")
        .add(HANDSHAKE_ACTIVE, HANDSHAKE_OUTPUT, READ_DATA, READ_STRING, WRITE_DATA, WRITE_STRING)
        .add(
            IDENTITY,
            NEGATIVE_INPUTS,
            NEGATIVE_OUTPUTS,
            INPUT_FORMAT,
            SELF_TEST_RESULT,
            SELF_TEST,
            RESET)
        .build();
  }
}
