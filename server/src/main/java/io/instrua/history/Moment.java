package io.instrua.history;

import java.time.InstantSource;
import java.util.function.LongSupplier;

/**
 * Both clocks at one moment, in {@link Ticks}.
 *
 * @param time by the system clock, which can be set
 * @param steady by the clock that only runs
 */
record Moment(long time, long steady) {
  /** A disagreement up to this is jitter; beyond it, the system clock was set. */
  static final long SMALLEST_STEP = 2 * Ticks.PER_SECOND;

  static Moment read(InstantSource clock, LongSupplier nanos) {
    while (true) {
      long before = nanos.getAsLong() / 100;
      long time = Ticks.of(clock.instant());
      // A pause between the two readings would look like a step.
      if (nanos.getAsLong() / 100 - before < SMALLEST_STEP / 4) {
        return new Moment(time, before);
      }
    }
  }

  /** How far the system clock was set forward since then; negative if back, 0 if not at all. */
  long stepSince(Moment earlier) {
    long step = (time - earlier.time) - (steady - earlier.steady);
    return Math.abs(step) > SMALLEST_STEP ? step : 0;
  }
}
