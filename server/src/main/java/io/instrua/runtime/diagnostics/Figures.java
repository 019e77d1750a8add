package io.instrua.runtime.diagnostics;

import io.instrua.link.Port;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import io.instrua.runtime.Instrument;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Copies a link's figures to its tags once a second, so that an exchange pays nothing for them. */
final class Figures {
  private static final Duration PERIOD = Duration.ofSeconds(1);

  private static final Point<Long> REQUESTS = count("Requests", "Messages sent to the instrument");
  private static final Point<Long> TIMEOUTS =
      count("Timeouts", "Requests with no usable reply in time");
  private static final Point<Long> BAD_FRAMES =
      count("BadFrames", "Frames and datagrams that were dropped as malformed, late or too many");
  private static final Point<Long> RECONNECTS = count("Reconnects", "Returns of a lost link");
  private static final Point<Double> ROUND_TRIP =
      Point.of("Link.RoundTripTime", ValueType.DOUBLE, "How long the last answered request took.")
          .measuredIn(Unit.MILLISECOND, 0, 30_000)
          .local(null);
  private static final Point<Double> POLL_AGE =
      Point.of("Link.PollAge", ValueType.DOUBLE, "How long ago a poll last succeeded.")
          .measuredIn(Unit.SECOND, 0, 3600)
          .local(null);
  private static final Point<Integer> QUEUE_DEPTH =
      Point.of("Link.QueueDepth", ValueType.UINT16, "Writes and calls that wait for their turn.")
          .local(0);

  static final List<Point<?>> POINTS =
      List.of(REQUESTS, TIMEOUTS, BAD_FRAMES, RECONNECTS, ROUND_TRIP, POLL_AGE, QUEUE_DEPTH);

  private final Instrument instrument;
  private volatile boolean stopped;

  Figures(Instrument instrument) {
    this.instrument = instrument;
  }

  /** Shows the figures now, and again each second until {@link #stop}. */
  void refresh() {
    if (stopped) {
      return;
    }
    instrument.environment().timers().after(PERIOD, this::refresh);
    Port.Statistics statistics = instrument.port().statistics();
    showCount(REQUESTS, statistics.requests());
    showCount(TIMEOUTS, statistics.timeouts());
    showCount(BAD_FRAMES, statistics.badFrames());
    showCount(RECONNECTS, instrument.reconnects());
    show(QUEUE_DEPTH, instrument.queueDepth());
    Optional<Duration> age = instrument.pollAge();
    age.ifPresent(time -> show(POLL_AGE, time.toMillis() / 1e3));
    if (age.isPresent() || !statistics.roundTrip().isZero()) {
      show(ROUND_TRIP, Math.rint(statistics.roundTrip().toNanos() / 1e3) / 1e3);
    }
  }

  void stop() {
    stopped = true;
  }

  private void showCount(Point<Long> point, long count) {
    show(point, count & 0xFFFF_FFFFL);
  }

  private <T> void show(Point<T> point, T value) {
    if (!value.equals(instrument.cell(point).sample().value())) {
      instrument.set(point, value);
    }
  }

  private static Point<Long> count(String name, String what) {
    return Point.of("Link." + name, ValueType.UINT32, what + ", since start-up. It rolls over.")
        .local(0L);
  }
}
