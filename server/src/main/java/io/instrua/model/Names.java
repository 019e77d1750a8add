package io.instrua.model;

import java.util.Locale;
import java.util.regex.Pattern;

/** The rules for names, which become parts of NodeIds. */
public final class Names {
  private static final Pattern PATH =
      Pattern.compile("[A-Za-z][A-Za-z0-9]*(\\.[A-Za-z][A-Za-z0-9]*)*");

  private Names() {}

  /** The path without its last name; empty for a child of the instrument itself. */
  public static String parentOf(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('.')));
  }

  public static String lastOf(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  static void requirePath(String path) {
    if (!PATH.matcher(path).matches()) {
      throw new IllegalArgumentException("Not a path of ASCII names: " + path);
    }
  }

  static String pascalCase(String constant) {
    var result = new StringBuilder();
    for (String word : constant.split("_")) {
      result.append(word.charAt(0)).append(word.substring(1).toLowerCase(Locale.ROOT));
    }
    return result.toString();
  }
}
