package io.instrua.runtime;

import io.instrua.link.Arrival;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The cache of one point: its latest sample, and who wants to hear of the next. */
public final class Cell<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Cell.class);

  /** Called with the cell locked, on the thread that sets it. It must not block. */
  public interface Listener {
    /**
     * @param changed false if only the time is new
     */
    void sampled(Sample<?> sample, boolean changed);
  }

  private final Point<T> point;
  private volatile Sample<T> sample;
  private volatile boolean writable;
  private final Set<Listener> listeners = new LinkedHashSet<>(2);

  /** A copy, as a listener may leave while it is told. Made on demand: thousands come at once. */
  private @Nullable List<Listener> audience;

  /** When the driver last published it, by the clock that is never set. */
  private long confirmedAt;

  Cell(Point<T> point, Arrival start) {
    this.confirmedAt = start.nanos();
    this.point = point;
    this.writable = point.writeRole() != null;
    T initial = point.initial();
    this.sample =
        initial == null
            ? Sample.bad(Status.BAD_WAITING_FOR_INITIAL_DATA, start.time())
            : Sample.good(initial, start.time());
  }

  public Point<T> point() {
    return point;
  }

  public Sample<T> sample() {
    return sample;
  }

  /** False also for an output of the type that is an input on this unit. */
  public boolean isWritable() {
    return writable;
  }

  /** Gives the listener the present sample, and then every later one, with none missed. */
  public synchronized void listen(Listener listener) {
    listeners.add(listener);
    audience = null;
    listener.sampled(sample, true);
  }

  public synchronized void unlisten(Listener listener) {
    listeners.remove(listener);
    audience = null;
  }

  /** For the point's owner alone: its driver, or the feature that declared it. */
  public synchronized void set(Sample<T> next) {
    boolean changed = next.differsFrom(sample);
    sample = next;
    if (audience == null) {
      audience = List.copyOf(listeners);
    }
    for (Listener listener : audience) {
      try {
        listener.sampled(next, changed);
      } catch (RuntimeException e) {
        LOG.error("A listener to {} failed", point.path(), e);
      }
    }
  }

  synchronized void confirm(Sample<T> next, long nanos) {
    confirmedAt = nanos;
    set(next);
  }

  void setWritable(boolean canBeWritten) {
    writable = canBeWritten && point.writeRole() != null;
  }

  /** The instrument no longer confirms the value. */
  synchronized void markStale(Instant now) {
    if (point.onLoss() == Point.OnLoss.KEPT
        || sample.status() == Status.BAD_NOT_SUPPORTED
        || sample.status() == Status.BAD_COMMUNICATION_ERROR) {
      return;
    }
    if (sample.value() == null) {
      setIfDifferent(Sample.bad(Status.BAD_NO_COMMUNICATION, now));
    } else if (point.onLoss() == Point.OnLoss.BAD) {
      set(Sample.bad(Status.BAD_COMMUNICATION_ERROR, now));
    } else {
      setIfDifferent(
          new Sample<>(sample.value(), Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE, now));
    }
  }

  /** Marks a Good value as stale, unless it was confirmed after the ticker showed this. */
  synchronized void expire(long oldest, Instant now) {
    if (sample.status().isGood() && confirmedAt - oldest <= 0) {
      markStale(now);
    }
  }

  synchronized void keepLastKnown(Instant now) {
    setIfDifferent(
        sample.value() == null
            ? Sample.bad(Status.BAD_STATE_NOT_ACTIVE, now)
            : new Sample<>(sample.value(), Status.UNCERTAIN_LAST_USABLE_VALUE, now));
  }

  synchronized void withhold(Status status, Instant now) {
    setIfDifferent(Sample.bad(status, now));
  }

  /** Keeps the time at which the quality changed. */
  private void setIfDifferent(Sample<T> next) {
    if (next.differsFrom(sample)) {
      set(next);
    }
  }
}
