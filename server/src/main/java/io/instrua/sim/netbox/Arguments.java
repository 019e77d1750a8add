package io.instrua.sim.netbox;

import java.util.List;
import java.util.regex.Pattern;

/** The words after a command. Each reader throws a {@link Refusal} for a word that does not fit. */
record Arguments(List<String> words) {
  static final long MAX_UNSIGNED = 0xFFFF_FFFFL;

  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,10}");
  private static final Pattern TEXT = Pattern.compile("[A-Za-z0-9*._/|!:@#$^()\\[\\]{}-]+");
  private static final Pattern MESSAGE = Pattern.compile("[!-}&&[^,\\\\]]{1,40}");

  /** Splits at single spaces, so that a doubled space leaves an empty word that nothing accepts. */
  static Arguments of(String text) {
    return new Arguments(List.of(text.replaceFirst(" +\\z", "").split(" ", -1)));
  }

  Arguments from(int index) {
    return new Arguments(words.subList(index, words.size()));
  }

  int size() {
    return words.size();
  }

  boolean isEmpty() {
    return words.isEmpty();
  }

  Arguments expect(int count) {
    Refusal.unless(words.size() == count, Refusal.BAD_COUNT);
    return this;
  }

  String word(int index) {
    Refusal.unless(index < words.size(), Refusal.BAD_COUNT);
    return words.get(index);
  }

  String matching(int index, String regex) {
    Refusal.unless(word(index).matches(regex), Refusal.BAD_VALUE);
    return word(index);
  }

  long wide(int index, long min, long max) {
    Refusal.unless(NUMBER.matcher(word(index)).matches(), Refusal.BAD_VALUE);
    long value = Long.parseLong(word(index));
    Refusal.unless(value >= min && value <= max, Refusal.BAD_VALUE);
    return value;
  }

  int number(int index, int min, int max) {
    return (int) wide(index, min, max);
  }

  /** A number, or {@code kept} where the word is -1. */
  int numberOr(int kept, int index, int min, int max) {
    return word(index).equals("-1") ? kept : number(index, min, max);
  }

  /** One of {@code symbols} for each channel. */
  String mask(int index, int channels, String symbols) {
    String mask = word(index);
    Refusal.unless(
        mask.length() == channels && mask.chars().allMatch(symbol -> symbols.indexOf(symbol) >= 0),
        Refusal.INVALID_MASK);
    return mask;
  }

  /** A name or password, cut to length as the unit cuts it. */
  String text(int index, int length) {
    String text = word(index);
    Refusal.unless(TEXT.matcher(text).matches(), Refusal.BAD_VALUE);
    return text.substring(0, Math.min(length, text.length()));
  }

  String message(int index) {
    Refusal.unless(MESSAGE.matcher(word(index)).matches(), Refusal.BAD_VALUE);
    return word(index);
  }

  /** What a stored text becomes when {@code word} is written to it. Empty is spelt NULL. */
  static String overwrite(String stored, String word) {
    return switch (word) {
      case "NULL" -> stored;
      case "NULLCLEAR" -> "NULL";
      default -> word;
    };
  }
}
