package io.instrua.campaign;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What some rounds did and found. */
public final class Tally {
  /** What is counted. */
  public enum Count {
    FAULTS,
    GOOD_VALUES,
    COMMANDS,
    GOOD_COMMANDS,
    /** Good, though a flipped bit had made one digit another, with no checksum to tell. */
    FLIPPED_DIGITS,
    /** Good, though old or misplaced, after a delay that the protocol cannot reveal. */
    HIDDEN_DELAYS
  }

  /** What is timed. */
  public enum Span {
    /** How long a Good value had been untrue, less its poll's period. */
    STALENESS,
    /** From answering again to a fresh, Good measurement. */
    RECOVERY,
    /** From answering again to no point being stale. */
    FULL_RECOVERY
  }

  private final long[] counts = new long[Count.values().length];
  private final long[] longest = new long[Span.values().length];
  private final Map<Trouble, Long> troubles = new EnumMap<>(Trouble.class);
  private final List<Finding> findings = new ArrayList<>();

  public long count(Count what) {
    return counts[what.ordinal()];
  }

  public Duration longest(Span what) {
    return Duration.ofNanos(longest[what.ordinal()]);
  }

  /** How often each kind of fault struck. */
  public Map<Trouble, Long> troubles() {
    return troubles;
  }

  public List<Finding> findings() {
    return findings;
  }

  public Tally add(Tally other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
    Arrays.setAll(longest, i -> Math.max(longest[i], other.longest[i]));
    other.troubles.forEach((trouble, count) -> troubles.merge(trouble, count, Long::sum));
    findings.addAll(other.findings);
    return this;
  }

  void add(Count what) {
    counts[what.ordinal()]++;
  }

  void add(Span what, long nanos) {
    longest[what.ordinal()] = Math.max(longest[what.ordinal()], nanos);
  }

  void add(Trouble struck) {
    add(Count.FAULTS);
    troubles.merge(struck, 1L, Long::sum);
  }
}
