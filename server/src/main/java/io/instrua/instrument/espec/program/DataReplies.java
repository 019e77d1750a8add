package io.instrua.instrument.espec.program;

import io.instrua.instrument.espec.Blanks;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the replies to PRGM USE? and PRGM DATA?. A reply of another shape gives nothing. */
final class DataReplies {
  private static final String DEGREES = "[+-]?\\d{1,3}(?:\\.\\d)?";
  private static final String COUNTER = "\\((\\d{1,2})\\.(\\d{1,2})\\.(\\d{1,3})\\)";
  private static final Pattern LIST = Pattern.compile("\\d{1,2}(?:,\\d{1,2}){0,40}");
  private static final Pattern USE =
      Pattern.compile("(.{0,40}), *(\\d{1,2}) *\\. *(\\d{1,2}) */ *(\\d{1,2}) *");
  private static final Pattern NAMED = Pattern.compile("([^<]*)<(.{0,40})> *,([^>]*)");
  private static final Pattern OUTLINE =
      Pattern.compile(
          "(\\d{1,2}),COUNT,?A?"
              + COUNTER
              + "(?:,(?:COUNT,)?B"
              + COUNTER
              + ")?,END\\((?:(OFF|STANDBY|CONST|CONSTANT|HOLD)|RUN[:,]?(?:PTN)?(\\d{1,2}))\\)");
  private static final Pattern STEP =
      Pattern.compile(
          "(?<step>\\d{1,2})(?:,TEMP(?<temp>"
              + DEGREES
              + "),TEMPRAMP(?<ramp>ON|OFF))?"
              + "(?:,(?:HUMI)?OFF|,HUMI(?<humi>\\d{1,3}))?(?:,HUMIRAMP(?<hramp>ON|OFF))?,{1,3}"
              + "(?:TIME)?(?<h>\\d{1,4}):(?<m>[0-5]?\\d)(?:,GRANTY(?<soak>ON|OFF))?"
              + "(?:,REF(?<ref>\\d))?(?:,RELAYON,?(?<relays>\\d{1,2}(?:[.,]\\d{1,2}){0,15}))?"
              + "(?:,PAUSE(?<pause>ON|OFF))?");
  private static final Pattern DETAIL =
      Pattern.compile(
          String.join(
              DEGREES,
              "(?<high>",
              "),(?<low>",
              ")(?:,(?<hhigh>\\d{1,3}),(?<hlow>\\d{1,3})|,,)?,TEMP(?:OFF|(?<pv>PV)|SV,(?<sv>",
              "))(?:,HUMI(?:OFF|(?<hpv>PV)|SV,(?<hsv>\\d{1,3})))?"));

  /** A program without its steps. */
  record Outline(int steps, String name, Loop counterA, Loop counterB, End end) {
    Program with(List<Step> allSteps, Detail detail) {
      return new Program(
          name, allSteps, counterA, counterB, end, detail.temperature(), detail.humidity());
    }
  }

  record Detail(Conditions temperature, Conditions humidity) {
    static final Detail NONE = new Detail(Conditions.DEFAULT, Conditions.DEFAULT);
  }

  /** A program's name, and the day on which it was written if the chamber gives a real one. */
  record Use(String name, Optional<LocalDate> written) {}

  private DataReplies() {}

  /** The numbers of the programs that are stored. */
  static Optional<List<Integer>> list(String reply) {
    if (!LIST.matcher(Blanks.dropFrom(reply)).matches()) {
      return Optional.empty();
    }
    List<Integer> numbers = numbers(Blanks.dropFrom(reply));
    return numbers.get(0) == numbers.size() - 1
        ? Optional.of(numbers.subList(1, numbers.size()))
        : Optional.empty();
  }

  static Optional<Use> use(String reply) {
    return match(USE, reply).map(use -> new Use(use.group(1).strip(), date(use)));
  }

  static Optional<Outline> outline(String reply) {
    Optional<Matcher> named = match(NAMED, reply);
    String name = named.map(parts -> sendable(parts.group(2))).orElse("");
    return match(
            OUTLINE,
            Blanks.dropFrom(named.map(parts -> parts.group(1) + parts.group(3)).orElse(reply)))
        .map(
            parts ->
                new Outline(number(parts, 1), name, loop(parts, 2), loop(parts, 5), end(parts)));
  }

  static Optional<Step> step(int number, String reply) {
    return match(STEP, Blanks.dropFrom(reply))
        .filter(parts -> Integer.parseInt(parts.group("step")) == number)
        // Without control a step has its time alone; with it, never.
        .filter(parts -> (parts.group("temp") == null) == (parts.group("soak") == null))
        .map(
            parts ->
                new Step(
                    tenths(parts.group("temp")),
                    "ON".equals(parts.group("ramp")),
                    whole(parts.group("humi")),
                    parts.group("humi") != null && "ON".equals(parts.group("hramp")),
                    Integer.parseInt(parts.group("h")) * 60 + Integer.parseInt(parts.group("m")),
                    "ON".equals(parts.group("soak")),
                    whole(parts.group("ref")).orElse(Step.AUTOMATIC),
                    parts.group("relays") == null ? List.of() : numbers(parts.group("relays")),
                    "ON".equals(parts.group("pause"))));
  }

  static Optional<Detail> detail(String reply) {
    return match(DETAIL, Blanks.dropFrom(reply))
        .map(
            parts ->
                new Detail(
                    conditions(
                        parts.group("pv") != null,
                        tenths(parts.group("sv")),
                        tenths(parts.group("high")),
                        tenths(parts.group("low"))),
                    conditions(
                        parts.group("hpv") != null,
                        whole(parts.group("hsv")),
                        whole(parts.group("hhigh")),
                        whole(parts.group("hlow")))));
  }

  private static Conditions conditions(
      boolean measured, OptionalInt value, OptionalInt high, OptionalInt low) {
    Conditions.Start start = value.isPresent() ? Conditions.Start.VALUE : Conditions.Start.OFF;
    return new Conditions(measured ? Conditions.Start.MEASURED : start, value.orElse(0), high, low);
  }

  /** A name from the panel, as a command can carry it. */
  private static String sendable(String name) {
    return name.strip().replaceAll(Program.NOT_IN_NAMES, "_").toUpperCase(Locale.ROOT);
  }

  private static Loop loop(Matcher parts, int group) {
    if (parts.group(group) == null) {
      return Loop.NONE;
    }
    var loop = new Loop(number(parts, group), number(parts, group + 1), number(parts, group + 2));
    return loop.isUsed() ? loop : Loop.NONE;
  }

  private static End end(Matcher parts) {
    String word = parts.group(8);
    if (word == null) {
      return new End(End.Action.PROGRAM, number(parts, 9));
    }
    return new End(word.equals("CONST") ? End.Action.CONSTANT : End.Action.valueOf(word), 0);
  }

  private static Optional<LocalDate> date(Matcher use) {
    try {
      return Optional.of(LocalDate.of(2000 + number(use, 2), number(use, 3), number(use, 4)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static OptionalInt tenths(@Nullable String text) {
    return text == null
        ? OptionalInt.empty()
        : OptionalInt.of(new BigDecimal(text).movePointRight(1).intValueExact());
  }

  private static OptionalInt whole(@Nullable String text) {
    return text == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text));
  }

  private static int number(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }

  private static List<Integer> numbers(String text) {
    return Arrays.stream(text.split("[.,]", -1)).map(Integer::valueOf).toList();
  }

  private static Optional<Matcher> match(Pattern pattern, String text) {
    return Optional.of(pattern.matcher(text)).filter(Matcher::matches);
  }
}
