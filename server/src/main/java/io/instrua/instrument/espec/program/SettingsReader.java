package io.instrua.instrument.espec.program;

import io.instrua.config.Spelling;
import io.instrua.model.Range;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the rows above the header, and holds them against a chamber. */
final class SettingsReader {
  /** Alarm limits reach beyond the setpoints, by a margin that no command reports. */
  private static final Range ALARM_TEMPERATURES = new Range(-200, 400);

  private static final Pattern NEXT_PROGRAM = Pattern.compile("program(?:me)? ?(\\d{1,9})");
  private static final List<String> ENDS =
      List.of("off", "standby", "constant", "hold", "program N");

  private interface Parser {
    int parse(Cell cell) throws ProgramException;
  }

  private final Map<Setting, Cell> cells = new EnumMap<>(Setting.class);
  private final Capacity chamber;
  private final List<String> remarks;
  private final int headerLine;

  SettingsReader(Sheet sheet, Capacity chamber, List<String> remarks) throws ProgramException {
    this.chamber = chamber;
    this.remarks = remarks;
    this.headerLine = sheet.headerLine();
    for (Row row : sheet.above()) {
      take(row);
    }
  }

  String name() throws ProgramException {
    Cell cell = cell(Setting.NAME);
    if (chamber.isOldSeries()) {
      if (!cell.isEmpty()) {
        remarks.add(cell.remark("the old series stores no name."));
      }
      return "";
    }
    String name = cell.text().replaceFirst("^'", "").strip();
    Matcher barred = Pattern.compile(Program.NOT_IN_NAMES).matcher(name);
    if (barred.find()) {
      throw cell.invalid(
          "a name cannot hold "
              + Spelling.quote(barred.group().equals("@") ? "@@" : barred.group())
              + ". Use the letters A to Z, digits, spaces and signs such as - and _.");
    }
    if (name.length() > Program.LONGEST_NAME) {
      throw cell.outOfRange(
          cell.quoted() + " has " + name.length() + " characters. Shorten it to 15.");
    }
    return name.toUpperCase(Locale.ROOT);
  }

  End end() throws ProgramException {
    Cell cell = cell(Setting.END);
    End end = endIn(cell);
    End.Action action = end.action();
    if (chamber.isOldSeries() && (action == End.Action.STANDBY || action == End.Action.PROGRAM)) {
      throw cell.unsupported(
          "the old series cannot end in "
              + end.text()
              + (cell.column() == 0
                  ? ", the default. Put a row End with off, constant or hold above the header."
                  : ". Write off, constant or hold."));
    }
    if (action == End.Action.OFF && !chamber.hasPanelPower()) {
      throw cell.unsupported("this chamber cannot switch its panel off. Use standby.");
    }
    if (action == End.Action.PROGRAM && (end.next() < 1 || end.next() > chamber.programs())) {
      throw cell.outOfRange("there is no " + end.text() + ". Use 1 to " + chamber.programs() + ".");
    }
    return end;
  }

  Conditions temperature(List<Step> steps) throws ProgramException {
    Cell start = cell(Setting.START_TEMPERATURE);
    Cell high = cell(Setting.HIGH_TEMPERATURE_ALARM);
    Cell low = cell(Setting.LOW_TEMPERATURE_ALARM);
    Conditions conditions =
        conditions(
            start,
            high,
            low,
            cell -> cell.temperature(chamber.temperatures(), remarks),
            cell -> cell.temperature(ALARM_TEMPERATURES, remarks));
    requireRoom(conditions, high, low, steps, Step::temperature, t -> Notation.degrees(t) + " °C");
    return conditions;
  }

  Conditions humidity(List<Step> steps) throws ProgramException {
    Cell start = cell(Setting.START_HUMIDITY);
    Cell high = cell(Setting.HIGH_HUMIDITY_ALARM);
    Cell low = cell(Setting.LOW_HUMIDITY_ALARM);
    if (!chamber.hasHumidity()) {
      for (Cell given : List.of(start, high, low)) {
        if (!given.isOff()) {
          remarks.add(given.remark("skipped, as this chamber has no humidity."));
        }
      }
      return Conditions.DEFAULT;
    }
    Parser percent = cell -> cell.humidity(remarks);
    Conditions conditions = conditions(start, high, low, percent, percent);
    requireRoom(conditions, high, low, steps, Step::humidity, value -> value + " %");
    return conditions;
  }

