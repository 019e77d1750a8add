package io.instrua.sim.wire;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the words of a control line. A bad one gets an IllegalArgumentException with a remedy. */
public final class ControlWords {
  private static final Pattern TIME = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)(us|ms|s|m|h)");
  private static final Map<String, Duration> UNITS =
      Map.of(
          "us", Duration.ofNanos(1000),
          "ms", Duration.ofMillis(1),
          "s", Duration.ofSeconds(1),
          "m", Duration.ofMinutes(1),
          "h", Duration.ofHours(1));
  private static final BigDecimal MAX_NANOS = BigDecimal.valueOf(Duration.ofDays(1).toNanos());

  private ControlWords() {}

  /** A time of up to 24 hours, such as {@code 600us}, {@code 20ms}, {@code 1.5s} or {@code 2m}. */
  public static Duration duration(String word) {
    Matcher time = TIME.matcher(word);
    Duration unit = time.matches() ? UNITS.get(time.group(2)) : null;
    if (unit != null) {
      BigDecimal nanos = new BigDecimal(time.group(1)).multiply(BigDecimal.valueOf(unit.toNanos()));
      if (nanos.compareTo(MAX_NANOS) <= 0) {
        return Duration.ofNanos(nanos.longValue());
      }
    }
    throw new IllegalArgumentException(
        "'" + word + "' is not a time. Write one such as 600us, 20ms, 1.5s or 2m, up to 24h.");
  }

  /** A whole number within limits: decimal, or hexadecimal after {@code 0x}. */
  public static int number(String word, int min, int max) {
    if (word.matches("\\d{1,10}|0x\\p{XDigit}{1,8}")) {
      long value =
          word.startsWith("0x") ? Long.parseLong(word.substring(2), 16) : Long.parseLong(word);
      if (value >= min && value <= max) {
        return (int) value;
      }
    }
    throw new IllegalArgumentException(
        "'" + word + "' does not fit here. Write a number from " + min + " to " + max + ".");
  }

  /** Whether a word is {@code on} rather than {@code off}. */
  public static boolean isOn(String word) {
    if (!word.equals("on") && !word.equals("off")) {
      throw new IllegalArgumentException("'" + word + "' does not fit here. Write on or off.");
    }
    return word.equals("on");
  }

  /** The error for words that fit none of the usage lines, which read {@code usage: meaning}. */
  public static IllegalArgumentException misuse(List<String> words, List<String> usageLines) {
    List<String> usages = usageLines.stream().map(line -> line.split(": ")[0]).toList();
    List<String> meant =
        usages.stream().filter(usage -> usage.split(" ")[0].equals(words.get(0))).toList();
    return new IllegalArgumentException(
        meant.isEmpty()
            ? "'%s' is not a control. Try 'help', or one of: %s"
                .formatted(words.get(0), String.join("; ", usages))
            : "Write: " + String.join(", or: ", meant));
  }
}
