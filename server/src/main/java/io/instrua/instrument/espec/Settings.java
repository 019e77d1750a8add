package io.instrua.instrument.espec;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.instrument.espec.Capabilities.Family;
import io.instrua.instrument.espec.Capabilities.Series;
import io.instrua.link.Endpoint;
import io.instrua.model.Range;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One chamber's section of the configuration.
 *
 * @param needsTrigger whether a reply comes only after the trigger {@code G}
 */
record Settings(
    OptionalInt address,
    boolean isGpib,
    String terminator,
    boolean needsTrigger,
    boolean pausesWholeLine,
    Optional<String> model,
    Optional<Series> series,
    OptionalDouble minTemperature,
    OptionalDouble maxTemperature,
    int timeSignals,
    boolean monitorsDuringEdit,
    SortedMap<Integer, AlarmText> alarmTexts) {

  /** What operators read for one alarm number. */
  record AlarmText(String text, int severity) {}

  private enum Delimiter {
    CRLF,
    CR,
    LF
  }

  private enum Protocol {
    STANDARD,
    OLD
  }

  private enum Pause {
    PER_ADDRESS,
    PER_LINE
  }

  static final int ALARM_SEVERITY = 800;

  private static final Pattern MODEL_NAME =
      Pattern.compile("(SH|SU|LH|LU|MC|CSH|CWH)[A-Z]?(?:[- ]?[0-9][A-Z0-9-]*)?");

  private static final Key<Optional<Integer>> ADDRESS =
      Key.optional(
          "address",
          Shapes.integer(1, 16),
          "The RS-485 or GPIB address on the panel. Leave it out for Ethernet and RS-232C.");
  private static final Key<Delimiter> DELIMITER =
      Key.withDefault(
          "delimiter",
          Shapes.choice(List.of(Delimiter.values()), Delimiter::name),
          Delimiter.CRLF,
          "What ends a command, as set on the panel.");
  private static final Key<Protocol> PROTOCOL =
      Key.withDefault(
          "protocol",
          Shapes.choice(Protocol.class),
          Protocol.STANDARD,
          "The serial protocol, as set on the panel.");
  private static final Key<Boolean> ECHO_BACK =
      Key.withDefault(
          "echo-back", Shapes.bool(), true, "With protocol old: the panel's echo-back setting.");
  private static final Key<Pause> PAUSE =
      Key.withDefault(
          "pause",
          Shapes.choice(Pause.class),
          Pause.PER_ADDRESS,
          "Whether the pause after a reply holds back that chamber alone, or the whole line.");
  private static final Key<Optional<String>> MODEL =
      Key.optional("model", Shapes.text(), "The model on the nameplate, such as SH-662.");
  private static final Key<Optional<Series>> SERIES =
      Key.optional(
          "series",
          Shapes.choice(Series.class),
          "The command set, if detection picks the wrong one.");
  private static final Key<Optional<Double>> MIN_TEMPERATURE =
      Key.optional(
          "min-temperature",
          Shapes.number(-100, 100),
          "The lowest setpoint in °C, which a chamber does not report.");
  private static final Key<Optional<Double>> MAX_TEMPERATURE =
      Key.optional(
          "max-temperature",
          Shapes.number(-99, 250),
          "The highest setpoint in °C. The bound that the chamber reports holds as well.");
  private static final Key<Integer> TIME_SIGNALS =
      Key.withDefault(
          "time-signals",
          Shapes.integer(0, TimeSignals.MOST),
          TimeSignals.MOST,
          "How many time signals are fitted, which a chamber does not report.");
  private static final Key<Boolean> MONITOR_DURING_EDIT =
      Key.withDefault(
          "monitor-during-edit",
          Shapes.bool(),
          true,
          "Whether polling goes on while the steps of a program are being sent.");
  private static final Key<String> TEXT =
      Key.required("text", Shapes.text(), "What operators read.");
  private static final Key<Integer> SEVERITY =
      Key.withDefault("severity", Shapes.integer(1, 1000), ALARM_SEVERITY, "From 1 to 1000.");
  private static final Shape<AlarmText> ALARM_TEXT =
      Shapes.either(
          Shapes.text().then((text, place) -> new AlarmText(text, ALARM_SEVERITY)),
          Shapes.section(List.of(TEXT, SEVERITY))
              .then((keys, place) -> new AlarmText(keys.get(TEXT), keys.get(SEVERITY))));
  private static final Key<SortedMap<Integer, AlarmText>> ALARM_TEXTS =
      Key.withDefault(
          "alarm-texts",
          Shapes.mapOf(ALARM_TEXT).then(Settings::byNumber),
          Collections.emptySortedMap(),
          "Texts by alarm number, from the chamber's basic manual. Each becomes an alarm of its own.");

  static final List<Key<?>> KEYS =
      List.of(
          ADDRESS,
          DELIMITER,
          PROTOCOL,
          ECHO_BACK,
          PAUSE,
          MODEL,
          SERIES,
          MIN_TEMPERATURE,
          MAX_TEMPERATURE,
          TIME_SIGNALS,
          MONITOR_DURING_EDIT,
          ALARM_TEXTS);

  static Settings read(Section keys, Endpoint line) {
    if (line instanceof Endpoint.Udp) {
      throw keys.place()
          .error(
              "an ESPEC chamber does not speak UDP. For its Ethernet port, use tcp with port 57732.");
    }
    boolean gpib = line instanceof Endpoint.Prologix || line instanceof Endpoint.Vxi11;
    if (gpib && !keys.has(ADDRESS)) {
      throw keys.error(
          ADDRESS, "a chamber on GPIB needs 'address': the GPIB address on its panel, 1 to 16.");
    }
    boolean old = keys.get(PROTOCOL) == Protocol.OLD;
    if (gpib && old) {
      throw keys.error(PROTOCOL, "protocol old is for serial lines only. Remove it for GPIB.");
    }
    if (!old && keys.has(ECHO_BACK)) {
      throw keys.error(
          ECHO_BACK, "echo-back belongs to protocol old. Add 'protocol: old', or remove it.");
    }
    if (keys.get(MAX_TEMPERATURE).orElse(Quantity.CELSIUS.high())
        <= keys.get(MIN_TEMPERATURE).orElse(Quantity.CELSIUS.low())) {
      throw keys.error(
          MAX_TEMPERATURE, "max-temperature must be above min-temperature. Correct one of them.");
    }
    return new Settings(
        keys.get(ADDRESS).map(OptionalInt::of).orElse(OptionalInt.empty()),
        gpib,
        switch (keys.get(DELIMITER)) {
          case CRLF -> "\r\n";
          case CR -> "\r";
          case LF -> "\n";
        },
        old && !keys.get(ECHO_BACK),
        keys.get(PAUSE) == Pause.PER_LINE,
        keys.get(MODEL),
        keys.get(SERIES),
        keys.get(MIN_TEMPERATURE).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
        keys.get(MAX_TEMPERATURE).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
        keys.get(TIME_SIGNALS),
        keys.get(MONITOR_DURING_EDIT),
        keys.get(ALARM_TEXTS));
  }

  /** The temperature setpoints that the configuration allows. */
  Range setpoints() {
    return new Range(
        minTemperature.orElse(Quantity.CELSIUS.low()),
        maxTemperature.orElse(Quantity.CELSIUS.high()));
  }

  /** The address in front of each command. On GPIB the adapter does the addressing. */
  OptionalInt prefix() {
    return isGpib ? OptionalInt.empty() : address;
  }

  /** The product line that the configured model belongs to, if the manual covers it. */
  Optional<Family> family() {
    return model
        .map(name -> MODEL_NAME.matcher(name.toUpperCase(Locale.ROOT)))
        .filter(Matcher::matches)
        .map(
            name ->
                switch (name.group(1)) {
                  case "SH", "SU" -> Family.BENCH_TOP;
                  case "LH", "LU" -> Family.LIGHT_SPEC;
                  case "MC" -> Family.MINI_SUBZERO;
                  default -> Family.STABILITY;
                });
  }

  private static SortedMap<Integer, AlarmText> byNumber(Map<String, AlarmText> texts, Value place) {
    SortedMap<Integer, AlarmText> result = new TreeMap<>();
    for (Value entry : place.entries().values()) {
      if (!entry.name().matches("[0-9]{1,4}")) {
        throw entry.error(
            Spelling.quote(entry.name()) + " is not an alarm number. Use one such as 7.");
      }
      if (result.put(Integer.valueOf(entry.name()), texts.get(entry.name())) != null) {
        throw entry.error("alarm " + entry.name() + " already has a text. Remove one of them.");
      }
    }
    return result;
  }
}
