package io.instrua.model;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A point's value with its quality.
 *
 * @param value null exactly when the status is Bad
 * @param time when the value arrived, or when its quality changed
 */
public record Sample<T>(@Nullable T value, Status status, Instant time) {
  public Sample {
    if (status.isBad() != (value == null)) {
      throw new IllegalArgumentException(status.label() + " does not fit the value " + value);
    }
  }

  public static <T> Sample<T> good(T value, Instant time) {
    return new Sample<>(value, Status.GOOD, time);
  }

  public static <T> Sample<T> bad(Status status, Instant time) {
    return new Sample<>(null, status, time);
  }

  /** Whether the value or the status differs; the time does not count. */
  public boolean differsFrom(Sample<?> other) {
    return status != other.status || !Objects.equals(value, other.value);
  }
}
