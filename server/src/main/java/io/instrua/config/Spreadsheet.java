package io.instrua.config;

import java.util.regex.Pattern;

/** Keeps text from being run when a CSV file is opened in a spreadsheet. */
public final class Spreadsheet {
  /** Where a spreadsheet would see a formula begin, also if it splits cells at ';' or a tab. */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\"]*[=+\\-@])");

  private Spreadsheet() {}

  /** The text, with an apostrophe before anything that could pass for a formula. */
  public static String text(String text) {
    return FORMULA.matcher(text).replaceAll("$1'");
  }
}
