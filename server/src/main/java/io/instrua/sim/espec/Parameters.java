package io.instrua.sim.espec;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a command's parameters from left to right, in upper case and without spaces. What does not
 * fit is refused.
 */
final class Parameters {
  private static final Pattern DIGITS = Pattern.compile("\\d{1,9}");
  private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,9}(\\.\\d+)?");
  private static final Pattern HOURS_MINUTES = Pattern.compile("(\\d{1,9}):(\\d\\d)");
  private static final Pattern DATE = Pattern.compile("(\\d\\d?)\\.(\\d\\d?)/(\\d\\d?)");
  private static final Pattern NEXT_SIGNAL = Pattern.compile("[.,]\\d");

  private final ChamberOptions options;
  private final String text;
  private int position;

  /**
   * @param text all that follows the main command, with its leading comma
   */
  Parameters(String text, ChamberOptions options) {
    this.text = text;
    this.options = options;
  }

  /** Passes over a word if it comes next. */
  boolean take(String word) {
    boolean found = text.startsWith(word, position);
    position += found ? word.length() : 0;
    return found;
  }

  Parameters expect(String word) {
    Refusal.PARAMETER.unless(take(word));
    return this;
  }

  String remainder() {
    return text.substring(position);
  }

  void end() {
    Refusal.PARAMETER.unless(position == text.length());
  }

  /** Ends the parameters, and passes on the last thing read from them. */
  <T> T last(T value) {
    end();
    return value;
  }

  Matcher match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    Refusal.PARAMETER.unless(matcher.lookingAt());
    position = matcher.end();
    return matcher;
  }

  <E extends Enum<E>> E oneOf(List<E> choices) {
    return choices.stream()
        .filter(choice -> take(choice.name()))
        .findFirst()
        .orElseThrow(() -> new RefusedException(Refusal.PARAMETER));
  }

  boolean onOrOff() {
    if (take("ON")) {
      return true;
    }
    expect("OFF");
    return false;
  }

  int integer(int min, int max) {
    int value = Integer.parseInt(match(DIGITS).group());
    Refusal.OUT_OF_RANGE.unless(value >= min && value <= max);
    return value;
  }

  /** A number, cut after its first decimal. */
  double tenths(double min, double max) {
    return truncated(1, min, max);
  }

  double temperature() {
    return tenths(options.model().minTemperature(), options.model().maxTemperature());
  }

  int humidity() {
    return (int) truncated(0, 0, 100);
  }

  /** A time span of up to 9999:59, in minutes. */
  int minutes() {
    Matcher time = match(HOURS_MINUTES);
    int hours = Integer.parseInt(time.group(1));
    int minutes = Integer.parseInt(time.group(2));
    Refusal.OUT_OF_RANGE.unless(hours <= 9999 && minutes <= 59);
    return hours * 60 + minutes;
  }

  LocalDate date() {
    Matcher date = match(DATE);
    int year = Integer.parseInt(date.group(1));
    int month = Integer.parseInt(date.group(2));
    int day = Integer.parseInt(date.group(3));
    Refusal.OUT_OF_RANGE.unless(year >= 7 && year <= 37 && month >= 1 && month <= 12);
    LocalDate first = LocalDate.of(2000 + year, month, 1);
    Refusal.OUT_OF_RANGE.unless(day >= 1 && day <= first.lengthOfMonth());
    return first.withDayOfMonth(day);
  }

  int programNumber() {
    // A chamber without stored programs can still be asked to run one, and has no data for it.
    return integer(1, Math.max(1, options.model().programs()));
  }

  /** {@code RAM:n}, or the old series' {@code PGM:n}, which both series take. */
  int programInMemory() {
    if (options.model().oldSeries() || !take("RAM:")) {
      expect("PGM:");
    }
    return programNumber();
  }

  /** The digit after {@code REF}, as the chamber keeps it. */
  int refrigeration() {
    return options.model().refrigerationFor(integer(0, 9));
  }

  List<Integer> timeSignals(String separator) {
    var signals = new ArrayList<Integer>();
    do {
      int signal = integer(0, Integer.MAX_VALUE);
      Refusal.NO_SUCH_SIGNAL.unless(signal >= 1 && signal <= options.timeSignals());
      signals.add(signal);
    } while (NEXT_SIGNAL.matcher(remainder()).lookingAt() && take(separator));
    return signals;
  }

  /** The optional refrigeration and time signals of a stored step or a remote program. */
  Outputs outputs(Outputs inherited, boolean stored) {
    String lead = stored ? "," : "";
    Outputs outputs = inherited;
    if (take(lead + "REF")) {
      Refusal.NO_REFRIGERATOR_FOR_PROGRAM.unless(options.model().refrigerator());
      outputs = outputs.withRefrigeration(refrigeration());
    }
    for (int lists = 0; lists < 2 && take(lead + "RELAY"); lists++) {
      boolean on = onOrOff();
      outputs = outputs.switched(stored ? timeSignals(".") : expect(",").timeSignals(","), on);
    }
    return outputs;
  }

  /** Like {@link #take}, for a word that a dry chamber refuses. */
  boolean takeHumidityWord(String word) {
    boolean found = take(word);
    Refusal.NOT_FITTED.unless(!found || options.model().humidity());
    return found;
  }

  /** Like {@link #take}, for a word that the old series does not know. */
  boolean takeNewWord(String word) {
    return !options.model().oldSeries() && take(word);
  }

  private double truncated(int decimals, double min, double max) {
    double value =
        new BigDecimal(match(DECIMAL).group()).setScale(decimals, RoundingMode.DOWN).doubleValue();
    Refusal.OUT_OF_RANGE.unless(value >= min && value <= max);
    return value;
  }
}
