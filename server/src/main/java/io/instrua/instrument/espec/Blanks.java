package io.instrua.instrument.espec;

import java.util.regex.Pattern;

/** Chambers differ in where they put blanks in a reply, but none puts one inside a number. */
public final class Blanks {
  private static final Pattern INSIDE_A_NUMBER = Pattern.compile("[0-9] +[0-9.:]");

  private Blanks() {}

  /**
   * One flipped bit turns a zero into a blank, and {@code 7 .5} must not pass for 7.5. Such a reply
   * keeps its blanks, so that it fits no shape.
   */
  public static String dropFrom(String reply) {
    boolean damaged = INSIDE_A_NUMBER.matcher(reply).find() || endsOneNumber(reply);
    return damaged ? reply : reply.replace(" ", "");
  }

  /** A chamber that puts blanks before its commas would not do so before one alone. */
  private static boolean endsOneNumber(String reply) {
    int blank = reply.indexOf(" ,");
    return blank > 0
        && Character.isDigit(reply.charAt(blank - 1))
        && blank == reply.lastIndexOf(" ,")
        && reply.indexOf(',') != reply.lastIndexOf(',');
  }
}
