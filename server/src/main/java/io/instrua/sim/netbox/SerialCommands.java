package io.instrua.sim.netbox;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The commands of RS-232C. */
final class SerialCommands {
  static final Set<String> STREAMS = Set.of("dins", "dtins", "dcins", "ains");

  private static final Set<String> NEED_ARGUMENTS =
      Set.of("dcset", "io-name-set", "log-time-set", "log-data-set");
  private static final Set<String> TAKE_NO_ARGUMENTS =
      Set.of("hello", "din", "dtin", "dcin", "ain", "log-time-get");
  private static final int MAX_FLICKER = 65_535;
  private static final int IO_NAME_LENGTH = 8;

  private final Unit unit;
  private final Consumer<String> startStream;

  SerialCommands(Unit unit, Consumer<String> startStream) {
    this.unit = unit;
    this.startStream = startStream;
  }

  /** Returns the lines of the reply. */
  List<String> run(Arguments line) {
    String command = line.word(0).toLowerCase(Locale.ROOT);
    Arguments arguments = line.from(1);
    if (command.equals("help")) {
      return Listings.help(arguments);
    }
    if (command.equals("show")) {
      arguments.expect(0);
      return Listings.show(unit.settings);
    }
    if (command.equals("reset")) {
      arguments.expect(0);
      unit.restart(true);
      return List.of();
    }
    if (STREAMS.contains(command)) {
      arguments.expect(0);
      startStream.accept(command);
      return List.of(streamLine(command));
    }
    Optional<Setting> setting = Setting.find(command);
    return List.of(
        setting.isPresent()
            ? Fields.join(setting.get().label(), access(setting.get(), arguments))
            : Fields.join(command.toUpperCase(Locale.ROOT), fields(command, arguments)));
  }

  String streamLine(String command) {
    return Fields.join(
        command.toUpperCase(Locale.ROOT),
        switch (command) {
          case "dins" -> unit.inputs.states();
          case "dtins" -> unit.inputs.holdTimes();
          case "dcins" -> unit.inputs.counts();
          default -> unit.analogInputs.readings(AnalogInputs.CHANNELS);
        });
  }

  private String access(Setting setting, Arguments arguments) {
    if (!arguments.isEmpty()) {
      unit.store(setting, arguments);
      return "SET";
    }
    String value = unit.settings.stored(setting);
    return setting.format.isText() && unit.options.quotedStrings() ? '"' + value + '"' : value;
  }

  private String fields(String command, Arguments arguments) {
    if (command.equals("mix") && !arguments.isEmpty()) {
      unit.outputs.writeDigital(Operator.SERIAL, verified(arguments, 1));
      return read(command);
    }
    if (command.equals("docnf") && arguments.size() <= 1) {
      return output(arguments).timing();
    }
    if (command.equals("io-name-get")) {
      int index = ioIndex(arguments.expect(1));
      return Fields.join(index + 1, unit.ioNames.get(index));
    }
    if (command.equals("log-data-get")) {
      return unit.log.read(arguments);
    }
    if (TAKE_NO_ARGUMENTS.contains(command)) {
      arguments.expect(0);
    }
    if (arguments.isEmpty() && !NEED_ARGUMENTS.contains(command)) {
      return read(command);
    }
    write(command, arguments);
    return "SET";
  }

  private String read(String command) {
    return switch (command) {
      case "hello" ->
          Fields.join(
              Unit.MODEL,
              "v" + Unit.VERSION,
              unit.options.macAddress(),
              unit.startLetter(),
              unit.clock.cpuTimeText());
      case "mix" ->
          withChecksum(
              unit.inputs.states(),
              unit.inputs.heldStates(),
              unit.inputs.counts(),
              unit.outputs.levels(),
              unit.analogFields(),
              unit.clock.cpuTimeText());
      case "din" -> withChecksum(unit.inputs.states(), unit.outputs.levels());
      case "dtin" -> withChecksum(unit.inputs.holdTimes());
      case "dcin" -> withChecksum(unit.inputs.counts());
      case "dout" -> withChecksum(unit.outputs.levels());
      case "ain" -> withChecksum(unit.analogFields());
      case "aout" -> withChecksum(unit.outputs.analogValues());
      case "wdog-do-tm-set" -> unit.watchdog.fields();
      case "log-time-get" -> unit.log.timing();
      default -> throw new Refusal(Refusal.INVALID_COMMAND);
    };
  }

  private void write(String command, Arguments arguments) {
    switch (command) {
      case "dout" -> unit.outputs.writeDigital(Operator.SERIAL, verified(arguments, 1));
      case "aout" -> unit.outputs.writeAnalog(Operator.SERIAL, verified(arguments, 2));
      case "dcset" -> unit.presetCounter(arguments);
      case "docnf" ->
          output(arguments.expect(4))
              .configureFlicker(
                  arguments.number(1, 0, MAX_FLICKER),
                  arguments.number(2, 0, MAX_FLICKER),
                  arguments.number(3, 0, MAX_FLICKER));
      case "io-name-set" -> {
        int index = ioIndex(arguments.expect(2));
        String word = arguments.word(1);
        String name = word.equals("NULLCLEAR") ? word : arguments.text(1, IO_NAME_LENGTH);
        unit.ioNames.set(index, Arguments.overwrite(unit.ioNames.get(index), name));
      }
      case "wdog-do-tm-set" -> unit.watchdog.set(arguments.expect(2));
      case "log-time-set" -> unit.log.setTiming(arguments.expect(4), 0);
      case "log-data-set" -> unit.log.write(arguments);
      default -> throw new Refusal(Refusal.INVALID_COMMAND);
    }
  }

  private Outputs.Output output(Arguments arguments) {
    return unit.outputs.get(arguments.number(0, 1, Outputs.DIGITAL) - 1);
  }

  private int ioIndex(Arguments arguments) {
    return arguments.number(0, 1, unit.ioNames.size()) - 1;
  }

  /** The values before a checksum that is right, or is waived with two asterisks. */
  private static Arguments verified(Arguments arguments, int values) {
    Refusal.unless(arguments.size() != values, Refusal.NO_CHECKSUM);
    String given = arguments.expect(values + 1).word(values);
    List<String> words = arguments.words().subList(0, values);
    Refusal.unless(
        given.equals("**") || given.equals(checksum(String.join(" ", words))),
        Refusal.BAD_CHECKSUM);
    return new Arguments(words);
  }

  private static String withChecksum(String... fields) {
    String text = String.join(" ", fields);
    return text + " " + checksum(text);
  }

  /** The manual does not define it; this rule fits its examples. */
  private static String checksum(String fields) {
    return String.format(Locale.ROOT, "%02d", fields.replace(" ", "").chars().sum() % 100);
  }
}
