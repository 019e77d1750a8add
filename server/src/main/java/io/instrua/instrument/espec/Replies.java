package io.instrua.instrument.espec;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the replies about identity, climate and settings. A reply names no sender and has no
 * checksum, so each parser takes its own shape only.
 */
final class Replies {
  static final String REAL = "([+-]?[0-9]{1,4}\\.[0-9]{1,2})";
  static final String WHOLE = "([0-9]{1,3})";
  static final String DATE = "([0-9]{1,2})\\.([0-9]{1,2})/([0-9]{1,2})";
  static final int MOST_ALARMS = 16;

  private static final String CLIMATE = REAL + ",(?:(?:" + WHOLE + "|-*),)?([A-Z]+)," + WHOLE;
  private static final Pattern OK = Pattern.compile("OK:(?:([0-9]{1,2})(?:,|$))?(.*)");
  private static final Pattern ROM =
      Pattern.compile("[A-Z][A-Z0-9-]{1,20}\\.[0-9][A-Z0-9.-]{0,20}");
  private static final Pattern TYPE =
      Pattern.compile(
          "([A-Z][A-Z0-9]{0,5}),(?:([A-Z][A-Z0-9]{0,5})?,)?([A-Z][A-Z0-9-]{1,11})," + REAL);
  private static final Pattern MON = Pattern.compile(CLIMATE);
  private static final Pattern MON_PTC = Pattern.compile(REAL + "," + CLIMATE);
  private static final Pattern TEMP = Pattern.compile(String.join(",", REAL, REAL, REAL, REAL));
  private static final Pattern HUMI =
      Pattern.compile("(?:" + WHOLE + "|-*),(?:" + WHOLE + "|OFF)," + WHOLE + "," + WHOLE);
  private static final Pattern CONSTANT_TEMP = Pattern.compile(REAL + ",(ON|OFF)");
  private static final Pattern CONSTANT_HUMI = Pattern.compile("(?:" + WHOLE + "|OFF),(ON|OFF)");
  private static final Pattern NUMBERS = Pattern.compile("[0-9]{1,2}(,[0-9]{1,4}){0,16},?");
  private static final Pattern REF = Pattern.compile("REF([0-9])");
  private static final Pattern CONSTANT_REF = Pattern.compile("AUTO|OFF|[1-9][0-9]{1,2}");
  private static final Pattern REFRIGERATORS = Pattern.compile("0|[0-9](,(ON|OFF)[0-9]){1,9}");
  private static final Pattern HEATERS = Pattern.compile("[12]," + REAL + "(?:," + REAL + "|,)?");
  private static final Pattern ON_OFF = Pattern.compile("ON|OFF");
  private static final Pattern BITS = Pattern.compile("[01]{8}");
  private static final Pattern CALENDAR = Pattern.compile(DATE);
  private static final Pattern CLOCK = Pattern.compile("[0-9:]{7,8}");
  private static final Pattern PTC_OPTION = Pattern.compile("OFF|M|C|MC");
  private static final Pattern PTC_SETTING =
      Pattern.compile("(ON|OFF),(?:" + REAL + "," + REAL + "|OFF,OFF)");
  private static final Pattern PTC_PARAMETERS = Pattern.compile(REAL + "(," + REAL + "){6}");

  /** From {@code TYPE?}. Only a chamber with humidity has a wet bulb. */
  record Type(String dryBulb, Optional<String> wetBulb, String controller, double maxTemperature) {}

  /** From {@code MON?}. */
  record Monitor(double temperature, Optional<Double> humidity, ModeDetail mode, int alarms) {}

  /** From {@code TEMP?} or {@code HUMI?}. There is no setpoint while control is off. */
  record InForce(Optional<Double> setpoint, double high, double low) {}

  /** From {@code CONSTANT SET?}. */
  record Constant(Optional<Double> setpoint, boolean enabled) {}

  /** From {@code %?}. */
  record Heaters(double heating, Optional<Double> humidifying) {}

  /** From {@code SET PTC?} or {@code CONSTANT SET?,PTC}. A stopped chamber has no deviations. */
  record SpecimenControl(boolean enabled, Optional<Double> upper, Optional<Double> lower) {}

  private Replies() {}

  static String compact(String frame) {
    return frame.replace(" ", "").toUpperCase(Locale.ROOT);
  }

  /** Whether this is {@code OK:} for that command. Chambers leave the address out at times. */
  static boolean confirms(String frame, OptionalInt address, String command) {
    Matcher parts = OK.matcher(compact(frame));
    if (!parts.matches()) {
      return false;
    }
    boolean stranger =
        parts.group(1) != null
            && address.isPresent()
            && Words.number(parts, 1) != address.getAsInt();
    String echo = parts.group(2);
    String sent = compact(command);
    return !stranger && (echo.isEmpty() || sent.equals(echo) || sent.startsWith(echo + ","));
  }

  /** Whether this is the line that echo-back puts before a monitor reply. */
  static boolean isMonitorEcho(String frame) {
    return frame.startsWith("OK:") && frame.contains("?");
  }

