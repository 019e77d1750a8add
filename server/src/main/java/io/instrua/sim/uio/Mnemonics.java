package io.instrua.sim.uio;

import java.util.Locale;
import java.util.regex.Pattern;

/** Reads the manual's notation, in which lower case and brackets mark what may be left out. */
final class Mnemonics {
  private static final Pattern OPTIONAL_LETTERS = Pattern.compile("[a-z]+");

  private Mnemonics() {}

  /** Matches the short and the long form, in capitals only. */
  static Pattern pattern(String notation) {
    String regex =
        notation.replace("*", "\\*").replace("?", "\\?").replace("[", "(?:").replace("]", ")?");
    return Pattern.compile(
        OPTIONAL_LETTERS
            .matcher(regex)
            .replaceAll(letters -> "(?:" + letters.group().toUpperCase(Locale.ROOT) + ")?"));
  }

  static String longForm(String notation) {
    return notation.replace("[", "").replace("]", "").toUpperCase(Locale.ROOT);
  }
}
