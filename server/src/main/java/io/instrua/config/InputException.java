package io.instrua.config;

/** A user's mistake. The message says where it is and how to mend it, and is all that is shown. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String explanation;

  public InputException(String explanation) {
    super(explanation);
    this.explanation = explanation;
  }

  public static InputException at(String file, int line, String problem) {
    return new InputException(file + ":" + line + ": " + Spelling.oneLine(problem));
  }

  @Override
  public String getMessage() {
    return explanation;
  }
}
