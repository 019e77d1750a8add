package io.instrua.sim.uio;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** What follows a command's header. */
record Parameters(List<String> words) {
  private static final Pattern BLOCK_OR_STRING = Pattern.compile("[^,]*, *(?=#\\d|['\"])");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)(E[+-]?\\d{1,3})?");
  private static final Pattern RADIX = Pattern.compile("#H[0-9A-F]+|#Q[0-7]+|#B[01]+");
  private static final int MAX_NUMBER_LENGTH = 64;

  /** Splits at commas. A block or a string comes second and last, and is kept whole. */
  static Parameters of(String text) {
    var start = BLOCK_OR_STRING.matcher(text);
    if (start.lookingAt()) {
      String first = text.substring(0, text.indexOf(','));
      return new Parameters(List.of(withoutSpaces(first), text.substring(start.end())));
    }
    return new Parameters(
        withoutSpaces(text).isEmpty()
            ? List.of()
            : Arrays.stream(text.split(",", -1)).map(Parameters::withoutSpaces).toList());
  }

  int count() {
    return words.size();
  }

  String word(int index) {
    return words.get(index);
  }

  /** A number in any radix, rounded to a whole one. */
  int number(int index, int min, int max) {
    BigInteger value = parse(word(index));
    if (value.bitLength() >= Integer.SIZE || value.intValue() < min || value.intValue() > max) {
      throw Refusal.execution(word(index) + " is not from " + min + " to " + max);
    }
    return value.intValue();
  }

  /** A value to output: a number, or for a bit also LON or LOFF. */
  int value(int index, Target target) {
    if (target.kind() == Target.Kind.BIT && word(index).matches("LON|LOFF")) {
      return word(index).equals("LON") ? 1 : 0;
    }
    return number(index, 0, target.maxValue());
  }

  /** A format that is decimal when left out. */
  DataFormat format(int index) {
    return index < count() ? DataFormat.named(word(index)) : DataFormat.DECIMAL;
  }

  private static BigInteger parse(String word) {
    if (word.length() <= MAX_NUMBER_LENGTH && DECIMAL.matcher(word).matches()) {
      return new BigDecimal(word).setScale(0, RoundingMode.HALF_UP).toBigInteger();
    }
    if (word.length() <= MAX_NUMBER_LENGTH && RADIX.matcher(word).matches()) {
      int radix = word.startsWith("#H") ? 16 : word.startsWith("#Q") ? 8 : 2;
      return new BigInteger(word.substring(2), radix);
    }
    throw Refusal.syntax("not a number");
  }

  /** Unlike {@link String#strip}, leaves a stray CR in place to be refused. */
  private static String withoutSpaces(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && text.charAt(start) == ' ') {
      start++;
    }
    while (start < end && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(start, end);
  }
}
