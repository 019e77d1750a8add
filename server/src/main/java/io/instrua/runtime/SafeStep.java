package io.instrua.runtime;

import io.instrua.model.Point;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * One thing that a tripped failsafe sends.
 *
 * @param readsBack whether the instrument shows the state that the operation is for
 * @param lag how long after a confirmed operation the instrument may still show the old state
 */
public record SafeStep(Operation operation, Predicate<Readings> readsBack, Duration lag) {
  private static final Duration USUAL_LAG = Duration.ofMillis(250);

  /** What the instrument shows. */
  public interface Readings {
    /** Empty unless the value is Good. */
    <T> Optional<T> of(Point<T> point);
  }

  public SafeStep(Operation operation, Predicate<Readings> readsBack) {
    this(operation, readsBack, USUAL_LAG);
  }

  /** A write that reads back in its own point. */
  public static SafeStep of(Operation.Write write) {
    return new SafeStep(
        write, shown -> shown.of(write.target()).filter(write.value()::equals).isPresent());
  }
}
