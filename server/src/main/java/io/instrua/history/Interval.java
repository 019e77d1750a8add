package io.instrua.history;

import org.jspecify.annotations.Nullable;

/** What a stretch of one point's record adds up to. A sample holds until the next. */
final class Interval {
  final long start;
  final long end;

  /** The sample in force at the start, if the record reaches there. */
  @Nullable Reading atStart;

  /** The first of the lowest and of the highest Good samples stored within. */
  @Nullable Reading lowest;

  @Nullable Reading highest;
  boolean isLowestRepeated;
  boolean isHighestRepeated;
  int goodCount;
  double sum;
  double lastNumber = Double.NaN;

  /** Ticks for which the value was Good; for which the record has any sample; before its end. */
  long goodTime;

  long recordedTime;
  long pastTime;
  double area;

  private Interval(long start, long end) {
    this.start = start;
    this.end = end;
  }

  boolean hasHole() {
    return goodTime < recordedTime;
  }

  private void add(Reading reading) {
    if (!reading.status().isGood()) {
      return;
    }
    goodCount++;
    double number = reading.number();
    sum += number;
    lastNumber = number;
    if (lowest == null || number <= lowest.number()) {
      isLowestRepeated = lowest != null && number == lowest.number();
      lowest = isLowestRepeated ? lowest : reading;
    }
    if (highest == null || number >= highest.number()) {
      isHighestRepeated = highest != null && number == highest.number();
      highest = isHighestRepeated ? highest : reading;
    }
  }

  private void hold(@Nullable Reading reading, long ticks) {
    if (reading != null && ticks > 0) {
      recordedTime += ticks;
      if (reading.status().isGood()) {
        goodTime += ticks;
        area += reading.number() * ticks;
      }
    }
  }

  /** Sums up consecutive intervals in one pass. */
  static final class Walk {
    private final Scan rest;
    private final long recordEnd;
    private @Nullable Reading held;
    private long position;

    /**
     * @param held the last sample before {@code from}
     * @param rest the samples from there on
     * @param alive the last moment at which the server is known to have run
     */
    Walk(@Nullable Reading held, Scan rest, long from, long alive) {
      this.held = held;
      this.rest = rest;
      this.position = from;
      this.recordEnd = alive + 1;
    }

    /** The last sample passed. */
    @Nullable Reading held() {
      return held;
    }

    Interval upTo(long end) {
      var interval = new Interval(position, end);
      interval.atStart = position < recordEnd ? held : null;
      interval.pastTime = Math.max(0, Math.min(end, recordEnd) - position);
      for (Reading next = rest.peek(); next != null && next.time() < end; next = rest.peek()) {
        rest.next();
        if (next.time() == interval.start) {
          interval.atStart = next;
        }
        interval.hold(held, Math.min(next.time(), recordEnd) - position);
        interval.add(next);
        held = next;
        position = next.time();
      }
      interval.hold(held, Math.min(end, recordEnd) - position);
      position = end;
      return interval;
    }
  }
}
