package io.instrua.instrument.espec;

import static io.instrua.instrument.espec.Replies.REAL;
import static io.instrua.instrument.espec.Replies.WHOLE;
import static io.instrua.instrument.espec.Replies.match;
import static io.instrua.instrument.espec.Replies.optional;
import static io.instrua.instrument.espec.Replies.real;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the replies about running programs, stored and remote. */
final class ProgramReplies {
  private static final String TIME = "([0-9]{1,4}):([0-5][0-9])";
  private static final String TARGETS = "(?:" + REAL + "|OFF),(?:(?:" + WHOLE + "|OFF)?,)?";
  private static final Pattern POSITION =
      Pattern.compile(
          "(?:([0-9]{1,2}),)?([0-9]{1,2})," + TARGETS + TIME + "((?:,[0-9]{1,3}){0,2})");
  private static final Pattern REMOTE_POSITION =
      Pattern.compile("[0-9]{1,2}," + TARGETS + TIME + ",[0-9]{1,3}");
  private static final Pattern HEADING =
      Pattern.compile(
          " *(?:RAM|PGM) *: *([0-9]{1,2}) *,([ -~]{0,40}), *END *\\( *([A-Z]+)[ :0-9]*\\) *");
  private static final Pattern REMOTE =
      Pattern.compile(
          ("TEMP" + REAL + ",?GOTEMP" + REAL)
              + (",?(?:HUMI(?:" + WHOLE + "|OFF))?,?(?:GOHUMI(?:" + WHOLE + "|OFF))?")
              + (",?TIME" + TIME + ",?(?:REF([0-9]))?")
              + ",?(?:RELAYON((?:[,.]?[0-9]{1,2})(?:[,.][0-9]{1,2}){0,11}))?");
  private static final Pattern SPECIMEN_STEP =
      Pattern.compile(
          "([0-9]{1,2}),(?:TEMP.*,PTC(ON|OFF),.*,DEVP"
              + REAL
              + ",DEVN"
              + REAL
              + "|TIME"
              + TIME
              + ")");

  /** From {@code PRGM MON?}, which only some chambers begin with the program's number. */
  record Position(Optional<Integer> number, int step, long minutesLeft, List<Integer> counters) {
    boolean isSameStep(Position other) {
      return number.equals(other.number) && step == other.step && counters.equals(other.counters);
    }
  }

  /** From {@code PRGM SET?}. */
  record Heading(int number, String name, Ending ending) {}

  /** From {@code RUN PRGM?}. */
  record Remote(
      double startTemperature,
      double endTemperature,
      Optional<Double> startHumidity,
      Optional<Double> endHumidity,
      long minutes,
      Optional<Cooling> cooling,
      List<Integer> signals) {}

  private ProgramReplies() {}

  static Optional<Position> position(String frame) {
    return match(POSITION, frame)
        .map(
            m ->
                new Position(
                    Optional.ofNullable(m.group(1)).map(Integer::valueOf),
                    Words.number(m, 2),
                    minutes(m, 5),
                    Replies.integers(m.group(7))));
  }

  static Optional<Heading> heading(String frame) {
    return Optional.of(HEADING.matcher(frame))
        .filter(Matcher::matches)
        .flatMap(
            m ->
                Ending.of(m.group(3))
                    .map(ending -> new Heading(Words.number(m, 1), m.group(2).strip(), ending)));
  }

  static Optional<Long> remoteMinutesLeft(String frame) {
    return match(REMOTE_POSITION, frame).map(m -> minutes(m, 3));
  }

  static Optional<Remote> remote(String frame) {
    return match(REMOTE, frame)
        .map(
            m ->
                new Remote(
                    real(m, 1),
                    real(m, 2),
                    optional(m, 3),
                    optional(m, 3).map(start -> optional(m, 4).orElse(start)),
                    minutes(m, 5),
                    Optional.ofNullable(m.group(7)).map(Cooling::ofDigit),
                    Replies.integers(Objects.requireNonNullElse(m.group(8), ""))));
  }

  /** From {@code PRGM DATA PTC?} for that step. */
  static Optional<Replies.SpecimenControl> specimenStep(String frame, int step) {
    return match(SPECIMEN_STEP, frame)
        .filter(m -> Words.number(m, 1) == step)
        .map(
            m ->
                new Replies.SpecimenControl(
                    Objects.equals(m.group(2), "ON"), optional(m, 3), optional(m, 4)));
  }

  private static long minutes(Matcher parts, int hoursGroup) {
    return 60L * Words.number(parts, hoursGroup) + Words.number(parts, hoursGroup + 1);
  }
}