  static Optional<String> rom(String frame) {
    return match(ROM, compact(frame)).map(parts -> frame.strip());
  }

  static Optional<Type> type(String frame) {
    return match(TYPE, frame)
        .map(m -> new Type(m.group(1), Optional.ofNullable(m.group(2)), m.group(3), real(m, 4)));
  }

  static Optional<Monitor> monitor(String frame) {
    return match(MON, frame)
        .flatMap(
            m ->
                ModeDetail.of(m.group(3))
                    .map(
                        mode -> new Monitor(real(m, 1), optional(m, 2), mode, Words.number(m, 4))));
  }

  static Optional<Double> specimenTemperature(String frame) {
    return match(MON_PTC, frame).map(m -> real(m, 1));
  }

  static Optional<InForce> temperature(String frame) {
    return match(TEMP, frame).map(m -> new InForce(optional(m, 2), real(m, 3), real(m, 4)));
  }

  static Optional<InForce> humidity(String frame) {
    return match(HUMI, frame)
        .map(m -> new InForce(optional(m, 2), real(m, 3), real(m, 4)))
        .filter(limits -> limits.high() >= limits.low());
  }

  static Optional<Constant> constantTemperature(String frame) {
    return match(CONSTANT_TEMP, frame).map(Replies::constant);
  }

  static Optional<Constant> constantHumidity(String frame) {
    return match(CONSTANT_HUMI, frame).map(Replies::constant);
  }

  /** A count and that many numbers, as for alarms, time signals and timers. */
  static Optional<List<Integer>> numbers(String frame) {
    return match(NUMBERS, frame)
        .map(m -> integers(m.group()))
        .filter(all -> all.get(0) == all.size() - 1)
        .map(all -> all.stream().skip(1).sorted().toList());
  }

  static Optional<Cooling> cooling(String frame) {
    return match(REF, frame).map(m -> Cooling.ofDigit(m.group(1)));
  }

  static Optional<Cooling> constantCooling(String frame) {
    return match(CONSTANT_REF, frame)
        .map(
            m ->
                switch (m.group()) {
                  case "AUTO" -> Cooling.AUTOMATIC;
                  case "OFF" -> Cooling.OFF;
                  case "100" -> Cooling.ON;
                  default -> Cooling.OTHER;
                });
  }

  /** How many refrigerators run. A list of two can hold one that does not. */
  static Optional<Integer> refrigerators(String frame) {
    return match(REFRIGERATORS, frame).map(m -> m.group().split("ON", -1).length - 1);
  }

  static Optional<Heaters> heaters(String frame) {
    return match(HEATERS, frame).map(m -> new Heaters(real(m, 1), optional(m, 2)));
  }

  static Optional<Boolean> onOff(String frame) {
    return match(ON_OFF, frame).map(m -> m.group().equals("ON"));
  }

  /** SRQ1 to SRQ8, from left to right. */
  static Optional<String> bits(String frame) {
    return match(BITS, frame).map(Matcher::group);
  }

  static Optional<LocalDate> date(String frame) {
    return match(CALENDAR, frame)
        .flatMap(m -> dateOf(2000 + Words.number(m, 1), Words.number(m, 2), Words.number(m, 3)));
  }

  static Optional<LocalTime> time(String frame) {
    return match(CLOCK, frame).flatMap(m -> Words.timeOf(m.group()));
  }

  /** {@code OFF}, or M for monitoring and C for control. */
  static Optional<String> specimenOption(String frame) {
    return match(PTC_OPTION, frame).map(Matcher::group);
  }

  static Optional<SpecimenControl> specimenControl(String frame) {
    return match(PTC_SETTING, frame)
        .map(m -> new SpecimenControl(m.group(1).equals("ON"), optional(m, 2), optional(m, 3)));
  }

  /** The five that are in use, of the seven. */
  static Optional<List<Double>> specimenParameters(String frame) {
    return match(PTC_PARAMETERS, frame)
        .map(m -> Arrays.stream(m.group().split(",", -1)).limit(5).map(Double::valueOf).toList());
  }

  static Optional<Matcher> match(Pattern shape, String frame) {
    return Optional.of(shape.matcher(Blanks.dropFrom(frame).toUpperCase(Locale.ROOT)))
        .filter(Matcher::matches);
  }

  static double real(Matcher parts, int group) {
    // Adding zero turns -0.0 into 0.0.
    return Double.parseDouble(parts.group(group)) + 0.0;
  }

  static Optional<Double> optional(Matcher parts, int group) {
    return parts.group(group) == null ? Optional.empty() : Optional.of(real(parts, group));
  }

  static List<Integer> integers(String digitsAndSeparators) {
    return Arrays.stream(digitsAndSeparators.split("[,.]", -1))
        .filter(digits -> !digits.isEmpty())
        .map(Integer::valueOf)
        .toList();
  }

  static Optional<LocalDate> dateOf(int year, int month, int day) {
    try {
      return Optional.of(LocalDate.of(year, month, day));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Constant constant(Matcher parts) {
    return new Constant(optional(parts, 1), parts.group(2).equals("ON"));
  }
}
