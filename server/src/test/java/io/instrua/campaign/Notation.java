package io.instrua.campaign;

/** How a value travels, which decides what one flipped bit can make of it unnoticed. */
enum Notation {
  /** Under a checksum, or as a word: every flip can be noticed. */
  GUARDED,
  DECIMAL,
  TENTHS,
  HEXADECIMAL,
  /** As text in replies, and as a binary number in events. */
  DECIMAL_OR_BINARY;

  /** Whether one flipped bit turns the first value into the second, and leaves it well formed. */
  boolean flipsInto(double had, double shown) {
    return switch (this) {
      case GUARDED -> false;
      case DECIMAL -> digitFlips(Long.toString((long) had), 10, shown);
      case TENTHS -> digitFlips("%02d".formatted(Math.round(had * 10)), 10, Math.round(shown * 10));
      case HEXADECIMAL -> digitFlips("%03X".formatted((long) had), 16, shown);
      case DECIMAL_OR_BINARY ->
          DECIMAL.flipsInto(had, shown) || Long.bitCount((long) had ^ (long) shown) == 1;
    };
  }

  private static boolean digitFlips(String text, int radix, double shown) {
    for (int place = 0; place < text.length(); place++) {
      for (int bit = 0; bit < 7; bit++) {
        char[] digits = text.toCharArray();
        digits[place] ^= (char) (1 << bit);
        if (Character.digit(digits[place], radix) >= 0
            && Long.parseLong(new String(digits), radix) == shown) {
          return true;
        }
      }
    }
    return false;
  }
}
