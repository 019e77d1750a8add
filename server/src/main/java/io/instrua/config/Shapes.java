package io.instrua.config;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The usual shapes of values. Words are read in any letter case. */
public final class Shapes {
  private static final int MAX_TEXT = 256;
  private static final Pattern WHOLE = Pattern.compile("[+-]?[0-9]{1,18}");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?([0-9]{1,18}\\.?[0-9]{0,18}|\\.[0-9]{1,18})([eE][+-]?[0-9]{1,2})?");
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,6}(?:\\.[0-9]{1,3})?) ?(ms|s|min|m|h|d)");
  private static final Map<String, Object> ANY_SCALAR =
      Map.of("type", List.of("string", "number", "boolean"));

  private Shapes() {}

  /** A scalar left as it is, for a reader that learns only later what it should be. */
  public static Shape<Value> unread() {
    return new Shape<>(value -> value, ANY_SCALAR);
  }

  /** One line of text, not empty. */
  public static Shape<String> text() {
    return new Shape<>(
        value -> {
          String text = value.text();
          if (text.isEmpty()
              || text.length() > MAX_TEXT
              || text.chars().anyMatch(Character::isISOControl)) {
            throw value.error(
                value.name() + " must be one line of 1 to " + MAX_TEXT + " characters.");
          }
          return text;
        },
        ANY_SCALAR);
  }

  public static Shape<Path> path() {
    return text()
        .then(
            (text, place) -> {
              try {
                return Path.of(text);
              } catch (InvalidPathException e) {
                throw place.expected("a path that this system allows");
              }
            });
  }

  public static Shape<Boolean> bool() {
    return new Shape<>(
        value ->
            switch (value.text().toLowerCase(Locale.ROOT)) {
              case "true", "yes", "on" -> true;
              case "false", "no", "off" -> false;
              default -> throw value.expected("true or false");
            },
        Map.of("type", "boolean"));
  }

  public static Shape<Integer> integer(int min, int max) {
    return longInteger(min, max).then((number, place) -> number.intValue());
  }

  public static Shape<Long> longInteger(long min, long max) {
    return new Shape<>(
        value -> {
          String text = value.text();
          if (!WHOLE.matcher(text).matches()
              || Long.parseLong(text) < min
              || Long.parseLong(text) > max) {
            throw value.expected("a whole number from " + min + " to " + max);
          }
          return Long.parseLong(text);
        },
        Map.of("type", "integer", "minimum", min, "maximum", max));
  }

  /** Any finite number. */
  public static Shape<Double> number() {
    return new Shape<>(
        value -> {
          if (!DECIMAL.matcher(value.text()).matches()) {
            throw value.expected("a number such as 12.5, with a point for decimals");
          }
          return Double.parseDouble(value.text());
        },
        Map.of("type", "number"));
  }

  public static Shape<Double> number(int min, int max) {
    return new Shape<>(
        value -> {
          double number = number().read(value);
          if (number < min || number > max) {
            throw value.expected("a number from " + min + " to " + max);
          }
          return number;
        },
        Map.of("type", "number", "minimum", min, "maximum", max));
  }

  /** A time with its unit: ms, s, min, h or d. */
  public static Shape<Duration> duration(Duration min, Duration max) {
    return new Shape<>(
        value -> {
          Matcher parts = DURATION.matcher(value.text().toLowerCase(Locale.ROOT));
          if (!parts.matches()) {
            throw value.expected("a time with its unit, such as 100ms, 2s or 5min");
          }
          var millis = new BigDecimal(parts.group(1)).multiply(millisPer(parts.group(2)));
          Duration duration = Duration.ofMillis(millis.longValue());
          if (duration.compareTo(min) < 0 || duration.compareTo(max) > 0) {
            throw value.expected("from " + written(min) + " to " + written(max));
          }
          return duration;
        },
        Map.of("type", "string", "pattern", "^" + DURATION.pattern() + "$"));
  }

  /** A duration as it is written in a configuration. */
  public static String written(Duration duration) {
    for (String unit : List.of("d", "h", "min", "s")) {
      long size = millisPer(unit).longValue();
      if (duration.toMillis() >= size && duration.toMillis() % size == 0) {
        return duration.toMillis() / size + unit;
      }
    }
    return duration.toMillis() + "ms";
  }

  private static BigDecimal millisPer(String unit) {
    return BigDecimal.valueOf(
        switch (unit) {
          case "ms" -> 1;
          case "s" -> 1000;
          case "m", "min" -> 60_000;
          case "h" -> 3_600_000;
          default -> 86_400_000;
        });
  }

  /** One of some choices, each known by a word. */
  public static <T> Shape<T> choice(List<T> choices, Function<T, String> word) {
    List<String> words = choices.stream().map(word).toList();
    return new Shape<>(
        value -> {
          String text = value.text();
          for (T choice : choices) {
            if (word.apply(choice).equalsIgnoreCase(text)) {
              return choice;
            }
          }
          throw value.error(
              value.name()
                  + " cannot be "
                  + Spelling.quote(text)
                  + ". "
                  + Spelling.remedy(text, words));
        },
        Map.of("enum", words));
  }

  /** A constant, written in lower case with hyphens. */
  public static <E extends Enum<E>> Shape<E> choice(Class<E> constants) {
    return choice(
        List.of(constants.getEnumConstants()),
        constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  public static <T> Shape<List<T>> listOf(Shape<T> item) {
    return new Shape<>(
        value -> value.items().stream().map(item::read).toList(),
        Map.of("anyOf", List.of(Map.of("type", "array", "items", item.schema()), item.schema())));
  }

  /** A mapping whose keys the user chooses. Each item's {@link Value#name} is its key. */
  public static <T> Shape<Map<String, T>> mapOf(Shape<T> item) {
    return new Shape<>(
        value -> {
          Map<String, T> result = new LinkedHashMap<>();
          value.entries().forEach((key, entry) -> result.put(key, item.read(entry)));
          return Collections.unmodifiableMap(result);
        },
        Map.of("type", List.of("object", "null"), "additionalProperties", item.schema()));
  }

  /** A mapping with these keys and no others. */
  public static Shape<Section> section(List<Key<?>> keys) {
    Map<String, Object> properties = new LinkedHashMap<>();
    List<String> required = new ArrayList<>();
    for (Key<?> key : keys) {
      Map<String, Object> property = new LinkedHashMap<>(key.shape().schema());
      property.put("description", key.description());
      properties.put(key.name(), property);
      if (key.isRequired()) {
        required.add(key.name());
      }
    }
    return new Shape<>(
        value -> new Section(value, keys),
        Map.of(
            "type",
            required.isEmpty() ? List.of("object", "null") : "object",
            "properties",
            properties,
            "required",
            required,
            "additionalProperties",
            false));
  }

  /** One thing with a short form, a scalar, and a long one, a mapping. */
  public static <T> Shape<T> either(Shape<T> scalar, Shape<T> mapping) {
    return new Shape<>(
        value -> value.isScalar() && !value.isBlank() ? scalar.read(value) : mapping.read(value),
        Map.of("anyOf", List.of(scalar.schema(), mapping.schema())));
  }
}
