package io.instrua.history;

import java.time.Duration;
import java.time.Instant;

/** Times as the file holds them: units of 100 ns, as in OPC UA, counted from 1970. */
final class Ticks {
  static final long PER_SECOND = 10_000_000;

  /** Past the year 9999. Times beyond it are clipped, so that no difference overflows. */
  static final long FAR = 260_000_000_000L * PER_SECOND;

  private static final long FAR_SECONDS = FAR / PER_SECOND;

  private Ticks() {}

  static long of(Instant time) {
    return of(time.getEpochSecond(), time.getNano());
  }

  static long of(Duration duration) {
    return of(duration.toSeconds(), duration.toNanosPart());
  }

  private static long of(long seconds, int nanos) {
    return Math.abs(seconds) >= FAR_SECONDS
        ? Long.signum(seconds) * FAR
        : seconds * PER_SECOND + nanos / 100;
  }

  static Instant toInstant(long ticks) {
    return Instant.ofEpochSecond(
        Math.floorDiv(ticks, PER_SECOND), Math.floorMod(ticks, PER_SECOND) * 100);
  }
}
