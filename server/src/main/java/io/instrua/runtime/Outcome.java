package io.instrua.runtime;

import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;

/**
 * How a write or a call ended.
 *
 * @param message why it failed; empty if it did not
 */
public record Outcome(Status status, String message, Values results) {
  public static final Outcome DONE = done(Values.NONE);

  public static Outcome done(Values results) {
    return new Outcome(Status.GOOD, "", results);
  }

  public static Outcome failed(Status status, String message) {
    return new Outcome(status, message, Values.NONE);
  }

  public static Outcome of(Refusal refusal) {
    return failed(refusal.status(), refusal.getMessage());
  }
}
