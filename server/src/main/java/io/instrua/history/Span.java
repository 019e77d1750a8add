package io.instrua.history;

import java.time.Instant;

/**
 * The time that a query covers, as in OPC UA: it runs from {@code start}, included, towards {@code
 * end}, left out, so backwards if the end is earlier. If both are equal it is that one instant.
 */
public record Span(Instant start, Instant end) {
  public static final Span ALL = new Span(Instant.MIN, Instant.MAX);

  public static Span onFrom(Instant start) {
    return new Span(start, Instant.MAX);
  }

  public static Span backFrom(Instant start) {
    return new Span(start, Instant.MIN);
  }

  public boolean isForwards() {
    return !end.isBefore(start);
  }

  long startTicks() {
    return Ticks.of(start);
  }

  long endTicks() {
    return Ticks.of(end);
  }

  /** For a time that is not before the start. */
  boolean reaches(long time) {
    long last = endTicks();
    return isForwards() ? time < last || time == startTicks() : time > last;
  }
}
