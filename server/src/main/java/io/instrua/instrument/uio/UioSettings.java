package io.instrua.instrument.uio;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.model.Point;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the configuration says about one unit.
 *
 * @param edges for each of the 40 bits, from Port0.Bit0 on
 */
record UioSettings(
    Delimiter delimiter,
    List<Edge> edges,
    Map<String, NamedPattern> patterns,
    Trigger trigger,
    MemoryFormat memoryFormat,
    Duration handshakeTimeout) {

  /** As DIP switches 7 and 8 choose it. */
  enum Delimiter {
    CR("\r"),
    CRLF("\r\n"),
    EOT("\u0004"),
    LF("\n");

    private final String text;

    Delimiter(String text) {
      this.text = text;
    }

    String text() {
      return text;
    }
  }

  /** The change of a bit's value, not of its voltage, that counts as a pulse. */
  enum Edge {
    RISING,
    FALLING,
    NONE
  }

  /** What starts a pattern once it is armed. */
  enum Trigger {
    COMMAND,
    EXTERNAL
  }

  /** How words travel to and from the buffer memory. */
  enum MemoryFormat {
    TEXT,
    BINARY
  }

  /** The target stays a name until it is played: what it means depends on the unit's mode. */
  record NamedPattern(String target, List<Integer> values, Timing timing) {}

  private static final List<Edge> ALL_RISING = Collections.nCopies(Layout.BITS, Edge.RISING);
  private static final Pattern WORD =
      Pattern.compile("([0-9]{1,5})|0[xX]([0-9a-fA-F]{1,4})|0[bB]([01]{1,16})");

  private static final Key<String> TARGET =
      Key.required(
          "target", Shapes.text(), "The output to play on, such as BIT00, BYTE1 or WORD0.");
  private static final Key<List<Value>> VALUES =
      Key.required(
          "values",
          Shapes.listOf(Shapes.unread()),
          "The values in order, such as [1, 0x80, 0b101].");
  private static final Key<Duration> INTERVAL =
      Key.required(
          "interval",
          Shapes.duration(
              Duration.ofMillis(Timing.SHORTEST_MS), Duration.ofMillis(Timing.LONGEST_MS)),
          "How long each value lasts, such as 500ms.");
  private static final Key<Long> REPEAT =
      Key.withDefault(
          "repeat",
          Shapes.unread().then((value, place) -> repeat(value)),
          1L,
          "How often the values are played: a number, or forever.");

  private static final Key<Delimiter> DELIMITER =
      Key.withDefault(
          "delimiter",
          Shapes.choice(List.of(Delimiter.values()), Delimiter::name),
          Delimiter.LF,
          "What ends a command, as on DIP switches 7 and 8. The unit always accepts LF.");
  private static final Key<List<Edge>> PULSES =
      Key.withDefault(
          "pulses",
          Shapes.either(
              Shapes.choice(Edge.class)
                  .then((edge, place) -> Collections.nCopies(Layout.BITS, edge)),
              Shapes.mapOf(Shapes.choice(Edge.class)).then(UioSettings::edges)),
          ALL_RISING,
          "The edge that counts as a pulse: for all inputs, or by port and bit.");
  private static final Key<Map<String, NamedPattern>> PATTERNS =
      Key.withDefault(
          "patterns",
          Shapes.mapOf(
              Shapes.section(List.of(TARGET, VALUES, INTERVAL, REPEAT))
                  .then((section, place) -> pattern(section))),
          Map.of(),
          "Patterns by name, for PlayPattern.");
  private static final Key<Trigger> TRIGGER =
      Key.withDefault(
          "play-trigger",
          Shapes.choice(Trigger.class),
          Trigger.COMMAND,
          "Whether Play starts its pattern with *TRG, or leaves it waiting for another trigger.");
  private static final Key<MemoryFormat> MEMORY_FORMAT =
      Key.withDefault(
          "memory-format",
          Shapes.choice(MemoryFormat.class),
          MemoryFormat.TEXT,
          "Whether the buffer memory is written and read as numbers or as binary blocks.");
  private static final Key<Duration> HANDSHAKE_TIMEOUT =
      Key.withDefault(
          "handshake-timeout",
          Shapes.duration(Duration.ZERO, Duration.ofSeconds(30)),
          Duration.ofSeconds(2),
          "In 788A mode, how much longer than timeout a transfer may take.");

  static final List<Key<?>> KEYS =
      List.of(DELIMITER, PULSES, PATTERNS, TRIGGER, MEMORY_FORMAT, HANDSHAKE_TIMEOUT);

  static UioSettings read(Section section) {
    return new UioSettings(
        section.get(DELIMITER),
        section.get(PULSES),
        section.get(PATTERNS),
        section.get(TRIGGER),
        section.get(MEMORY_FORMAT),
        section.get(HANDSHAKE_TIMEOUT));
  }

  /** A bit's own entry goes before its port's. */
  private static List<Edge> edges(Map<String, Edge> byPath, Value place) {
    List<String> known = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (UioModel.PortNodes port : UioModel.PORTS) {
      known.add(port.path());
      for (Point<Boolean> bit : port.bits()) {
        known.add(bit.path());
        edges.add(byPath.getOrDefault(bit.path(), byPath.getOrDefault(port.path(), Edge.RISING)));
      }
    }
    for (Value entry : place.entries().values()) {
      if (!known.contains(entry.name())) {
        throw entry.error(
            Spelling.quote(entry.name())
                + " is no port or bit. "
                + Spelling.remedy(entry.name(), known));
      }
    }
    return List.copyOf(edges);
  }

  private static NamedPattern pattern(Section section) {
    String name = section.get(TARGET);
    Target target =
        Target.parse(name)
            .or(() -> Target.parseHandshakeOutput(name))
            .orElseThrow(
                () ->
                    section.error(
                        TARGET, Spelling.quote(name) + " is no target. Use " + Target.NAMES + "."));
    List<Integer> values = section.get(VALUES).stream().map(value -> word(value, target)).toList();
    if (values.isEmpty() || values.size() > Memory.WORDS) {
      throw section.error(
          VALUES, "a pattern has 1 to " + Memory.WORDS + " values, not " + values.size() + ".");
    }
    return new NamedPattern(
        name, values, new Timing(section.get(INTERVAL).toMillis(), section.get(REPEAT)));
  }

  private static int word(Value value, Target target) {
    Matcher digits = WORD.matcher(value.text());
    if (digits.matches()) {
      int group = digits.group(1) != null ? 1 : digits.group(2) != null ? 2 : 3;
      int word = Integer.parseInt(digits.group(group), List.of(10, 16, 2).get(group - 1));
      if (word <= target.max()) {
        return word;
      }
    }
    throw value.expected("whole numbers from 0 to " + target.max() + " for " + target.name());
  }

  private static long repeat(Value value) {
    String text = value.text();
    if (text.equalsIgnoreCase("forever")) {
      return Timing.FOREVER;
    }
    if (!text.matches("[1-9][0-9]{0,6}") || Long.parseLong(text) > Timing.MOST_REPEATS) {
      throw value.expected("forever, or a whole number from 1 to " + Timing.MOST_REPEATS);
    }
    return Long.parseLong(text);
  }
}
