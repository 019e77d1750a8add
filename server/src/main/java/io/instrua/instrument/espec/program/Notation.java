package io.instrua.instrument.espec.program;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Numbers as files, messages and commands spell them. */
final class Notation {
  private Notation() {}

  /** Tenths of a degree with their one decimal: {@code -40.0}. */
  static String fixed(int tenths) {
    return BigDecimal.valueOf(tenths, 1).toPlainString();
  }

  /** Tenths of a degree as people write them: {@code -40}. */
  static String degrees(int tenths) {
    return tenths % 10 == 0 ? Integer.toString(tenths / 10) : fixed(tenths);
  }

  static String time(long minutes) {
    return String.format(Locale.ROOT, "%d:%02d", minutes / 60, minutes % 60);
  }

  static String onOff(boolean on) {
    return on ? "on" : "off";
  }

  static String joined(List<Integer> numbers, String separator) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(separator));
  }

  static String count(int number, String thing) {
    return number + " " + thing + (number == 1 ? "" : "s");
  }
}
