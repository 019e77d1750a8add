package io.instrua.instrument.espec.program;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;

/**
 * The name of a column or a setting, apart from its unit: {@code Temperature (°C)}.
 *
 * @param word its letters and digits, in lower case
 * @param unit in the form of {@link #unitOf}; empty if it names none
 */
record Heading(String word, String unit) {
  /** Longer text is a title, and is not worth matching. */
  private static final int LONGEST = 80;

  /** The few spellings of columns and settings, each as its word. */
  private static final Map<String, String> WORDS = new ConcurrentHashMap<>();

  private static final Pattern NOT_IN_WORDS = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(.+?)(?:[(\\[/](.*?)[)\\]]?|(?:[ _,]+in)?(?:[ _,]+|(?=[°%]))"
              + "((?:°|deg|degrees)? ?[cfk]|celsius|fahrenheit|kelvin|% ?(?:rh)?|rh"
              + "|h+:mm(?::ss)?|mm:ss|h|hrs?|hours|mins?|minutes|s|sec|seconds))[ :*]*");

  /** Something that a heading can name. */
  interface Known {
    /** The first is the one that is written. */
    List<String> spellings();

    default String label() {
      return spellings().get(0);
    }
  }

  static Heading of(String text) {
    if (text.length() > LONGEST) {
      return new Heading("", "");
    }
    String lower = lower(text);
    Matcher parts = WITH_UNIT.matcher(lower);
    if (!parts.matches()) {
      return new Heading(squeeze(lower), "");
    }
    String unit = parts.group(2) != null ? parts.group(2) : parts.group(3);
    return new Heading(squeeze(parts.group(1)), unitOf(unit));
  }

  /** A unit in lower case, with no brackets, spaces or degree sign. */
  static String unitOf(String text) {
    return lower(text).replaceAll("^[(\\[]?in |[\\s()\\[\\].°\\u030A]|deg(rees?)?|o(?=[cf]$)", "");
  }

  /** Also undoes what a Turkish spreadsheet does to the letter i when it changes case. */
  static String lower(String text) {
    return text.replace('İ', 'i').replace('ı', 'i').toLowerCase(Locale.ROOT);
  }

  <T extends Known> Optional<T> among(T[] choices) {
    return within(0, choices);
  }

  /** What it may be a misspelling of. */
  <T extends Known> Optional<T> near(T[] choices) {
    return within(word.length() < 4 ? 0 : word.length() < 7 ? 1 : 2, choices);
  }

  private <T extends Known> Optional<T> within(int edits, T[] choices) {
    var distance = new LevenshteinDistance(edits);
    return Arrays.stream(choices)
        .filter(
            choice ->
                choice.spellings().stream()
                    .map(spelling -> WORDS.computeIfAbsent(spelling, s -> squeeze(lower(s))))
                    .anyMatch(known -> distance.apply(word, known) >= 0))
        .findFirst();
  }

  private static String squeeze(String text) {
    return NOT_IN_WORDS.matcher(text).replaceAll("");
  }
}
