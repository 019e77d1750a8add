package io.instrua.instrument.espec;

import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Values as they are written in commands, and a client's texts as values. */
final class Words {
  private static final Pattern DATE = Pattern.compile("([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})");
  private static final Pattern TIME = Pattern.compile("([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?");

  private Words() {}

  /** Rounded, because the chamber would cut further decimals off. */
  static String decimal(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString();
  }

  static String tenths(double value) {
    return decimal(value, 1);
  }

  static double rounded(double value, int decimals) {
    return Double.parseDouble(decimal(value, decimals));
  }

  static String hoursAndMinutes(long minutes) {
    return String.format(Locale.ROOT, "%d:%02d", minutes / 60, minutes % 60);
  }

  static String date(LocalDate date) throws Refusal {
    if (date.getYear() < 2007 || date.getYear() > 2037) {
      throw new Refusal(Status.BAD_OUT_OF_RANGE, "The chamber's calendar runs from 2007 to 2037");
    }
    return DateTimeFormatter.ofPattern("yy.MM/dd", Locale.ROOT).format(date);
  }

  static String time(LocalTime time) {
    return DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).format(time);
  }

  static String list(Collection<Integer> numbers, String separator) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(separator));
  }

  static LocalDate clientDate(String text) throws Refusal {
    Matcher parts = DATE.matcher(text.strip());
    return (parts.matches()
            ? Replies.dateOf(number(parts, 1), number(parts, 2), number(parts, 3))
            : Optional.<LocalDate>empty())
        .orElseThrow(() -> malformed("Date must be a date such as 2026-03-04"));
  }

  static LocalTime clientTime(String text) throws Refusal {
    return timeOf(text.strip())
        .orElseThrow(() -> malformed("Time must be a time of day such as 18:00"));
  }

  static Optional<LocalTime> timeOf(String text) {
    Matcher parts = TIME.matcher(text);
    return parts.matches()
            && number(parts, 1) < 24
            && number(parts, 2) < 60
            && number(parts, 3) < 60
        ? Optional.of(LocalTime.of(number(parts, 1), number(parts, 2), number(parts, 3)))
        : Optional.empty();
  }

  static Refusal malformed(String problem) {
    return new Refusal(Status.BAD_INVALID_ARGUMENT, problem);
  }

  /** A group of digits; 0 if it is absent. */
  static int number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
