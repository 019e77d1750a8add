package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Poll;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The polls of everything but the I/O. A unit may refuse any of them and still be healthy. */
final class SlowPolls {
  /** Reads and publishes. */
  interface Reading {
    void read() throws LinkException, Refusal;
  }

  private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);
  private static final int MOST_DOUBLINGS = 6;
  private static final Duration AFTER_FIRST_REFUSAL = Duration.ofSeconds(30);
  private static final Duration AFTER_MANY_REFUSALS = Duration.ofMinutes(10);

  private final DriverContext context;
  private final Poll.Reading keepIoFresh;
  private final Poll.Reading readIo;
  private final List<Entry> entries = new ArrayList<>();

  /**
   * @param keepIoFresh reads the I/O if that is overdue: a first round on RS-232C takes seconds
   * @param readIo shows that the link works, so that silence can be taken for a refusal
   */
  SlowPolls(DriverContext context, Poll.Reading keepIoFresh, Poll.Reading readIo) {
    this.context = context;
    this.keepIoFresh = keepIoFresh;
    this.readIo = readIo;
  }

  /**
   * @param ifRefused what the points show while the unit refuses the reading
   */
  void add(Duration period, List<? extends Point<?>> points, Status ifRefused, Reading reading) {
    entries.add(new Entry(period, points, ifRefused, reading));
  }

  List<Poll> all() {
    return entries.stream().map(entry -> entry.poll).toList();
  }

  void soon() {
    all().forEach(Poll::soon);
  }

  /** Makes a change with its read-back. If that breaks off, the old values are not left Good. */
  void change(List<? extends Point<?>> affected, Reading change) throws LinkException, Refusal {
    try {
      change.read();
    } catch (LinkException | Refusal e) {
      if (context.port().settingSent()) {
        affected.stream()
            .filter(point -> context.sample(point).status().isGood())
            .forEach(context::keepLastKnown);
        entries.stream()
            .filter(entry -> !Collections.disjoint(entry.points, affected))
            .forEach(entry -> entry.poll.soon());
      }
      throw e;
    }
  }

  private final class Entry {
    private final Duration period;
    private final List<? extends Point<?>> points;
    private final Status ifRefused;
    private final Reading reading;
    private final Poll poll;
    private boolean refused;
    private int failuresInARow;

    Entry(Duration period, List<? extends Point<?>> points, Status ifRefused, Reading reading) {
      this.period = period.compareTo(context.pollPeriod()) < 0 ? context.pollPeriod() : period;
      this.points = points;
      this.ifRefused = ifRefused;
      this.reading = reading;
      this.poll = new Poll(this.period, points, this::run);
    }

    private void run() throws LinkException {
      poll.every(AFTER_FAILURE);
      keepIoFresh.read();
      // A reply that never fits costs timeouts, which must not hold up the I/O again and again.
      poll.every(AFTER_FAILURE.multipliedBy(1L << Math.min(failuresInARow++, MOST_DOUBLINGS)));
      boolean answered = tryOnce();
      if (!answered) {
        readIo.read();
        answered = tryOnce();
      }
      if (answered) {
        poll.every(period);
      } else {
        points.forEach(point -> context.withhold(point, ifRefused));
        // On LAN each refusal costs a timeout.
        poll.every(
            refused && ifRefused == Status.BAD_NOT_SUPPORTED
                ? AFTER_MANY_REFUSALS
                : AFTER_FIRST_REFUSAL);
      }
      refused = !answered;
      failuresInARow = 0;
    }

    private boolean tryOnce() throws LinkException {
      try {
        reading.read();
        return true;
      } catch (Refusal refusal) {
        return false;
      }
    }
  }
}
