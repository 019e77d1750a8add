package io.instrua.instrument.espec.program;

import io.instrua.config.Spelling;
import io.instrua.model.Range;
import io.instrua.model.Status;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One value of a file, which knows its place and so can complain.
 *
 * @param column from 1; 0 if the file lacks the column
 * @param unit that its heading names, or empty
 */
record Cell(int line, int column, String label, String text, String unit) {
  private static final Pattern NUMBER =
      Pattern.compile(
          "'?([+-]? ?(?:\\d{1,9}(?:[.,]\\d{0,20})?|[.,]\\d{1,20})(?:e[+-]?\\d{1,2})?)([^\\d.,:-]*)");
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Set<String> CELSIUS = Set.of("", "c", "celsius");
  private static final Set<String> PERCENT = Set.of("", "%", "%rh", "rh", "rh%", "percent");

  // A spreadsheet saves TRUE and FALSE in its own language.
  private static final Set<String> ON =
      Set.of(
          "on",
          "yes",
          "y",
          "true",
          "wahr",
          "vrai",
          "verdadero",
          "verdadeiro",
          "vero",
          "waar",
          "sant",
          "sand",
          "sann",
          "tosi",
          "prawda",
          "pravda",
          "igaz",
          "doğru",
          "истина");
  private static final Set<String> OFF =
      Set.of(
          "off",
          "no",
          "n",
          "-",
          "false",
          "falsch",
          "faux",
          "falso",
          "onwaar",
          "falskt",
          "falsk",
          "usann",
          "epätosi",
          "fałsz",
          "nepravda",
          "hamis",
          "yanliş",
          "ложь");

  /** A number and what follows it, in the form of {@link Heading#unitOf}. */
  record Quantity(BigDecimal number, String unit) {}

  boolean isEmpty() {
    return text.isEmpty();
  }

  String word() {
    return Heading.lower(text);
  }

  boolean isOff() {
    return isEmpty() || OFF.contains(word());
  }

  /** Whether it could be meant for the chamber, as a note could not. */
  boolean looksLikeSetting() {
    return word().matches("on|off|true|false|yes|no|\\d+(:\\d+){1,3}")
        || quantity().filter(q -> CELSIUS.contains(q.unit) || PERCENT.contains(q.unit)).isPresent();
  }

  Optional<Quantity> quantity() {
    Matcher parts = NUMBER.matcher(word());
    if (!parts.matches()) {
      return Optional.empty();
    }
    var number = new BigDecimal(parts.group(1).replace(',', '.').replace(" ", ""));
    return Optional.of(new Quantity(number, Heading.unitOf(parts.group(2))));
  }

  boolean flag() throws ProgramException {
    if (ON.contains(word()) || is(1)) {
      return true;
    }
    if (isOff() || is(0)) {
      return false;
    }
    throw invalid(quoted() + " is neither on nor off. Write one of those, or nothing.");
  }

  int whole(int low, int high) throws ProgramException {
    if (GROUPED.matcher(text).matches()) {
      throw invalid(quoted() + " can be read in two ways. Write digits only.");
    }
    BigDecimal number = number(Set.of(""), "a whole number");
    if (number.stripTrailingZeros().scale() > 0) {
      throw invalid(quoted() + " is not a whole number.");
    }
    return within(number, new Range(low, high), "").intValueExact();
  }

  /** In tenths of a degree. */
  int temperature(Range range, List<String> remarks) throws ProgramException {
    requireUnit(CELSIUS, "°C");
    BigDecimal number = rounded(number(CELSIUS, "a temperature in °C, such as -40"), 1, remarks);
    return within(number, range, " °C").movePointRight(1).intValueExact();
  }

  int humidity(List<String> remarks) throws ProgramException {
    requireUnit(PERCENT, "%");
    BigDecimal number = number(PERCENT, "a humidity in percent, such as 85");
    if (number.signum() > 0 && number.compareTo(BigDecimal.ONE) < 0) {
      throw invalid(quoted() + " may be a fraction. Write the percentage: 85 for 85 %.");
    }
    return within(rounded(number, 0, remarks), new Range(0, 100), " %").intValueExact();
  }

  String quoted() {
    return isEmpty() ? "an empty cell" : Spelling.quote(text);
  }

  String remark(String words) {
    return "Line " + line + ": " + place() + words;
  }

  ProgramException invalid(String problem) {
    return ProgramException.invalid(line, place() + problem);
  }

  ProgramException outOfRange(String problem) {
    return new ProgramException(Status.BAD_OUT_OF_RANGE, line, place() + problem);
  }

  ProgramException unsupported(String problem) {
    return new ProgramException(Status.BAD_NOT_SUPPORTED, line, place() + problem);
  }

  private String place() {
    return column == 0
        ? ""
        : "column " + column + (label.isEmpty() ? "" : " (" + label + ")") + ": ";
  }

  private boolean is(int value) {
    return quantity()
        .filter(q -> q.unit.isEmpty() && q.number.compareTo(BigDecimal.valueOf(value)) == 0)
        .isPresent();
  }

  private void requireUnit(Set<String> units, String wanted) throws ProgramException {
    if (!units.contains(unit)) {
      throw invalid(
          "the heading gives the unit "
              + Spelling.quote(unit)
              + ". Convert the values to "
              + wanted
              + ", and change the heading.");
    }
  }

  private BigDecimal number(Set<String> units, String wanted) throws ProgramException {
    return quantity()
        .filter(q -> units.contains(q.unit))
        .orElseThrow(() -> invalid("expected " + wanted + ", but found " + quoted() + "."))
        .number;
  }

  private BigDecimal rounded(BigDecimal number, int decimals, List<String> remarks) {
    BigDecimal rounded = number.setScale(decimals, RoundingMode.HALF_UP);
    if (rounded.compareTo(number) != 0) {
      remarks.add(remark(quoted() + " is rounded to " + rounded.toPlainString() + "."));
    }
    return rounded;
  }

  private BigDecimal within(BigDecimal number, Range range, String symbol) throws ProgramException {
    if (!range.contains(number.doubleValue())) {
      throw outOfRange(quoted() + " is out of range. Use " + range + symbol + ".");
    }
    return number;
  }
}
