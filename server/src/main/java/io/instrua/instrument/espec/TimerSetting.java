package io.instrua.instrument.espec;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a timer is set to, as {@code TIMER LIST?} reports it (tables 3.3 to 3.5 of the manual).
 *
 * @param minutes the quick timer's delay, or the others' time of day
 */
record TimerSetting(
    Action action,
    Optional<Integer> program,
    Optional<Integer> step,
    Optional<Repeat> repeat,
    Optional<LocalDate> date,
    Optional<String> weekdays,
    long minutes) {

  /** What a timer does. Clients program against the order, which is that of the modes. */
  enum Action {
    OFF,
    STANDBY,
    CONSTANT,
    PROGRAM
  }

  /** {@code MODE1} to {@code MODE3}. Clients program against the order. */
  enum Repeat {
    ONCE,
    WEEKLY,
    DAILY
  }

  static final List<String> DAYS = List.of("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN");

  private static final String DAY = "(?:" + String.join("|", DAYS) + ")";
  private static final String TIME = "(?<hours>[0-9]{1,4}):(?<minutes>[0-5][0-9])";
  private static final String ACTION =
      "(?:(?<action>OFF|STANDBY|CONSTANT)|RUN,(?:RAM|PGM):(?<program>[0-9]{1,2}),STEP(?<step>[0-9]{1,2}))";
  private static final Pattern QUICK = Pattern.compile("(?:0,)?" + ACTION + "," + TIME);
  private static final Pattern BY_CLOCK =
      Pattern.compile(
          "(?<number>[12]),(?:MODE1,(?<date>[0-9./]{5,8})"
              + ("|MODE2,(?<days>" + DAY + "(?:/" + DAY + "){0,6})|MODE3),")
              + (TIME + "," + ACTION));

  static Optional<TimerSetting> parse(int number, String frame) {
    if (number == 0) {
      return Replies.match(QUICK, frame)
          .map(m -> of(m, Optional.empty(), Optional.empty(), Optional.empty()));
    }
    return Replies.match(BY_CLOCK, frame)
        .filter(m -> Integer.parseInt(m.group("number")) == number)
        .filter(m -> m.group("date") == null || Replies.date(m.group("date")).isPresent())
        .map(
            m -> {
              Optional<LocalDate> date =
                  Optional.ofNullable(m.group("date")).flatMap(Replies::date);
              Optional<String> days = Optional.ofNullable(m.group("days"));
              Repeat repeating = days.isPresent() ? Repeat.WEEKLY : Repeat.DAILY;
              return of(m, Optional.of(date.isPresent() ? Repeat.ONCE : repeating), date, days);
            });
  }

  private static TimerSetting of(
      Matcher parts, Optional<Repeat> repeat, Optional<LocalDate> date, Optional<String> days) {
    return new TimerSetting(
        Optional.ofNullable(parts.group("action")).map(Action::valueOf).orElse(Action.PROGRAM),
        Optional.ofNullable(parts.group("program")).map(Integer::valueOf),
        Optional.ofNullable(parts.group("step")).map(Integer::valueOf),
        repeat,
        date,
        days,
        60 * Long.parseLong(parts.group("hours")) + Long.parseLong(parts.group("minutes")));
  }
}