  private void take(Row row) throws ProgramException {
    int at = row.firstFilled(0);
    String first = row.text(at);
    Heading heading = Heading.of(first);
    Optional<Setting> setting = heading.among(Setting.values());
    if (setting.isEmpty()) {
      if (!Heading.lower(first).matches("sep=.?")) {
        remarks.add(titleRemark(row, first));
      }
      return;
    }
    String label = setting.get().label();
    Cell value = row.cell(row.firstFilled(at + 1), label, heading.unit());
    Cell surplus = row.cell(row.firstFilled(value.column()), label, "");
    if (!surplus.isEmpty()) {
      throw surplus.invalid(
          surplus.quoted() + " follows the value " + value.quoted() + ". Keep to one cell.");
    }
    Cell earlier = cells.put(setting.get(), value);
    if (earlier != null) {
      throw value.invalid("line " + earlier.line() + " sets this too. Remove one of the rows.");
    }
  }

  private static String titleRemark(Row row, String first) {
    String hint =
        Heading.of(first.replaceFirst("[:=,;].*", ""))
            .near(Setting.values())
            .or(() -> Heading.of(first.replaceFirst("[:=,; ].*", "")).among(Setting.values()))
            .map(meant -> " For a setting, write " + meant.label() + " and its value in two cells.")
            .orElse("");
    return "Line " + row.line() + ": " + Spelling.quote(first) + " is taken for a title." + hint;
  }

  private Cell cell(Setting setting) {
    return cells.getOrDefault(setting, new Cell(headerLine, 0, setting.label(), "", ""));
  }

  private static End endIn(Cell cell) throws ProgramException {
    Matcher next = NEXT_PROGRAM.matcher(cell.word());
    if (next.matches()) {
      return new End(End.Action.PROGRAM, Integer.parseInt(next.group(1)));
    }
    return switch (cell.word()) {
      case "", "standby", "stand-by", "stand by" -> End.STANDBY;
      case "off" -> new End(End.Action.OFF, 0);
      case "constant" -> new End(End.Action.CONSTANT, 0);
      case "hold" -> new End(End.Action.HOLD, 0);
      default ->
          throw cell.invalid(
              cell.quoted() + " is no end condition. " + Spelling.remedy(cell.text(), ENDS));
    };
  }

  private Conditions conditions(Cell start, Cell high, Cell low, Parser setpoint, Parser limit)
      throws ProgramException {
    if (chamber.isOldSeries()) {
      for (Cell given : List.of(start, high, low)) {
        if (!given.isOff()) {
          throw given.unsupported("programs of the old series lack this setting. Remove the row.");
        }
      }
    }
    Conditions.Start mode = start.isOff() ? Conditions.Start.OFF : Conditions.Start.VALUE;
    mode = start.word().equals("measured") ? Conditions.Start.MEASURED : mode;
    return new Conditions(
        mode,
        mode == Conditions.Start.VALUE ? setpoint.parse(start) : 0,
        high.isEmpty() ? OptionalInt.empty() : OptionalInt.of(limit.parse(high)),
        low.isEmpty() ? OptionalInt.empty() : OptionalInt.of(limit.parse(low)));
  }

  private static void requireRoom(
      Conditions limits,
      Cell high,
      Cell low,
      List<Step> steps,
      Function<Step, OptionalInt> setpoint,
      IntFunction<String> shown)
      throws ProgramException {
    int highest = limits.high().orElse(Integer.MAX_VALUE);
    int lowest = limits.low().orElse(Integer.MIN_VALUE);
    if (lowest > highest) {
      throw low.outOfRange(low.quoted() + " is above the high alarm. Swap the two.");
    }
    for (int i = 0; i < steps.size(); i++) {
      OptionalInt value = setpoint.apply(steps.get(i));
      if (value.isEmpty()) {
        continue;
      }
      String step = "the " + shown.apply(value.getAsInt()) + " of step " + (i + 1);
      if (value.getAsInt() > highest) {
        throw high.outOfRange(high.quoted() + " is below " + step + ". Raise the limit.");
      }
      if (value.getAsInt() < lowest) {
        throw low.outOfRange(low.quoted() + " is above " + step + ". Lower the limit.");
      }
    }
  }
}
