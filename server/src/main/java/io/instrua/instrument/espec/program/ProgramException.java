package io.instrua.instrument.espec.program;

import io.instrua.config.InputException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;

/** A mistake in a program's CSV text, with its place. */
final class ProgramException extends Exception {
  private static final long serialVersionUID = 1;

  private final Status status;
  private final int line;
  private final String problem;

  ProgramException(Status status, int line, String problem) {
    super("Line " + line + ": " + problem, null, false, false);
    this.status = status;
    this.line = line;
    this.problem = problem;
  }

  static ProgramException invalid(int line, String problem) {
    return new ProgramException(Status.BAD_INVALID_ARGUMENT, line, problem);
  }

  InputException in(String file) {
    return InputException.at(file, line, problem);
  }

  Refusal refusal() {
    return new Refusal(status, "Line " + line + ": " + problem);
  }
}
