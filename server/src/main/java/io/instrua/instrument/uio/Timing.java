package io.instrua.instrument.uio;

/** How a pattern is played: how long each value lasts, and how often they all go round. */
record Timing(long intervalMs, long repeat) {
  static final long SHORTEST_MS = 10;
  static final long LONGEST_MS = 10_000_000;
  static final long MOST_REPEATS = 1_000_000;
  static final long FOREVER = 0;
}
