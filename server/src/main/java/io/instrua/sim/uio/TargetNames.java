package io.instrua.sim.uio;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of bits, bytes and words, which differ between the modes and between commands. */
final class TargetNames {
  private static final Pattern NAME = Pattern.compile("(BIT|BYTE|WORD|TD|LD)(\\d{1,2})");
  private static final int INPUT_BITS_788A = 13;

  private final boolean is788a;

  TargetNames(UioOptions options) {
    is788a = options.is788a();
  }

  Target input(String name) {
    Matcher parts = split(name, "BIT|BYTE|WORD|TD");
    return is788a ? input788a(parts) : in5144(parts);
  }

  Target output(String name) {
    return is788a
        ? output788a(split(name, "BIT|BYTE|WORD|LD"))
        : in5144(split(name, "BIT|BYTE|WORD"));
  }

  /** PLAY also takes the LD names, and names without a number. */
  Target play(String name) {
    String full =
        switch (name) {
          case "BIT" -> is788a ? "BIT0" : "BIT00";
          case "BYTE", "LD" -> "BYTE0";
          case "WORD" -> "WORD0";
          default -> name;
        };
    Matcher parts = split(full, "BIT|BYTE|WORD|LD");
    return is788a ? output788a(parts) : in5144(parts);
  }

  private static Matcher split(String name, String prefixes) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches() || !parts.group(1).matches(prefixes)) {
      throw Refusal.syntax("not a target of this command");
    }
    return parts;
  }

  private static Target in5144(Matcher parts) {
    int number = Integer.parseInt(parts.group(2));
    boolean isBit = !parts.group(1).matches("BYTE|WORD");
    if (parts.group(2).length() != (isBit ? 2 : 1)) {
      throw Refusal.syntax("a bit has two digits, a byte or a word one");
    }
    return switch (parts.group(1)) {
      case "BYTE" -> Target.port(number);
      case "WORD" -> Target.word(number);
      case "BIT" -> Target.bit(number / 10, number % 10);
      default -> Target.bit(number / 10 - 1, number % 10 - 1);
    };
  }

  private static Target input788a(Matcher parts) {
    int number = Integer.parseInt(parts.group(2));
    Target named =
        parts.group(1).equals("BIT") ? Target.bit(number / 8, number % 8) : in5144(parts);
    if (named.firstLine() >= INPUT_BITS_788A) {
      throw Refusal.execution("788A mode has 13 input bits");
    }
    int width = Math.min(named.width(), INPUT_BITS_788A - named.firstLine());
    return new Target(named.kind(), named.firstLine(), width);
  }

  private static Target output788a(Matcher parts) {
    int number = Integer.parseInt(parts.group(2));
    if (parts.group().equals("BYTE0")) {
      return Target.port(Handshake.OUTPUT_PORT);
    }
    return switch (parts.group(1)) {
      case "BIT" -> Target.bit(Handshake.OUTPUT_PORT, number);
      case "LD" -> Target.bit(Handshake.OUTPUT_PORT, number - 1);
      default -> throw Refusal.execution("788A mode has one output byte");
    };
  }
}
