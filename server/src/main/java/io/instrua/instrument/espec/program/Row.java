package io.instrua.instrument.espec.program;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A row that is not empty, with its cells cleaned of what keyboards and spreadsheets add.
 *
 * @param line where it begins, from 1
 */
record Row(int line, List<String> cells) {
  private static final int MOST_ROWS = 300;
  private static final int MOST_COLUMNS = 64;
  private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
  private static final Pattern DASH = Pattern.compile("[\\u2010-\\u2015\\u2212]");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  static List<Row> split(String text, char separator) throws ProgramException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    List<Row> rows = new ArrayList<>();
    int line = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        var row = new Row(line, record.stream().map(Row::clean).toList());
        if (row.firstFilled(0) < row.cells.size()) {
          rows.add(row.withinLimits(rows.size()));
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      throw ProgramException.invalid(
          line, "a quotation mark opens a cell, and none closes it. Remove it or add the other.");
    }
    return rows;
  }

  /** A short row has empty cells at its end. */
  String text(int index) {
    return index >= 0 && index < cells.size() ? cells.get(index) : "";
  }

  /** The first cell from this index on that holds something, or else the number of cells. */
  int firstFilled(int from) {
    int index = from;
    while (index < cells.size() && cells.get(index).isEmpty()) {
      index++;
    }
    return index;
  }

  Cell cell(int index, String label, String unit) {
    return new Cell(line, index + 1, label, text(index), unit);
  }

  /** A wrong file, such as a data log, must not keep a chamber's thread from its polls. */
  private Row withinLimits(int rowsBefore) throws ProgramException {
    if (rowsBefore == MOST_ROWS) {
      throw ProgramException.invalid(
          line, "this is row 301, and a program has 99 steps at most. Is it the right file?");
    }
    Cell beyond = cell(firstFilled(MOST_COLUMNS), "", "");
    if (!beyond.isEmpty()) {
      throw beyond.invalid("a program's file has 64 columns at most. Is it the right one?");
    }
    return new Row(line, cells.stream().limit(MOST_COLUMNS).toList());
  }

  private static String clean(String cell) {
    if (cell.isEmpty()) {
      return cell;
    }
    String plain = Normalizer.normalize(cell, Normalizer.Form.NFKC);
    plain = DASH.matcher(INVISIBLE.matcher(plain).replaceAll("")).replaceAll("-");
    return SPACES.matcher(plain).replaceAll(" ").strip();
  }
}
