package io.instrua.history;

import io.instrua.history.Derived.Origin;
import io.instrua.model.Refusal;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One point's record. Samples are stored on change, so each holds until the next, and the last
 * until the server is last known to have run. A sample that is not Good begins a hole.
 */
public final class Series {
  public static final int MOST_BUCKETS = 4000;

  private static final int INTERVALS_AT_ONCE = 256;

  interface Scanner {
    Scan scan(long from, boolean forwards);
  }

  private final Scanner scanner;
  private final long alive;
  private final @Nullable ValueType<?> type;

  Series(Scanner scanner, long alive, @Nullable ValueType<?> type) {
    this.scanner = scanner;
    this.alive = alive;
    this.type = type;
  }

  /** The stored samples. */
  public Cursor<Sample<?>> raw(Span span) {
    return within(span).map(this::sample);
  }

  /**
   * The stored samples, and at each end the one on it or else the nearest outside. A bound that
   * does not exist is Bad_BoundNotFound.
   */
  public Cursor<Sample<?>> rawWithBounds(Span span) {
    long start = span.startTicks();
    boolean forwards = span.isForwards();
    int direction = forwards ? 1 : -1;
    Reading before = scanner.scan(start, !forwards).next();
    List<Reading> first =
        before != null && before.time() == start
            ? List.of()
            : List.of(before != null ? before : Reading.bad(start, Status.BAD_BOUND_NOT_FOUND));
    Scan scan = scanner.scan(start, forwards);
    Cursor<Reading> rest =
        new Cursor<>() {
          private long latest = start;
          private boolean isDone;

          @Override
          public @Nullable Reading next() {
            if (isDone) {
              return null;
            }
            Reading reading = scan.next();
            isDone = reading == null || !span.reaches(reading.time());
            if (reading != null) {
              latest = reading.time();
              return reading;
            }
            // Part 11 puts the missing bound of an open end one second on.
            boolean isOpen = Math.abs(span.endTicks()) == Ticks.FAR;
            long end = isOpen ? latest + direction * Ticks.PER_SECOND : span.endTicks();
            return Reading.bad(end, Status.BAD_BOUND_NOT_FOUND);
          }
        };
    return Cursor.over(first).followedBy(rest).map(this::sample);
  }

  /** The last sample at or before this time, with its own time and status. */
  public Optional<Sample<?>> lastSample(Instant time) {
    return Optional.ofNullable(scanner.scan(Ticks.of(time), false).next()).map(this::sample);
  }

  /** The value at a time; Bad_NoData in a hole and outside the record. */
  public Derived at(Instant time) {
    long ticks = Ticks.of(time);
    Reading held = scanner.scan(ticks, false).next();
    if (held != null && held.time() == ticks) {
      return new Derived(sample(held), Origin.RAW, false, false);
    }
    return interpolated(ticks <= alive ? held : null, ticks);
  }

  /**
   * One result for each interval, stamped with the interval's start.
   *
   * @param span not empty
   * @param interval zero for one over the whole span
   */
  public Cursor<Derived> processed(Aggregate aggregate, Span span, Duration interval) {
    long whole = Math.abs(span.endTicks() - span.startTicks());
    long step = Ticks.of(interval) <= 0 ? whole : Math.min(Ticks.of(interval), whole);
    return new Cursor<>() {
      private long done;
      private Cursor<Derived> page = () -> null;

      @Override
      public @Nullable Derived next() {
        Derived result = page.next();
        if (result == null && done < whole) {
          long length =
              (whole - done) / step > INTERVALS_AT_ONCE ? step * INTERVALS_AT_ONCE : whole - done;
          page =
              Cursor.over(
                  span.isForwards()
                      ? forwards(aggregate, span.startTicks() + done, length, step)
                      : backwards(aggregate, span.startTicks() - done, length, step));
          done += length;
          result = page.next();
        }
        return result;
      }
    };
  }

  /** Equal buckets from one time to a later one; at most {@link #MOST_BUCKETS}. */
  public List<Bucket> trend(Instant from, Instant to, int buckets) {
    long start = Ticks.of(from);
    long length = Ticks.of(to) - start;
    long count = Math.min(Math.min(buckets, MOST_BUCKETS), length);
    List<Bucket> trend = new ArrayList<>();
    Interval.Walk walk = walkFrom(start);
    for (long i = 1; i <= count; i++) {
      trend.add(bucket(walk.upTo(start + length / count * i + length % count * i / count)));
    }
    return trend;
  }

  private static Bucket bucket(Interval interval) {
    double held = number(interval.atStart);
    var numbers =
        DoubleStream.of(held, number(interval.lowest), number(interval.highest))
            .filter(Double::isFinite)
            .summaryStatistics();
    double last = Double.isFinite(interval.lastNumber) ? interval.lastNumber : held;
    boolean isEmpty = numbers.getCount() == 0;
    return new Bucket(
        Ticks.toInstant(interval.start),
        isEmpty ? null : new Bucket.Extent(numbers.getMin(), numbers.getMax(), last),
        isEmpty || interval.goodTime < interval.pastTime);
  }

