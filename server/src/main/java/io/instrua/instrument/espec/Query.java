package io.instrua.instrument.espec;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.Poll;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One monitor command that is sent again and again, and what its refusal does to its points. */
final class Query {
  /** Asks and publishes. */
  interface Reading {
    void read() throws LinkException, Refusal;
  }

  private static final Duration CLOSELY = Duration.ofMillis(900);

  private final Schedule schedule;
  private final List<Point<?>> points;
  private final Reading reading;
  private final Duration period;
  private final Poll poll;
  private final Deadline lag;
  private Predicate<Capabilities> needs = any -> true;
  private BooleanSupplier condition = () -> true;
  private Duration gap = CLOSELY;
  private boolean essential;
  private boolean answered;
  private boolean lacking;
  private boolean askedFor;
  private boolean newsExpected;
  private @Nullable Long ranAt;

  Query(
      Schedule schedule, Duration period, Collection<? extends Point<?>> points, Reading reading) {
    this.schedule = schedule;
    this.period = period;
    this.points = List.copyOf(points);
    this.reading = reading;
    this.lag = schedule.deadline();
    this.poll =
        new Poll(period, points, () -> schedule.run(this))
            .onlyWhile(() -> isWanted() && !canWait());
  }

  /** On other chambers it is never sent, and its points are not supported. */
  Query needs(Predicate<Capabilities> requirement) {
    needs = requirement;
    return this;
  }

  /** Meanwhile its topic answers for the points. */
  Query onlyWhile(BooleanSupplier wanted) {
    condition = wanted;
    return this;
  }

  /** Every chamber has it, so no refusal ends the asking. */
  Query essential() {
    essential = true;
    return this;
  }

  void soon() {
    askedFor = true;
    askIn(Duration.ZERO);
  }

  /**
   * After a setting: asks at once, and about once a second until the chamber must have caught up.
   */
  void follow() {
    gap = CLOSELY;
    lag.start();
    askIn(Duration.ZERO);
  }

  /** After a setting: asks when the chamber must have caught up. */
  void afterLag() {
    gap = lag.isPending() ? gap : Chamber.REPORT_LAG;
    lag.start();
    askIn(Chamber.REPORT_LAG);
  }

  /** Asks again when another query's replies have caught up. */
  void afterLagOf(Query other) {
    askIn(Collections.max(List.of(other.lag.left(), CLOSELY)));
  }

  /** Whether a reply may still show what was before the last setting. */
  boolean mayLag() {
    return lag.isPending();
  }

  boolean isLacking() {
    return lacking;
  }

  boolean isWanted() {
    return !lacking && !schedule.isSuspended() && condition.getAsBoolean();
  }

  boolean isAskedFor() {
    return askedFor;
  }

  boolean ranWithin(Duration time) {
    return ranAt != null && schedule.context().ticker().nanos() - ranAt < time.toNanos();
  }

  Poll poll() {
    return poll;
  }

  void connected(Capabilities capabilities) {
    ranAt = null;
    if (!needs.test(capabilities)) {
      lack();
    }
  }

  /** Nothing keeps its values fresh for a while. */
  void doubt() {
    Tags tags = schedule.tags();
    if (isWanted()) {
      tags.keepLastKnown(points.stream().filter(p -> tags.sample(p).status().isGood()).toList());
    }
  }

  void forget() {
    answered = false;
    lacking = false;
  }

  void read() throws LinkException {
    askedFor = false;
    newsExpected = false;
    if (lag.isPending()) {
      askIn(Collections.min(List.of(gap, lag.left())));
    }
    try {
      reading.read();
      answered = true;
    } catch (Refusal refusal) {
      refused(refusal);
    }
    ranAt = schedule.context().ticker().nanos();
  }

  private void askIn(Duration delay) {
    newsExpected = true;
    poll.in(delay);
  }

  /**
   * On a line that is short of time, a routine reading makes way for the main query, for one period
   * at most.
   */
  private boolean canWait() {
    return !newsExpected && schedule.crowdsOutMain(this) && ranWithin(period.multipliedBy(2));
  }

  private void refused(Refusal refusal) {
    Status status = refusal.status();
    if (!essential && (status == Status.BAD_INVALID_STATE || status == Status.BAD_NOT_FOUND)) {
      schedule.tags().inactive(points);
    } else if (!essential
        && !answered
        && (status == Status.BAD_NOT_SUPPORTED || status == Status.BAD_INVALID_ARGUMENT)) {
      lack();
    } else {
      schedule.tags().withhold(points, Status.BAD_DEVICE_FAILURE);
      schedule.context().report(refusal.getMessage());
    }
  }

  private void lack() {
    lacking = true;
    schedule.tags().lack(points);
  }
}
