package io.instrua.instrument.espec.program;

import io.instrua.config.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the parts of a program's file: the separator, the header, and the rows on either side. */
final class Sheet {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final Pattern NOTES = Pattern.compile("(comment|note|remark|description|memo)s?");
  private static final Pattern TOTAL = Pattern.compile("(grand )?(total|sum)\\b.*");
  private static final Pattern UNIT =
      Pattern.compile("[cfk%#-]?|%rh|rh|on/off|h+(:mm(:ss)?)?|mm:ss|hours|min|minutes|s");

  private final List<Row> above;
  private final Row header;
  private final List<Row> steps;
  private final Map<Column, Integer> indexes = new EnumMap<>(Column.class);
  private final Map<Column, String> units = new EnumMap<>(Column.class);

  private Sheet(List<Row> rows, int headerAt) {
    above = rows.subList(0, headerAt);
    header = rows.get(headerAt);
    steps = new ArrayList<>(rows.subList(headerAt + 1, rows.size()));
  }

  static Sheet of(String text, List<String> remarks) throws ProgramException {
    @Nullable ProgramException nearest = null;
    for (char separator : SEPARATORS) {
      List<Row> rows;
      try {
        rows = Row.split(text, separator);
      } catch (ProgramException e) {
        nearest = nearest == null ? e : nearest;
        continue;
      }
      for (int i = 0; i < rows.size(); i++) {
        List<Column> named = columnsIn(rows.get(i));
        if (named.contains(Column.TEMPERATURE) && named.contains(Column.TIME)) {
          var sheet = new Sheet(rows, i);
          sheet.readHeader(remarks);
          return sheet;
        }
        if (nearest == null && !named.isEmpty()) {
          nearest = incomplete(rows.get(i), named).orElse(null);
        }
      }
    }
    throw nearest != null ? nearest : ProgramException.invalid(1, noHeader(text));
  }

  List<Row> above() {
    return above;
  }

  int headerLine() {
    return header.line();
  }

  List<Row> steps() {
    return steps;
  }

  /** Empty if the file lacks the column. */
  Cell cell(Row row, Column column) {
    return row.cell(
        indexes.getOrDefault(column, -1), column.label(), units.getOrDefault(column, ""));
  }

  private static List<Column> columnsIn(Row row) {
    return row.cells().stream()
        .filter(cell -> !cell.isEmpty())
        .flatMap(cell -> Heading.of(cell).among(Column.values()).stream())
        .toList();
  }

  private static Optional<ProgramException> incomplete(Row row, List<Column> named) {
    boolean hasTime = named.contains(Column.TIME);
    if (named.size() < 2 && !hasTime && !named.contains(Column.TEMPERATURE)) {
      return Optional.empty();
    }
    Column missing = named.contains(Column.TEMPERATURE) ? Column.TIME : Column.TEMPERATURE;
    return Optional.of(
        ProgramException.invalid(
            row.line(), "the header has no column '" + missing.label() + "'. Add or rename one."));
  }

  private static String noHeader(String text) {
    if (text.startsWith("PK\u0003\u0004") || text.indexOf('\0') >= 0) {
      return "this is a workbook or another binary file. Save the sheet as CSV.";
    }
    return (text.isBlank() ? "the text is empty." : "there is no header.")
        + " A program needs a row with the columns Temperature and Time, and its steps below.";
  }

  private void readHeader(List<String> remarks) throws ProgramException {
    List<Integer> unknown = new ArrayList<>();
    for (int i = header.firstFilled(0); i < header.cells().size(); i = header.firstFilled(i + 1)) {
      Heading heading = Heading.of(header.text(i));
      Optional<Column> column = heading.among(Column.values());
      if (column.isEmpty()) {
        unknown.add(i);
      } else if (indexes.putIfAbsent(column.get(), i) != null) {
        throw header
            .cell(i, column.get().label(), "")
            .invalid("the header has this column twice. Remove one.");
      } else {
        units.put(column.get(), heading.unit());
      }
    }
    takeUnitsRow();
    dropRowsThatAreNoSteps(remarks);
    for (int index : unknown) {
      skipColumn(index, remarks);
    }
    for (Row row : steps) {
      for (int i = row.firstFilled(0); i < row.cells().size(); i = row.firstFilled(i + 1)) {
        if (header.text(i).isEmpty()) {
          Cell stray = row.cell(i, "", "");
          throw stray.invalid(
              stray.quoted()
                  + " stands under no heading. Head a column of notes 'Comment', and put a number"
                  + " with a decimal comma in quotation marks.");
        }
      }
    }
  }

  private void takeUnitsRow() throws ProgramException {
    if (steps.isEmpty()) {
      return;
    }
    Row row = steps.get(0);
    boolean namesUnits =
        List.of(Column.TEMPERATURE, Column.TIME).stream()
                .allMatch(c -> UNIT.matcher(Heading.unitOf(cell(row, c).text())).matches())
            && !(cell(row, Column.TEMPERATURE).isEmpty() && cell(row, Column.TIME).isEmpty())
            && row.cells().stream().noneMatch(text -> text.matches(".*\\d.*"));
    if (!namesUnits) {
      return;
    }
    for (Column column : indexes.keySet()) {
      Cell cell = cell(row, column);
      String unit = Heading.unitOf(cell.text());
      if (unit.isEmpty() || unit.equals("-")) {
        continue;
      }
      if (!cell.unit().isEmpty() && !cell.unit().equals(unit)) {
        throw cell.invalid(cell.quoted() + " is not the unit in the heading. Remove one of them.");
      }
      units.put(column, unit);
    }
    steps.remove(0);
  }

  private void dropRowsThatAreNoSteps(List<String> remarks) {
    int lastLine = steps.isEmpty() ? 0 : steps.get(steps.size() - 1).line();
    List<Row> kept = new ArrayList<>();
    for (Row row : steps) {
      int first = row.firstFilled(0);
      String start = Heading.lower(row.text(first));
      // A spreadsheet's errors, such as #REF!, are not comments.
      boolean comment = start.startsWith("# ") && row.firstFilled(first + 1) == row.cells().size();
      boolean total =
          row.line() == lastLine
              && TOTAL.matcher(start).matches()
              && (first == Collections.min(indexes.values())
                  || cell(row, Column.TEMPERATURE).isEmpty());
      // Text that is copied from a page or a chat can come between Markdown fences.
      if (comment || total || start.equals("```")) {
        remarks.add(
            "Line " + row.line() + ": " + Spelling.quote(row.text(first)) + " is not a step.");
      } else {
        kept.add(row);
      }
    }
    steps.clear();
    steps.addAll(kept);
  }

  /** To skip a column that was meant for the chamber would run another test than was planned. */
  private void skipColumn(int index, List<String> remarks) throws ProgramException {
    Cell cell = header.cell(index, "", "");
    Heading heading = Heading.of(cell.text());
    boolean mayMatter =
        heading.near(Column.values()).isPresent()
            || steps.stream().anyMatch(row -> row.cell(index, "", "").looksLikeSetting());
    if (mayMatter && !NOTES.matcher(heading.word()).matches()) {
      List<String> labels = Arrays.stream(Column.values()).map(Column::label).toList();
      throw cell.invalid(
          cell.quoted()
              + " is not a column of a program. "
              + Spelling.remedy(cell.text(), labels)
              + " To have it skipped, head it 'Comment'.");
    }
    remarks.add(cell.remark(cell.quoted() + " is taken for notes, and skipped."));
  }
}
