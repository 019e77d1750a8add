package io.instrua.sim.espec;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes values as a chamber does. */
final class Replies {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("yy.MM/dd", Locale.ROOT);

  private Replies() {}

  /** Joins fields with commas. A null is a field that this chamber leaves out. */
  static String fields(@Nullable Object... fields) {
    var present = new ArrayList<String>();
    for (Object field : fields) {
      if (field != null) {
        present.add(field.toString());
      }
    }
    return String.join(", ", present);
  }

  /** How many numbers there are, then the numbers. */
  static String counted(Collection<Integer> numbers) {
    return numbers.isEmpty() ? "0" : fields(numbers.size(), joined(numbers, ", "));
  }

  static String joined(Collection<Integer> numbers, String separator) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(separator));
  }

  static String tenths(double value) {
    return BigDecimal.valueOf(Math.round(value * 10), 1).toPlainString();
  }

  static String whole(double value) {
    return Long.toString(Math.round(value));
  }

  static String humiditySetpoint(Target humidity) {
    return humidity.controlled() ? whole(humidity.setpoint()) : "OFF";
  }

  static String onOff(boolean on) {
    return on ? "ON" : "OFF";
  }

  static String hoursMinutes(long minutes) {
    return String.format(Locale.ROOT, "%d:%02d", minutes / 60, minutes % 60);
  }

  static String date(LocalDate date) {
    return DATE.format(date);
  }
}
