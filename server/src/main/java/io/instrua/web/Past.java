package io.instrua.web;

import io.instrua.history.Archive;
import io.instrua.history.Bucket;
import io.instrua.history.Cursor;
import io.instrua.history.History;
import io.instrua.history.Series;
import io.instrua.history.Span;
import io.instrua.history.StoredEvent;
import io.instrua.model.Point;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.alarm.AlarmEvents;
import io.instrua.runtime.alarm.AlarmState;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Trends and the event timeline, from history. Times are milliseconds since 1970. */
final class Past {
  private static final int MOST_TRACES = 16;
  private static final int MOST_BUCKETS = 1000;
  private static final int LONGEST_SECONDS = 90 * 24 * 3600;
  private static final int MOST_EVENTS = 50;
  private static final int MOST_EVENTS_SCANNED = 2000;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Viewers take turns, so that they leave the disk and a core to the server's real work. */
  private final Semaphore turn = new Semaphore(1, true);

  /** Bucket {@code i} of each trace begins at {@code from + i * step}. */
  record Trend(long from, long step, List<List<@Nullable Column>> traces) {}

  /**
   * A bucket that had a Good value.
   *
   * @param hole whether it had none for a part of its time
   */
  record Column(double min, double max, double last, boolean hole) {}

  /**
   * @param alarm the state that an alarm went into; null for any other event
   */
  record Entry(
      long time,
      String instrument,
      String type,
      @Nullable String alarm,
      int severity,
      String message) {}

  Trend trend(View view, Request request) throws Rejection {
    Instrument instrument = view.instrument(request.text("instrument"));
    List<Point<?>> points = new ArrayList<>();
    for (String path : request.list("paths", MOST_TRACES)) {
      points.add(
          instrument
              .model()
              .point(path)
              .filter(point -> Tags.hasTrend(view, instrument, point))
              .orElseThrow(() -> new Rejection(HttpResponseStatus.NOT_FOUND, "No such trend.")));
    }
    int buckets = request.number("buckets", 2, MOST_BUCKETS, 300);
    long step = request.number("seconds", 10, LONGEST_SECONDS, 600) * 1000L / buckets;
    // Buckets keep their edges from one request to the next, or the curve would shimmer.
    long to = (view.sources().now().toEpochMilli() / step + 1) * step;
    long from = to - step * buckets;
    return inTurn(
        view,
        archive -> {
          List<List<@Nullable Column>> traces = new ArrayList<>();
          for (Point<?> point : points) {
            Series series = archive.series(instrument.name() + "." + point.path(), point.type());
            traces.add(
                columns(
                    series.trend(Instant.ofEpochMilli(from), Instant.ofEpochMilli(to), buckets)));
          }
          return new Trend(from, step, traces);
        });
  }

  /** The latest events, newest first. */
  List<Entry> events(View view, Request request) throws Rejection {
    String named = request.text("instrument");
    String instrument = named.isEmpty() ? null : view.instrument(named).name();
    int severity = request.number("severity", 0, 1000, 0);
    return inTurn(
        view,
        archive -> {
          Cursor<StoredEvent> events = archive.events(instrument, Span.backFrom(Instant.MAX));
          List<Entry> entries = new ArrayList<>();
          for (int scanned = 0;
              scanned < MOST_EVENTS_SCANNED && entries.size() < MOST_EVENTS;
              scanned++) {
            StoredEvent event = events.next();
            if (event == null) {
              break;
            }
            if (event.severity() >= severity && view.sees(event.instrument())) {
              entries.add(entry(event));
            }
          }
          return entries;
        });
  }

  private static Entry entry(StoredEvent event) {
    Optional<AlarmState> alarm =
        event.type().equals(AlarmEvents.TYPE.name())
            ? AlarmEvents.stateOf(event.as(AlarmEvents.TYPE))
            : Optional.empty();
    return new Entry(
        event.time().toEpochMilli(),
        event.instrument(),
        event.type(),
        alarm.map(Past::inWords).orElse(null),
        event.severity(),
        event.message());
  }

  private static String inWords(AlarmState state) {
    if (!state.isEnabled()) {
      return "disabled";
    }
    return (state.isActive() ? "active" : "cleared")
        + (state.isAcked() ? ", acknowledged" : "")
        + (state.isShelved() ? ", shelved" : "");
  }

  private static List<@Nullable Column> columns(List<Bucket> buckets) {
    List<@Nullable Column> columns = new ArrayList<>();
    for (Bucket bucket : buckets) {
      Bucket.Extent values = bucket.values();
      columns.add(
          values == null
              ? null
              : new Column(values.min(), values.max(), values.last(), bucket.hasHole()));
    }
    return columns;
  }

  private <T> T inTurn(View view, Function<Archive, T> query) throws Rejection {
    History history =
        view.sources()
            .history()
            .orElseThrow(() -> new Rejection(HttpResponseStatus.NOT_FOUND, "History is off."));
    Archive archive = history.archive().asOfNow();
    try {
      if (!turn.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new Rejection(HttpResponseStatus.SERVICE_UNAVAILABLE, "History is busy.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Rejection(HttpResponseStatus.SERVICE_UNAVAILABLE, "The server is stopping.");
    }
    try {
      return query.apply(archive);
    } finally {
      turn.release();
    }
  }
}
