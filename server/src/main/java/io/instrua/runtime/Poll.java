package io.instrua.runtime;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A reading that is repeated. Commands wait while it runs, so it should be one exchange or a few.
 * When several are due, the one that is latest for its period goes first.
 */
public final class Poll {
  /** Reads and publishes. */
  public interface Reading {
    void read() throws LinkException;
  }

  private final List<Point<?>> points;
  private final Reading reading;
  private Duration period;
  private BooleanSupplier wanted = () -> true;
  private @Nullable Duration requested;
  private boolean first = true;
  private boolean urgent;
  private long due;
  private long neededAt;
  private long unwantedAt;

  /**
   * @param points what it keeps fresh: they are marked stale when it fails
   */
  public Poll(Duration period, Collection<? extends Point<?>> points, Reading reading) {
    this.period = period;
    this.points = List.copyOf(points);
    this.reading = reading;
  }

  /** Runs only while the condition holds. Meanwhile the driver answers for its points' status. */
  public Poll onlyWhile(BooleanSupplier condition) {
    wanted = condition;
    return this;
  }

  /** Changes the period, from the next run on. */
  public void every(Duration newPeriod) {
    period = newPeriod;
  }

  /** Runs it ahead of the other polls, as soon as possible. */
  public void soon() {
    in(Duration.ZERO);
  }

  /** Runs it ahead of the other polls after this delay, unless it is due earlier anyway. */
  public void in(Duration delay) {
    requested = requested == null || delay.compareTo(requested) < 0 ? delay : requested;
  }

  List<Point<?>> points() {
    return points;
  }

  boolean isWanted() {
    return wanted.getAsBoolean();
  }

  void restart(long now) {
    first = true;
    due = now;
    neededAt = now;
    unwantedAt = now;
  }

  /** Nanoseconds until it is due; negative when it is late. */
  long dueIn(long now) {
    if (requested != null) {
      if (requested.toNanos() < due - now || due - now <= 0) {
        due = Math.min(due - now, requested.toNanos()) + now;
        urgent = true;
      }
      requested = null;
    }
    return due - now;
  }

  /** Of the polls that are due, the highest goes first. */
  double priority(long now) {
    double lateness = (double) (now - due) / Math.max(1, period.toNanos());
    // A head start and no more: a poll that is asked for again and again must not starve the rest.
    return first ? Double.MAX_VALUE : lateness + (urgent ? 1 : 0);
  }

  /**
   * If it is late by its period and by the grace too, the age from which its values are stale. A
   * poll that is running has not finished, and so can be late.
   */
  Optional<Duration> expiry(long now, Duration grace) {
    if (!isWanted()) {
      unwantedAt = now;
    }
    Duration allowed = allowedLateness(grace);
    boolean late = now - neededAt > allowed.toNanos() && now - unwantedAt > grace.toNanos();
    return late ? Optional.of(period.plus(allowed)) : Optional.empty();
  }

  boolean isHalfwayToExpiry(long now, Duration grace) {
    return !first && now - neededAt > allowedLateness(grace).toNanos() / 2 && isWanted();
  }

  private Duration allowedLateness(Duration grace) {
    return period.compareTo(grace) > 0 ? period : grace;
  }

  boolean hasNeverRun() {
    return first;
  }

  void run(long now) throws LinkException {
    boolean onSchedule = !first && !urgent && now - due < period.toNanos() / 2;
    long start = onSchedule ? due : now;
    first = false;
    urgent = false;
    try {
      reading.read();
    } finally {
      due = start + period.toNanos();
      neededAt = due;
    }
  }
}
