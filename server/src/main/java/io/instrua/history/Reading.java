package io.instrua.history;

import io.instrua.model.Status;
import org.jspecify.annotations.Nullable;

/** A sample with its time in {@link Ticks}. It holds until the next one. */
record Reading(long time, Status status, @Nullable Object value) {
  static Reading bad(long time, Status status) {
    return new Reading(time, status, null);
  }

  Reading at(long otherTime) {
    return new Reading(otherTime, status, value);
  }

  /** The value as a number, where it is Good and is one. A Boolean is 0 or 1. */
  double number() {
    if (status.isGood() && value instanceof Boolean on) {
      return on ? 1 : 0;
    }
    return status.isGood() && value instanceof Number number ? number.doubleValue() : Double.NaN;
  }
}
