package io.instrua.sim.uio;

/** A command that the unit does not carry out. It gets no reply, only an error bit. */
final class Refusal extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final int bit;

  private Refusal(int bit, String message) {
    super(message);
    this.bit = bit;
  }

  /** The command is unknown or breaks the format. */
  static Refusal syntax(String reason) {
    return new Refusal(Status.CME, "CME: " + reason);
  }

  /** A parameter is out of range, or the unit's state forbids the command. */
  static Refusal execution(String reason) {
    return new Refusal(Status.EXE, "EXE: " + reason);
  }

  int bit() {
    return bit;
  }
}
