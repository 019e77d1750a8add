package io.instrua.config;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Helps with a word that is not one of those allowed. */
public final class Spelling {
  private static final int MOST_LISTED = 24;
  private static final int LONGEST_QUOTE = 80;

  private Spelling() {}

  /** A sentence that offers the nearest choice, or lists the choices if none is near. */
  public static String remedy(String word, Collection<String> choices) {
    String typed = word.substring(0, Math.min(word.length(), LONGEST_QUOTE));
    Optional<String> nearest =
        choices.stream().min(Comparator.comparingInt(choice -> distance(typed, choice)));
    if (nearest.isEmpty()) {
      return "There is none to choose from.";
    }
    boolean near = distance(typed, nearest.get()) <= Math.max(2, typed.length() / 3);
    return near || choices.size() > MOST_LISTED
        ? "Did you mean '" + nearest.get() + "'?"
        : "Use one of: " + String.join(", ", choices) + ".";
  }

  /** A user's text in quotes, cut short and on one line. */
  public static String quote(String text) {
    return "'" + oneLine(cut(text, LONGEST_QUOTE)) + "'";
  }

  static String cut(String text, int longest) {
    return text.length() > longest ? text.substring(0, longest) + "..." : text;
  }

  /** With nothing that breaks a line or steers a terminal. */
  public static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }

  private static int distance(String one, String other) {
    return LevenshteinDistance.getDefaultInstance().apply(plain(one), plain(other));
  }

  /** A Japanese keyboard's full-width letters count as the ASCII ones. */
  private static String plain(String word) {
    return Normalizer.normalize(word, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
  }
}
