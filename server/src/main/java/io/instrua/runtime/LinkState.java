package io.instrua.runtime;

import io.instrua.link.Ticker;
import io.instrua.model.Status;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether an instrument answers, when to try it again, and the tags that say so. */
final class LinkState {
  private static final Logger LOG = LoggerFactory.getLogger(LinkState.class);
  private static final long FIRST_RETRY = Duration.ofMillis(100).toNanos();
  private static final long SLOWEST_RETRY = Duration.ofSeconds(1).toNanos();

  /** A link that breaks sooner than this keeps its back-off, so that it cannot flap quickly. */
  private static final long STABLE = Duration.ofSeconds(5).toNanos();

  private static final long REPEAT_IN_LOG = Duration.ofHours(1).toNanos();

  private final Instrument instrument;
  private final CommandQueue queue;
  private final Ticker ticker;
  private DeviceHealth health = DeviceHealth.NORMAL;
  private boolean up;
  private boolean wasUp;
  private long upSince;
  private long retryAt;
  private long backOff = FIRST_RETRY;
  private String logged = "";
  private long loggedAt;
  private volatile long reconnects;

  LinkState(Instrument instrument, CommandQueue queue) {
    this.instrument = instrument;
    this.queue = queue;
    this.ticker = instrument.environment().ticker();
    this.retryAt = ticker.nanos();
  }

  boolean isUp() {
    return up;
  }

  long retryIn() {
    return retryAt - ticker.nanos();
  }

  long reconnects() {
    return reconnects;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the instrument's thread counts.
  void established() {
    reconnects += wasUp ? 1 : 0;
    up = true;
    wasUp = true;
    upSince = ticker.nanos();
    logged = "";
    queue.open();
    instrument.set(Common.DEVICE_HEALTH, health);
    instrument.set(Common.LOST, false);
    instrument.set(Common.CONNECTED, true);
    LOG.info("{}: connected on {}", instrument.name(), instrument.plan().line());
  }

  /** Also after each failed try: what arrived unasked since the last is not kept fresh either. */
  void lost(String reason) {
    long now = ticker.nanos();
    backOff = up && now - upSince > STABLE ? FIRST_RETRY : backOff;
    retryAt = now + backOff;
    backOff = Math.min(2 * backOff, SLOWEST_RETRY);
    // Tries differ in their details, such as a frame id. The log needs only the first.
    if (up || logged.isEmpty() || now - loggedAt > REPEAT_IN_LOG) {
      report(reason);
    } else {
      instrument.set(Common.LAST_ERROR, reason);
    }
    up = false;
    showLost("Not sent, the link is down: " + reason);
  }

  /** Tells clients of the loss. It touches none of this object's state, so any thread may call. */
  void showLost(String refusal) {
    withdraw(refusal);
    instrument.set(Common.DEVICE_HEALTH, DeviceHealth.FAILURE);
    instrument.set(Common.LOST, true);
  }

  /** The server lets go of the instrument, which is no fault. */
  void stopped() {
    up = false;
    withdraw("Not sent: the server is stopping");
  }

  void setHealth(DeviceHealth reported) {
    health = reported;
    if (up) {
      instrument.set(Common.DEVICE_HEALTH, reported);
    }
  }

  void report(String problem) {
    instrument.set(Common.LAST_ERROR, problem);
    long now = ticker.nanos();
    if (!problem.equals(logged) || now - loggedAt > REPEAT_IN_LOG) {
      logged = problem;
      loggedAt = now;
      LOG.warn("{}: {}", instrument.name(), problem);
    }
  }

  private void withdraw(String refusal) {
    Instant now = ticker.now();
    instrument.cells().forEach(cell -> cell.markStale(now));
    queue.close(Outcome.failed(Status.BAD_NO_COMMUNICATION, refusal));
    instrument.set(Common.CONNECTED, false);
  }
}
