package io.instrua.instrument.netbox;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The I/O at one moment, from mix or from an event.
 *
 * @param cpuMillis that moment, counted from the unit's start
 * @param inputs a digit for each of DI1 to DI14
 * @param analogInputs from AI1 on; an event may have fewer than eight
 * @param detail null in SIMPLE and BINARY events
 */
record Snapshot(
    long cpuMillis, String inputs, List<Integer> analogInputs, @Nullable Detail detail) {
  static final int INPUTS = 14;
  static final int OUTPUTS = 8;
  static final int ANALOG_INPUTS = 8;
  static final int ANALOG_OUTPUTS = 2;
  static final int MAX_COUNT = 999_999_999;

  private static final Pattern LETTERS = Pattern.compile("[-a-z]+");
  private static final Pattern PUSHED_INTO_NO_MESSAGE = Pattern.compile("[0-9]{1,3}_NULL");

  /**
   * @param operators a letter for each of DO1 to DO8, AO1 and AO2; empty from mix
   * @param message null on RS-232C
   */
  record Detail(
      String held,
      List<Integer> counts,
      String outputs,
      List<Integer> analogOutputs,
      String operators,
      @Nullable String message) {}

  /** Reads the reply to mix. */
  static Snapshot ofMix(Words words, boolean hasMessage) {
    String inputs = words.digits(INPUTS, '1');
    String held = words.digits(INPUTS, '1');
    List<Integer> counts = words.integers(INPUTS, MAX_COUNT);
    String outputs = words.digits(OUTPUTS, '2');
    List<Integer> analogInputs = words.integers(ANALOG_INPUTS, 65_535);
    List<Integer> analogOutputs = words.integers(ANALOG_OUTPUTS, 255);
    String message = hasMessage ? words.message(1) : null;
    // A zero that turns into a blank splits a number, and pushes the last one into the message.
    Words.require(message == null || !PUSHED_INTO_NO_MESSAGE.matcher(message).matches());
    return new Snapshot(
        words.millis(),
        inputs,
        analogInputs,
        new Detail(held, counts, outputs, analogOutputs, "", message));
  }

  /** Reads a FULL event from its inputs to its CPU time, after which three words are left. */
  static Snapshot ofFullEvent(Words words) {
    String inputs = words.digits(INPUTS, '1');
    String held = words.digits(INPUTS, '1');
    List<Integer> counts = words.integers(INPUTS, MAX_COUNT);
    String outputs = words.digits(OUTPUTS, '2');
    String operators = words.next(LETTERS);
    List<Integer> analogInputs = words.integers(ANALOG_INPUTS, 65_535);
    List<Integer> analogOutputs = words.integers(ANALOG_OUTPUTS, 255);
    String analogOperators = words.next(LETTERS);
    Words.require(operators.length() == OUTPUTS && analogOperators.length() == ANALOG_OUTPUTS);
    String message = words.next();
    // A reserved field of any length, and how the unit started.
    words.take(words.left() - 4);
    return new Snapshot(
        words.millis(),
        inputs,
        analogInputs,
        new Detail(held, counts, outputs, analogOutputs, operators + analogOperators, message));
  }

  Snapshot withInputs(String known) {
    return new Snapshot(cpuMillis, known, analogInputs, detail);
  }
}
