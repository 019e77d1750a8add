package io.instrua.instrument.netbox;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the words of a frame from left to right. */
final class Words {
  /** Ends a reading whose text does not fit. {@link #read} catches it. */
  static final class Misfit extends RuntimeException {
    private static final long serialVersionUID = 1;

    Misfit() {
      super(null, null, false, false);
    }
  }

  private static final Pattern SPACES = Pattern.compile("[ \t\r\n]+");
  private static final Pattern PRINTABLE = Pattern.compile("[ -~\t\r\n]*");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,10}");
  private static final Pattern SECONDS = Pattern.compile("[0-9]{1,10}\\.[0-9]{3}");

  private List<String> words;

  private Words(List<String> words) {
    this.words = words;
  }

  /** The result, if the reader takes every word of the text. */
  static <T> Optional<T> read(String text, Function<Words, T> reader) {
    if (!PRINTABLE.matcher(text).matches()) {
      return Optional.empty();
    }
    var words = new Words(SPACES.splitAsStream(text).filter(word -> !word.isEmpty()).toList());
    try {
      T result = reader.apply(words);
      return words.left() == 0 ? Optional.of(result) : Optional.empty();
    } catch (Misfit misfit) {
      return Optional.empty();
    }
  }

  static void require(boolean fits) {
    if (!fits) {
      throw new Misfit();
    }
  }

  static long number(String word, long min, long max) {
    require(NUMBER.matcher(word).matches());
    long number = Long.parseLong(word);
    require(number >= min && number <= max);
    return number;
  }

  long number(long min, long max) {
    return number(next(), min, max);
  }

  int integer(int min, int max) {
    return (int) number(min, max);
  }

  List<Integer> integers(int count, int max) {
    return IntStream.range(0, count).mapToObj(i -> integer(0, max)).toList();
  }

  int left() {
    return words.size();
  }

  String next() {
    return take(1).get(0);
  }

  String next(Pattern shape) {
    String word = next();
    require(shape.matcher(word).matches());
    return word;
  }

  List<String> take(int count) {
    require(count >= 0 && count <= words.size());
    List<String> taken = words.subList(0, count);
    words = words.subList(count, words.size());
    return taken;
  }

  /** A message, in which the unit may have turned underscores into spaces. */
  String message(int wordsAfter) {
    String message = String.join("_", take(left() - wordsAfter));
    require(!message.isEmpty() && message.length() <= Codec.LONGEST_MESSAGE);
    return message;
  }

  /** Takes the rightmost word. */
  String last() {
    require(!words.isEmpty());
    String last = words.get(words.size() - 1);
    words = words.subList(0, words.size() - 1);
    return last;
  }

  /** The words that are left, without taking them. */
  String rest() {
    return String.join(" ", words);
  }

  /** One digit for each channel. */
  String digits(int channels, char highest) {
    String word = next();
    require(word.length() == channels && word.chars().allMatch(c -> c >= '0' && c <= highest));
    return word;
  }

  /** A CPU time. Its three decimals also show that an undelimited frame is whole. */
  long millis() {
    return Long.parseLong(next(SECONDS).replace(".", ""));
  }
}
