package io.instrua.sim.netbox;

import java.time.Duration;

/**
 * An event, and what has become of it.
 *
 * @param transmissions how often it was sent, the first time included
 * @param acknowledged whether it was acknowledged before a newer one replaced it
 */
public record SentEvent(
    int id, Kind kind, Duration cpuTime, int transmissions, boolean acknowledged) {
  /** A start, a change, or a sign of life. */
  public enum Kind {
    RST,
    EVT,
    LIV
  }

  SentEvent sentAgain() {
    return new SentEvent(id, kind, cpuTime, transmissions + 1, acknowledged);
  }

  SentEvent asAcknowledged() {
    return new SentEvent(id, kind, cpuTime, transmissions, true);
  }
}
