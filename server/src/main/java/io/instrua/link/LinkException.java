package io.instrua.link;

/** An exchange that brought no usable reply. The message is for users. */
public final class LinkException extends Exception {
  private static final long serialVersionUID = 1;

  /** How it failed. */
  public enum Kind {
    /** The line cannot be opened, broke, or is being closed. */
    DOWN,
    /** Nothing came. */
    SILENT,
    /** Something came, but not the reply. */
    GARBLED
  }

  private final Kind kind;
  private final String reason;

  public LinkException(Kind kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
    this.reason = reason;
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
