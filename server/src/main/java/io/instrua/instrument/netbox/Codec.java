package io.instrua.instrument.netbox;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.DOUBLE;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Range;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * How a setting's value is written on the wire.
 *
 * @param decoder throws {@link Words.Misfit} for a word that is no such value
 */
record Codec<T>(ValueType<T> type, Function<String, T> decoder, Encoder<T> encoder) {
  /** Refuses a value that the unit would refuse, cut short or take for more than one word. */
  interface Encoder<T> {
    String encode(T value) throws Refusal;
  }

  private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
  private static final String NAME_SIGNS = "*._/!:@#$^()[]{}-";
  private static final String MESSAGE_SIGNS = "_!\"#$%&'()[]{}*+-./:;<=>?@|^`";

  static final int LONGEST_MESSAGE = 40;
  static final Pattern ADDRESS = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");

  static final Codec<Boolean> SWITCH =
      new Codec<>(BOOLEAN, word -> Words.number(word, 0, 1) == 1, on -> on ? "1" : "0");
  static final Codec<Integer> SMALL =
      new Codec<>(UINT16, word -> (int) Words.number(word, 0, 65_535), String::valueOf);
  static final Codec<Long> LARGE =
      new Codec<>(UINT32, word -> Words.number(word, 0, 0xFFFF_FFFFL), String::valueOf);
  static final Codec<String> IP = shaped(ADDRESS, "an IPv4 address such as 192.0.2.12");
  static final Codec<String> IP_FILTER =
      shaped(
          Pattern.compile("(\\*|" + OCTET + ")(\\.(\\*|" + OCTET + ")){3}"),
          "an IPv4 address in which * may stand for a number");

  /** Tenths of a second below 10 s, and whole seconds from there on. */
  static final Codec<Double> MOMENT =
      new Codec<>(
          DOUBLE,
          word -> {
            Words.require(word.matches("[0-9]{1,4}(\\.[0-9])?"));
            return Double.valueOf(word);
          },
          seconds ->
              Range.plain(
                  (double) tenths(seconds < 10 ? seconds : Math.floor(seconds + 0.5)) / 10));

  /** A space goes out as an underscore, which the LCD shows as a space. */
  static final Codec<String> MESSAGE =
      new Codec<>(
          STRING,
          word -> word.equals("NULL") ? "" : word,
          text ->
              text.isEmpty()
                  ? "NULLCLEAR"
                  : word(text.replace(' ', '_'), LONGEST_MESSAGE, MESSAGE_SIGNS));

  static final Codec<String> IO_NAME =
      new Codec<>(
          STRING,
          word -> MESSAGE.decoder.apply(unquoted(word)),
          text -> text.isEmpty() ? "NULLCLEAR" : word(text, 8, NAME_SIGNS));

  static Codec<String> text(int longest) {
    return new Codec<>(STRING, Codec::unquoted, text -> word(text, longest, NAME_SIGNS));
  }

  /** One digit for each channel. */
  static Codec<String> digits(int channels, int highest) {
    return shaped(
        Pattern.compile("[0-" + highest + "]{" + channels + "}"),
        channels + " digits from 0 to " + highest);
  }

  /** Constants that go by their position. */
  static <E extends Enum<E>> Codec<E> choice(ValueType<E> type, Class<E> constants) {
    List<E> all = List.of(constants.getEnumConstants());
    return new Codec<>(
        type,
        word -> all.get((int) Words.number(word, 0, all.size() - 1)),
        value -> String.valueOf(all.indexOf(value)));
  }

  static <E extends Enum<E>> Codec<E> choice(String typeName, Class<E> constants) {
    return choice(ValueType.enumeration(typeName, constants), constants);
  }

  static Codec<Integer> oneOf(Integer... values) {
    List<Integer> allowed = List.of(values);
    return new Codec<>(
        UINT16,
        SMALL.decoder,
        value -> {
          if (!allowed.contains(value)) {
            throw new Refusal(Status.BAD_OUT_OF_RANGE, "The value must be one of " + allowed);
          }
          return value.toString();
        });
  }

  static Codec<String> shaped(Pattern shape, String inWords) {
    return new Codec<>(
        STRING,
        word -> {
          Words.require(shape.matcher(unquoted(word)).matches());
          return unquoted(word);
        },
        text -> {
          if (!shape.matcher(text).matches()) {
            throw new Refusal(Status.BAD_INVALID_ARGUMENT, "The value must be " + inWords);
          }
          return text;
        });
  }

  /** Refuses a time that would round to 0, because 0 means something else to the unit. */
  static long tenths(double seconds) throws Refusal {
    long tenths =
        BigDecimal.valueOf(seconds).movePointRight(1).setScale(0, RoundingMode.HALF_UP).longValue();
    if (tenths == 0 && seconds > 0) {
      throw new Refusal(Status.BAD_OUT_OF_RANGE, "The shortest time is 0.1 s");
    }
    return tenths;
  }

  static String unquoted(String word) {
    boolean quoted = word.length() >= 2 && word.startsWith("\"") && word.endsWith("\"");
    return quoted ? word.substring(1, word.length() - 1) : word;
  }

  String encode(T value) throws Refusal {
    return encoder.encode(value);
  }

  private static String word(String text, int longest, String signs) throws Refusal {
    if (text.isEmpty() || text.length() > longest) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE, "The text must have 1 to " + longest + " characters");
    }
    if (!text.chars()
        .allMatch(c -> c < 128 && (Character.isLetterOrDigit(c) || signs.indexOf(c) >= 0))) {
      throw new Refusal(
          Status.BAD_INVALID_ARGUMENT, "The text may hold only ASCII letters, digits and " + signs);
    }
    if (text.equals("NULL") || text.equals("NULLCLEAR")) {
      throw new Refusal(Status.BAD_INVALID_ARGUMENT, "The unit reserves the word " + text);
    }
    return text;
  }
}
