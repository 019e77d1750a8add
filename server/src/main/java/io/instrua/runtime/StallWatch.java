package io.instrua.runtime;

import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices when an instrument's thread is stuck, for example on a dead disk or in a serial driver.
 * That thread is the one that marks values stale, so someone else must do it for it.
 */
final class StallWatch {
  private static final Logger LOG = LoggerFactory.getLogger(StallWatch.class);
  private static final Duration LOOK_EVERY = Duration.ofSeconds(2);

  /** Looks are counted, not time, so that a pause of the whole machine is no stall. */
  private static final int LOOKS = 5;

  private static final String REASON = "The server's thread for this instrument was stuck for 10 s";

  private final Instrument instrument;
  private final LinkState link;
  private volatile boolean stopped;
  private long lastWaits;
  private int looksWithoutProgress;

  StallWatch(Instrument instrument, LinkState link) {
    this.instrument = instrument;
    this.link = link;
  }

  /** Watches until the result is run. */
  Runnable start() {
    instrument.environment().timers().after(LOOK_EVERY, this::look);
    return () -> stopped = true;
  }

  private void look() {
    if (stopped) {
      return;
    }
    long waits = instrument.port().waits();
    looksWithoutProgress = waits == lastWaits ? looksWithoutProgress + 1 : 0;
    lastWaits = waits;
    boolean connected = Boolean.TRUE.equals(instrument.cell(Common.CONNECTED).sample().value());
    if (looksWithoutProgress >= LOOKS && connected) {
      giveUp();
    }
    instrument.environment().timers().after(LOOK_EVERY, this::look);
  }

  private void giveUp() {
    LOG.error("{}: {}", instrument.name(), REASON);
    // If the thread comes back, it finds a lost link and reads everything anew.
    instrument.port().lineLost(REASON);
    instrument.set(Common.LAST_ERROR, REASON);
    link.showLost("Not sent: " + REASON);
  }
}
