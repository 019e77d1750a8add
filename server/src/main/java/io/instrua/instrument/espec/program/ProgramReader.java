package io.instrua.instrument.espec.program;

import io.instrua.model.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Reads a program from CSV text, and holds each value against what a chamber can do. */
final class ProgramReader {
  /** Ten times the longest program, which leaves room for notes and empty columns. */
  static final int LONGEST_TEXT = 256 * 1024;

  private static final int MOST_REMARKS = 20;
  private static final Pattern BETWEEN_RELAYS = Pattern.compile("[ +.,;/&]+");

  /** A program, and what its author should know about how it was read. */
  record Result(Program program, List<String> remarks) {}

  private final List<String> remarks = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();
  private final List<Loop> loops = new ArrayList<>();
  private final Capacity chamber;
  private final Sheet sheet;
  private int lastLoopLine;

  private ProgramReader(String text, Capacity chamber) throws ProgramException {
    this.chamber = chamber;
    this.sheet = Sheet.of(text, remarks);
  }

  static Result read(String text, Capacity chamber) throws ProgramException {
    if (text.length() > LONGEST_TEXT) {
      throw new ProgramException(
          Status.BAD_OUT_OF_RANGE,
          1,
          "the text is over the limit of 256 KiB. Is it the right one?");
    }
    return new ProgramReader(text.replaceFirst("^\\uFEFF+", ""), chamber).read();
  }

  private Result read() throws ProgramException {
    var settings = new SettingsReader(sheet, chamber, remarks);
    String name = settings.name();
    End end = settings.end();
    if (sheet.steps().isEmpty()) {
      throw ProgramException.invalid(
          sheet.headerLine(), "no step follows the header. Add a row for each.");
    }
    for (Row row : sheet.steps()) {
      requireNextNumber(row);
      steps.add(step(row));
      addLoop(sheet.cell(row, Column.REPEAT_FROM), sheet.cell(row, Column.CYCLES));
      addLoop(sheet.cell(row, Column.OUTER_REPEAT_FROM), sheet.cell(row, Column.OUTER_CYCLES));
    }
    var program =
        new Program(
            name,
            steps,
            loops.isEmpty() ? Loop.NONE : loops.get(0),
            loops.size() < 2 ? Loop.NONE : loops.get(1),
            end,
            settings.temperature(steps),
            settings.humidity(steps));
    long minutes = Timetable.duration(program);
    if (minutes > Timetable.MOST_HOURS * 60) {
      throw new ProgramException(
          Status.BAD_OUT_OF_RANGE,
          lastLoopLine,
          "the program takes "
              + minutes / 60
              + " hours, and a chamber counts "
              + Timetable.MOST_HOURS
              + " at most. Use fewer cycles.");
    }
    List<String> shown = new ArrayList<>(remarks.stream().limit(MOST_REMARKS).toList());
    if (remarks.size() > MOST_REMARKS) {
      shown.add("And " + Notation.count(remarks.size() - MOST_REMARKS, "more remark") + ".");
    }
    return new Result(program, List.copyOf(shown));
  }

  private void requireNextNumber(Row row) throws ProgramException {
    int number = steps.size() + 1;
    if (number > chamber.steps()) {
      throw sheet
          .cell(row, Column.TEMPERATURE)
          .outOfRange(
              "this is step "
                  + number
                  + ", and the chamber holds "
                  + chamber.steps()
                  + ". Shorten the program, with a loop if steps repeat.");
    }
    Cell given = sheet.cell(row, Column.STEP);
    if (!given.isEmpty() && given.whole(0, Integer.MAX_VALUE) != number) {
      throw given.invalid(
          "this is step " + number + ", not " + given.quoted() + ". Number the rows 1, 2, 3.");
    }
  }

