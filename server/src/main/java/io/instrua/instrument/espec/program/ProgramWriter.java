package io.instrua.instrument.espec.program;

import static io.instrua.instrument.espec.program.Notation.onOff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Writes a program as CSV in its one normal form. No cell needs quotation marks, since a name holds
 * no separator.
 */
final class ProgramWriter {
  private static final Set<Column> ALWAYS =
      EnumSet.of(
          Column.TEMPERATURE,
          Column.HUMIDITY,
          Column.TIME,
          Column.RAMP,
          Column.GUARANTEED_SOAK,
          Column.REPEAT_FROM,
          Column.CYCLES);

  /** What a spreadsheet would take for a formula, a number or a date. */
  private static final Pattern NOT_TEXT = Pattern.compile("[=+@'-].*|[\\d.($][\\d .:/%E)+-]*");

  private ProgramWriter() {}

  static String write(Program program) {
    List<String> lines = new ArrayList<>();
    settings(program).forEach((setting, value) -> lines.add(setting.label() + "," + value));
    int steps = program.steps().size();
    List<Column> columns =
        Arrays.stream(Column.values())
            .filter(
                column ->
                    ALWAYS.contains(column)
                        || IntStream.rangeClosed(1, steps)
                            .anyMatch(step -> !isDefault(column, cell(program, step, column))))
            .toList();
    lines.add(String.join(",", columns.stream().map(Column::label).toList()));
    for (int number = 1; number <= steps; number++) {
      int step = number;
      lines.add(String.join(",", columns.stream().map(c -> cell(program, step, c)).toList()));
    }
    return String.join("\n", lines) + "\n";
  }

  /** The rows above the header, without those that say nothing. */
  static Map<Setting, String> settings(Program program) {
    Map<Setting, String> rows = new EnumMap<>(Setting.class);
    String name = program.name();
    rows.put(Setting.NAME, NOT_TEXT.matcher(name).matches() ? "'" + name : name);
    rows.put(Setting.END, program.end().text());
    Conditions temperature = program.temperature();
    Conditions humidity = program.humidity();
    rows.put(Setting.START_TEMPERATURE, start(temperature, Notation::degrees));
    rows.put(Setting.START_HUMIDITY, start(humidity, Integer::toString));
    temperature
        .high()
        .ifPresent(t -> rows.put(Setting.HIGH_TEMPERATURE_ALARM, Notation.degrees(t)));
    temperature.low().ifPresent(t -> rows.put(Setting.LOW_TEMPERATURE_ALARM, Notation.degrees(t)));
    humidity.high().ifPresent(h -> rows.put(Setting.HIGH_HUMIDITY_ALARM, Integer.toString(h)));
    humidity.low().ifPresent(h -> rows.put(Setting.LOW_HUMIDITY_ALARM, Integer.toString(h)));
    rows.values().removeIf(String::isEmpty);
    return rows;
  }

  static String cell(Program program, int number, Column column) {
    Step step = program.step(number);
    List<Loop> ending = program.loops().stream().filter(loop -> loop.last() == number).toList();
    return switch (column) {
      case STEP -> "";
      case TEMPERATURE ->
          step.temperature().isEmpty() ? "off" : Notation.degrees(step.temperature().getAsInt());
      case HUMIDITY ->
          step.humidity().isEmpty() ? "off" : Integer.toString(step.humidity().getAsInt());
      case TIME -> Notation.time(step.minutes());
      case RAMP -> onOff(step.ramp());
      case HUMIDITY_RAMP -> onOff(step.humidityRamp());
      case GUARANTEED_SOAK -> onOff(step.guaranteedSoak());
      case REFRIGERATION -> refrigeration(step.refrigeration());
      case RELAYS -> Notation.joined(step.relays(), "+");
      case PAUSE -> onOff(step.pause());
      case REPEAT_FROM -> ending.isEmpty() ? "" : Integer.toString(ending.get(0).first());
      case CYCLES -> ending.isEmpty() ? "" : Integer.toString(ending.get(0).cycles());
      case OUTER_REPEAT_FROM -> ending.size() < 2 ? "" : Integer.toString(ending.get(1).first());
      case OUTER_CYCLES -> ending.size() < 2 ? "" : Integer.toString(ending.get(1).cycles());
    };
  }

  private static boolean isDefault(Column column, String cell) {
    return cell.isEmpty() || cell.equals(column == Column.REFRIGERATION ? "auto" : "off");
  }

  private static String refrigeration(int digit) {
    if (digit == Step.AUTOMATIC) {
      return "auto";
    }
    return digit <= 1 ? onOff(digit == 1) : Integer.toString(digit);
  }

  private static String start(Conditions conditions, IntFunction<String> shown) {
    return switch (conditions.start()) {
      case OFF -> "";
      case MEASURED -> "measured";
      case VALUE -> shown.apply(conditions.startValue());
    };
  }
}
