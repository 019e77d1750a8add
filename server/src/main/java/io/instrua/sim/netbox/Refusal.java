package io.instrua.sim.netbox;

/** A command that the unit does not carry out. The message is its RS-232C error line. */
final class Refusal extends RuntimeException {
  static final String INVALID_COMMAND = "100 InvalidCommand";
  static final String BAD_VALUE = "001 BadValue";
  static final String MISMATCH = "002 MismatchValue";
  static final String BAD_CHECKSUM = "003 BadChecksum";
  static final String INVALID_ADDRESS = "010 InvalidAddress";
  static final String INVALID_MASK = "011 InvalidMask";
  static final String NO_CHECKSUM = "020 NoneChecksum";
  static final String BAD_COUNT = "030 BadObjects";

  private static final long serialVersionUID = 1;

  Refusal(String error) {
    super("ERR " + error, null, false, false);
  }

  static void unless(boolean condition, String error) {
    if (!condition) {
      throw new Refusal(error);
    }
  }
}
