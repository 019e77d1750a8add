package io.instrua.instrument.netbox;

import io.instrua.link.Ticker;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Follows the unit's CPU time, and notices each restart once, by a poll or by an RST event. */
final class UnitClock {
  /** How far the unit's clock may run fast or slow, as a factor. */
  private static final double DRIFT = 1.02;

  private static final long SLACK_MILLIS = 1000;

  /** The unit read its clock somewhere between our two times. */
  private record Reading(long cpuMillis, long sentAt, long receivedAt) {}

  private final Ticker ticker;
  private @Nullable Reading last;
  private @Nullable Long signalledAt;
  private boolean signalIsOwed;
  private boolean everRestarted;

  UnitClock(Ticker ticker) {
    this.ticker = ticker;
  }

  /** Whether the CPU time in a reply to a request sent at this time shows a restart. */
  boolean hasRestarted(long cpuMillis, long sentAt) {
    // After an outage the time may be higher than before, and still less than the outage lasted.
    return last != null
        && (cpuMillis < last.cpuMillis
            || cpuMillis * DRIFT + SLACK_MILLIS
                < Duration.ofNanos(sentAt - last.receivedAt).toMillis());
  }

  /** Takes a poll's CPU time. Returns whether it shows a restart that no event has told of. */
  boolean polled(long cpuMillis, long sentAt) {
    boolean restarted = hasRestarted(cpuMillis, sentAt);
    boolean news = restarted && signalledAt == null;
    everRestarted |= restarted;
    signalIsOwed |= news;
    if (signalledAt != null && sentAt - signalledAt > 0) {
      signalledAt = null;
    }
    last = new Reading(cpuMillis, sentAt, ticker.nanos());
    return news;
  }

  /** Takes a new event. Returns whether it tells of a restart that no poll has shown. */
  boolean signalled(boolean isRestart) {
    boolean news = isRestart && !signalIsOwed;
    signalIsOwed = false;
    if (news) {
      signalledAt = ticker.nanos();
    }
    return news;
  }

  boolean isFromBeforeRestart(long cpuMillis) {
    return everRestarted && isAhead(cpuMillis);
  }

  /** Whether the unit's clock cannot have got this far since the last poll. */
  boolean isAhead(long cpuMillis) {
    return last != null
        && cpuMillis - last.cpuMillis
            > Duration.ofNanos(ticker.nanos() - last.sentAt).toMillis() * DRIFT + SLACK_MILLIS;
  }
}