  private static double number(@Nullable Reading reading) {
    return reading == null ? Double.NaN : reading.number();
  }

  private List<Derived> forwards(Aggregate aggregate, long from, long length, long step) {
    List<Derived> results = new ArrayList<>();
    Interval.Walk walk = walkFrom(from);
    for (long offset = 0; offset < length; offset += step) {
      Interval interval = walk.upTo(from + Math.min(offset + step, length));
      results.add(
          aggregate == Aggregate.INTERPOLATIVE
              ? interpolated(interval.atStart, interval.start)
              : result(aggregate, interval, interval.start, step));
    }
    return results;
  }

  /** Backwards, an interval includes its later end, and is stamped with it. */
  private List<Derived> backwards(Aggregate aggregate, long from, long length, long step) {
    List<Derived> results = new ArrayList<>();
    Interval.Walk walk = walkFrom(from - length + 1);
    for (long offset = (length - 1) / step * step; offset >= 0; offset -= step) {
      long stamp = from - offset;
      Interval interval = walk.upTo(stamp + 1);
      results.add(
          aggregate == Aggregate.INTERPOLATIVE
              ? interpolated(stamp <= alive ? walk.held() : null, stamp)
              : result(aggregate, interval, stamp, step));
    }
    Collections.reverse(results);
    return results;
  }

  private Derived result(Aggregate aggregate, Interval interval, long stamp, long step) {
    if (interval.goodTime == 0 && interval.goodCount == 0) {
      return noData(stamp);
    }
    Status status = interval.hasHole() ? Status.UNCERTAIN_DATA_SUB_NORMAL : Status.GOOD;
    boolean isPartial = interval.recordedTime < step && aggregate != Aggregate.AVERAGE;
    // Where nothing was stored, the value did not move from the one held.
    boolean isSteady = interval.goodCount == 0;
    Origin origin = isSteady ? Origin.INTERPOLATED : Origin.CALCULATED;
    Instant time = Ticks.toInstant(stamp);
    if (aggregate == Aggregate.MINIMUM || aggregate == Aggregate.MAXIMUM) {
      boolean isLow = aggregate == Aggregate.MINIMUM;
      Reading extreme = isSteady ? interval.atStart : isLow ? interval.lowest : interval.highest;
      if (extreme == null) {
        return noData(stamp);
      }
      return new Derived(
          sample(new Reading(stamp, status, extreme.value())),
          extreme.time() == stamp && status.isGood() ? Origin.RAW : origin,
          isPartial,
          isLow ? interval.isLowestRepeated : interval.isHighestRepeated);
    }
    if (aggregate == Aggregate.COUNT) {
      return new Derived(
          new Sample<>(interval.goodCount, status, time), Origin.CALCULATED, isPartial, false);
    }
    double mean;
    if (isSteady) {
      mean = number(interval.atStart);
    } else if (aggregate == Aggregate.AVERAGE || interval.goodTime == 0) {
      mean = interval.sum / interval.goodCount;
    } else {
      mean = interval.area / interval.goodTime;
    }
    return new Derived(
        new Sample<>(mean, status, time),
        aggregate == Aggregate.AVERAGE ? origin : Origin.CALCULATED,
        isPartial,
        false);
  }

  private Derived interpolated(@Nullable Reading held, long time) {
    if (held == null || !held.status().isGood()) {
      return noData(time);
    }
    Origin origin = held.time() == time ? Origin.RAW : Origin.INTERPOLATED;
    return new Derived(sample(held.at(time)), origin, false, false);
  }

  private static Derived noData(long time) {
    return new Derived(
        Sample.bad(Status.BAD_NO_DATA, Ticks.toInstant(time)), Origin.RAW, false, false);
  }

  private Interval.Walk walkFrom(long start) {
    return new Interval.Walk(
        scanner.scan(start - 1, false).next(), scanner.scan(start, true), start, alive);
  }

  private Cursor<Reading> within(Span span) {
    return scanner
        .scan(span.startTicks(), span.isForwards())
        .asLongAs(reading -> span.reaches(reading.time()));
  }

  private Sample<?> sample(Reading reading) {
    Instant time = Ticks.toInstant(reading.time());
    if (reading.status().isBad()) {
      return Sample.bad(reading.status(), time);
    }
    Object value = type == null ? reading.value() : typed(reading.value(), type);
    return value == null
        ? Sample.bad(Status.BAD_TYPE_MISMATCH, time)
        : new Sample<>(value, reading.status(), time);
  }

  /** Null if the value was stored when its point had another type. */
  static @Nullable Object typed(@Nullable Object stored, ValueType<?> type) {
    if (stored instanceof Double && type == ValueType.DOUBLE) {
      return stored;
    }
    try {
      return type.accept("The stored value", stored);
    } catch (Refusal mismatch) {
      return null;
    }
  }
}
