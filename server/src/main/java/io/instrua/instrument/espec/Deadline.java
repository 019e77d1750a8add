package io.instrua.instrument.espec;

import io.instrua.link.Ticker;
import java.time.Duration;

/** The end of the time in which a chamber's reports may lag behind a setting. */
final class Deadline {
  private final Ticker ticker;
  private long end;

  Deadline(Ticker ticker) {
    this.ticker = ticker;
    this.end = ticker.nanos();
  }

  void start() {
    end = ticker.nanos() + Chamber.REPORT_LAG.toNanos();
  }

  boolean isPending() {
    return !left().isZero();
  }

  Duration left() {
    return Duration.ofNanos(Math.max(0, end - ticker.nanos()));
  }
}
