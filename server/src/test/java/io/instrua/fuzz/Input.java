package io.instrua.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;

/** The few bytes that give a fuzzer's input its structure. Text has one character for each byte. */
final class Input {
  /** Ends a record. */
  static final String RECORD = "\u001E";

  /** Parts a request from its reply. */
  static final String REPLY = "\u001F";

  /** In a reply, the request's first word: NetBOX replies repeat it. */
  static final String FIRST_WORD = "\u001D";

  /** Text between two of these is repeated, so a short input reaches deep stacks and limits. */
  static final String STRETCH = "\u001C";

  private static final int STRETCHED_LENGTH = 30_000;
  private static final int MOST_STRETCHES = 4;

  private Input() {}

  static String stretched(byte[] input) {
    String[] parts = new String(input, ISO_8859_1).split(STRETCH, 2 * MOST_STRETCHES + 1);
    for (int i = 1; i < parts.length - 1; i += 2) {
      parts[i] = parts[i].repeat(Math.max(1, STRETCHED_LENGTH / Math.max(1, parts[i].length())));
    }
    return String.join("", parts);
  }

  static byte[] file(byte[] input) {
    return bytes(stretched(input));
  }

  static List<String> records(String text) {
    return List.of(text.split(RECORD, -1));
  }

  static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
