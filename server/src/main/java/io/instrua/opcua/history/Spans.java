package io.instrua.opcua.history;

import io.instrua.history.Span;
import java.time.Instant;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** Reads the times of a request. */
final class Spans {
  private static final Instant EPOCH = Instant.parse("1601-01-01T00:00:00Z");
  private static final long TICKS_PER_SECOND = 10_000_000;

  private Spans() {}

  /** Two of the three must be given. With only an end, the read runs backwards from there. */
  static Span of(DateTime start, DateTime end, UInteger count) throws UaException {
    if (isGiven(start) && isGiven(end)) {
      return new Span(instant(start.utcTime()), instant(end.utcTime()));
    }
    if (count.longValue() == 0 || (!isGiven(start) && !isGiven(end))) {
      throw new UaException(StatusCodes.Bad_InvalidTimestampArgument);
    }
    return isGiven(start)
        ? Span.onFrom(instant(start.utcTime()))
        : Span.backFrom(instant(end.utcTime()));
  }

  /** Exact to 100 ns, so that a stamp which a client got finds its sample again. */
  static Instant instant(long utcTime) {
    return EPOCH
        .plusSeconds(utcTime / TICKS_PER_SECOND)
        .plusNanos(utcTime % TICKS_PER_SECOND * 100);
  }

  /** Zero if the time is too early for OPC UA, and the highest number if it is too late. */
  static DateTime dateTime(Instant time) {
    if (time.isAfter(DateTime.MAX_ISO_8601_INSTANT)) {
      return new DateTime(Long.MAX_VALUE);
    }
    return time.isBefore(EPOCH) ? DateTime.MIN_VALUE : new DateTime(time);
  }

  private static boolean isGiven(DateTime time) {
    return time.utcTime() > 0;
  }
}