  private Step step(Row row) throws ProgramException {
    Cell temperature = sheet.cell(row, Column.TEMPERATURE);
    if (temperature.word().equals("off")) {
      throw temperature.unsupported(
          "only the chamber's panel can switch a step's control off. Give a temperature.");
    }
    var step =
        new Step(
            OptionalInt.of(temperature.temperature(chamber.temperatures(), remarks)),
            sheet.cell(row, Column.RAMP).flag(),
            humidity(sheet.cell(row, Column.HUMIDITY)),
            sheet.cell(row, Column.HUMIDITY_RAMP).flag(),
            StepTime.minutes(sheet.cell(row, Column.TIME), remarks),
            sheet.cell(row, Column.GUARANTEED_SOAK).flag(),
            refrigeration(sheet.cell(row, Column.REFRIGERATION)),
            relays(sheet.cell(row, Column.RELAYS)),
            sheet.cell(row, Column.PAUSE).flag());
    if (step.ramp() && step.guaranteedSoak()) {
      throw sheet
          .cell(row, Column.GUARANTEED_SOAK)
          .invalid("a step cannot both ramp and guarantee its soak. Make two steps of it.");
    }
    if (step.humidityRamp() && step.humidity().isEmpty()) {
      throw sheet
          .cell(row, Column.HUMIDITY_RAMP)
          .invalid("the humidity is off, so it cannot ramp. Give a humidity, or write off here.");
    }
    if (step.pause() && chamber.isOldSeries()) {
      throw sheet.cell(row, Column.PAUSE).unsupported("the old series cannot pause. Write off.");
    }
    return step;
  }

  private OptionalInt humidity(Cell cell) throws ProgramException {
    if (cell.isOff()) {
      return OptionalInt.empty();
    }
    if (!chamber.hasHumidity()) {
      throw cell.unsupported("this chamber has no humidity control. Write off.");
    }
    return OptionalInt.of(cell.humidity(remarks));
  }

  private int refrigeration(Cell cell) throws ProgramException {
    int digit =
        switch (cell.word()) {
          case "", "auto", "automatic" -> Step.AUTOMATIC;
          case "off" -> 0;
          case "on" -> 1;
          default -> {
            if (cell.quantity().isEmpty()) {
              throw cell.invalid(
                  "expected auto, on, off or 0 to 9, but found " + cell.quoted() + ".");
            }
            yield cell.whole(0, Step.AUTOMATIC);
          }
        };
    if (digit != Step.AUTOMATIC && chamber.refrigeration() != Capacity.Refrigeration.SELECTABLE) {
      throw cell.unsupported("this chamber's refrigeration cannot be set. Leave the cell empty.");
    }
    return digit;
  }

  private List<Integer> relays(Cell cell) throws ProgramException {
    if (cell.isOff() || cell.word().equals("none")) {
      return List.of();
    }
    if (chamber.timeSignals() == 0) {
      throw cell.unsupported("this chamber has no time signals. Leave the cell empty.");
    }
    List<Integer> relays = new ArrayList<>();
    for (String part : BETWEEN_RELAYS.split(cell.text().replaceFirst("[.,]0+$", ""), -1)) {
      // A spreadsheet turns 1.10 into 1.1, and 1.2 into the date 01.02.
      if (!part.matches("0|[1-9]\\d{0,8}") || relays.contains(Integer.valueOf(part))) {
        throw cell.invalid(
            "expected time signals such as 1+2, each once, but found " + cell.quoted() + ".");
      }
      int relay = Integer.parseInt(part);
      if (relay < 1 || relay > chamber.timeSignals()) {
        throw cell.outOfRange(
            "there is no time signal " + relay + ". Use 1 to " + chamber.timeSignals() + ".");
      }
      relays.add(relay);
    }
    return relays;
  }

  private void addLoop(Cell from, Cell cycles) throws ProgramException {
    if (from.isOff() && cycles.isOff()) {
      return;
    }
    if (from.isOff() || cycles.isOff()) {
      Cell given = from.isOff() ? cycles : from;
      Cell missing = from.isOff() ? from : cycles;
      throw given.invalid("a loop needs '" + missing.label() + "' too, on its last step.");
    }
    var loop =
        new Loop(from.whole(1, steps.size()), steps.size(), cycles.whole(1, chamber.cycles()));
    if (loops.size() == chamber.counters()) {
      throw from.outOfRange(
          "the chamber has "
              + Notation.count(chamber.counters(), "counter")
              + ", so this loop is one too many. Write its steps out.");
    }
    if (!loops.isEmpty() && loop.crosses(loops.get(0))) {
      throw from.invalid(
          "this loop begins inside the one that ends on line "
              + lastLoopLine
              + ". Let it begin after that loop, or hold all of it.");
    }
    loops.add(loop);
    lastLoopLine = from.line();
  }
}
