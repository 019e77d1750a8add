package io.instrua.link;

import java.time.Instant;

/**
 * When something came from an instrument.
 *
 * @param time for stamping values
 * @param nanos by {@link Ticker#nanos}, for ages and gaps: the system clock can be set back
 */
public record Arrival(Instant time, long nanos) {
  public static Arrival now(Ticker ticker) {
    return new Arrival(ticker.now(), ticker.nanos());
  }
}
