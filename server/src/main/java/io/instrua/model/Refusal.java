package io.instrua.model;

/** A write or call that was not carried out, with the reason in words that an operator can use. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1;

  private final Status status;
  private final String reason;

  public Refusal(Status status, String reason) {
    super(reason, null, false, false);
    this.status = status;
    this.reason = reason;
  }

  public Status status() {
    return status;
  }

  @Override
  public String getMessage() {
    return reason;
  }
}
