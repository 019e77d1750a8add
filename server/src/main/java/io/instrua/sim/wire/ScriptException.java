package io.instrua.sim.wire;

/** A mistake in a script. The message is the remedy; the caller adds the file's name and line. */
public final class ScriptException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int line;

  ScriptException(int line, String remedy) {
    super(remedy);
    this.line = line;
  }

  /** Counted from 1. */
  public int line() {
    return line;
  }
}
