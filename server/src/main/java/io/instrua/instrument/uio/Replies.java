package io.instrua.instrument.uio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the unit's replies. Each method gives nothing for a text that is not its reply. */
final class Replies {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?[0-9]{1,9}|#H[0-9A-Fa-f]{1,7}|#Q[0-7]{1,10}|#B[01]{1,30}");
  private static final Pattern BLOCK_HEADER = Pattern.compile("#([1-9])([0-9]{1,9})");
  private static final Pattern IDENTITY = Pattern.compile("[ -~]{1,100}");

  /** The reply to {@code *IDN?}. */
  record Identity(String text, String model, String revision) {
    boolean handshake() {
      return model.contains("788A");
    }
  }

  /** Where the data of a definite-length binary block lie in a reply. */
  record Block(int start, int end) {}

  private Replies() {}

  static Optional<Identity> identity(String reply) {
    String[] fields = reply.replace(" ", "").split(",", -1);
    return IDENTITY.matcher(reply).matches() && fields.length == 4 && fields[1].contains("5144")
        ? Optional.of(new Identity(reply.strip(), fields[1], fields[3]))
        : Optional.empty();
  }

  /** One number in any radix. */
  static Optional<Integer> number(String reply, int min, int max) {
    String text = reply.strip();
    text = text.equals("LON") ? "1" : text.equals("LOFF") ? "0" : text;
    if (!NUMBER.matcher(text).matches()) {
      return Optional.empty();
    }
    int number =
        text.startsWith("#")
            ? Integer.parseInt(
                text.substring(2), text.charAt(1) == 'H' ? 16 : text.charAt(1) == 'Q' ? 8 : 2)
            : Integer.parseInt(text);
    return Optional.of(number).filter(n -> n >= min && n <= max);
  }

  static Optional<List<Integer>> numbers(String reply, int min, int max) {
    List<Integer> numbers = new ArrayList<>();
    for (String field : reply.split(",", -1)) {
      Optional<Integer> number = number(field, min, max);
      if (number.isEmpty()) {
        return Optional.empty();
      }
      numbers.add(number.get());
    }
    return Optional.of(numbers);
  }

  /** The indefinite-length form: 0, and then the values. */
  static Optional<List<Integer>> inputs(String reply, int max) {
    return numbers(reply, 0, max).filter(all -> all.get(0) == 0).map(Replies::withoutFirst);
  }

  /** Words of the memory: their count and then each, or a binary block with high bytes first. */
  static Optional<List<Integer>> words(String reply) {
    Optional<Block> block = block(reply);
    if (block.isEmpty()) {
      return numbers(reply, 0, 0xFFFF)
          .filter(all -> all.get(0) == all.size() - 1)
          .map(Replies::withoutFirst);
    }
    return block
        .filter(data -> data.end == reply.length() && (data.end - data.start) % 2 == 0)
        .map(
            data ->
                IntStream.iterate(data.start, at -> at < data.end, at -> at + 2)
                    .mapToObj(at -> reply.charAt(at) << 8 | reply.charAt(at + 1))
                    .toList());
  }

  /** The block that a text announces, if its header is complete and the memory could hold it. */
  static Optional<Block> block(CharSequence text) {
    Matcher header = BLOCK_HEADER.matcher(text);
    if (!header.lookingAt()) {
      return Optional.empty();
    }
    int digits = Integer.parseInt(header.group(1));
    if (header.group(2).length() < digits) {
      return Optional.empty();
    }
    int bytes = Integer.parseInt(header.group(2).substring(0, digits));
    return bytes > 2 * Memory.WORDS
        ? Optional.empty()
        : Optional.of(new Block(2 + digits, 2 + digits + bytes));
  }

  static <E extends Enum<E>> Optional<E> word(String reply, Class<E> words) {
    return Arrays.stream(words.getEnumConstants())
        .filter(word -> word.name().equals(reply.strip()))
        .findFirst();
  }

  private static List<Integer> withoutFirst(List<Integer> all) {
    return List.copyOf(all.subList(1, all.size()));
  }
}
