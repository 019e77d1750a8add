package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.Spelling;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time as people type it. Without an offset it is local time. */
final class TypedTime {
  private static final Pattern AGO =
      Pattern.compile("- ?([0-9]{1,6}(?:\\.[0-9]{1,3})?) ?(S|M|MIN|H|D|W)");
  private static final Pattern DATE_AND_TIME =
      Pattern.compile(
          "(?<year>[0-9]{4})[-/](?<month>[0-9]{1,2})[-/](?<day>[0-9]{1,2})"
              + "(?:(?:T| +)(?<hour>[0-9]{1,2})(?<rest>:[0-9]{2}(?::[0-9]{2}(?:\\.[0-9]{1,9})?)?))?"
              + " ?(?<offset>Z|UTC|[+-][0-9]{2}(?::?[0-9]{2})?)?");

  private TypedTime() {}

  /**
   * @param option names the text in a message
   */
  static Instant read(String option, String typed, ZonedDateTime now) {
    String text = typed.strip().toUpperCase(Locale.ROOT);
    Matcher ago = AGO.matcher(text);
    Matcher parts = DATE_AND_TIME.matcher(text);
    if (ago.matches()) {
      long millis = Math.round(Double.parseDouble(ago.group(1)) * unit(ago.group(2)).toMillis());
      return now.toInstant().minusMillis(millis);
    }
    try {
      return switch (text) {
        case "NOW" -> now.toInstant();
        case "TODAY" -> now.toLocalDate().atStartOfDay(now.getZone()).toInstant();
        case "YESTERDAY" -> now.toLocalDate().minusDays(1).atStartOfDay(now.getZone()).toInstant();
        default -> {
          if (!parts.matches()) {
            throw mistake(option, typed);
          }
          yield absolute(parts, now.getZone());
        }
      };
    } catch (DateTimeException noSuchDay) {
      throw mistake(option, typed);
    }
  }

  private static Instant absolute(Matcher parts, ZoneId local) {
    var date =
        LocalDate.of(
            Integer.parseInt(parts.group("year")),
            Integer.parseInt(parts.group("month")),
            Integer.parseInt(parts.group("day")));
    String hour = parts.group("hour");
    LocalTime time =
        hour == null
            ? LocalTime.MIDNIGHT
            : LocalTime.parse((hour.length() == 1 ? "0" : "") + hour + parts.group("rest"));
    String offset = parts.group("offset");
    ZoneId zone = offset == null ? local : ZoneOffset.of(offset.replace("UTC", "Z"));
    return ZonedDateTime.of(date, time, zone).toInstant();
  }

  private static Duration unit(String name) {
    return switch (name) {
      case "S" -> Duration.ofSeconds(1);
      case "H" -> Duration.ofHours(1);
      case "D" -> Duration.ofDays(1);
      case "W" -> Duration.ofDays(7);
      default -> Duration.ofMinutes(1);
    };
  }

  private static InputException mistake(String option, String typed) {
    return new InputException(
        option
            + " "
            + Spelling.quote(typed)
            + " is not a time. Write it like 2026-03-01, \"2026-03-01 08:00\","
            + " 2026-03-01T08:00:00Z or -24h.");
  }
}
