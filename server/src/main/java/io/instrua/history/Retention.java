package io.instrua.history;

import java.time.Duration;

/** How much history is kept. The oldest goes when either limit is reached. */
public record Retention(Duration age, long bytes) {
  public static final Retention DEFAULT = new Retention(Duration.ofDays(400), 2_000_000_000L);
}
