package io.instrua.sim.wire;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;

/** Deliveries that are due later in simulated time. Beyond 4 MiB of them, new ones are lost. */
final class Timeline {
  static final int MAX_WEIGHT = 4 << 20;
  static final int WEIGHT_OF_ENTRY = 32;

  private record Entry(long due, long order, int weight, Runnable action) {}

  private final PriorityQueue<Entry> entries =
      new PriorityQueue<>(Comparator.comparingLong(Entry::due).thenComparingLong(Entry::order));
  private long now;
  private long order;
  private long weight;

  long now() {
    return now;
  }

  /**
   * Runs a delivery of some bytes at a time: at once, if that is now and nothing is ahead of it.
   */
  void at(long due, int bytes, Runnable action) {
    if (due <= now && !hasEntryBy(now)) {
      action.run();
    } else if (bytes == 0 || weight < MAX_WEIGHT) {
      weight += bytes + WEIGHT_OF_ENTRY;
      entries.add(new Entry(Math.max(due, now), order++, bytes + WEIGHT_OF_ENTRY, action));
    }
  }

  /** Lets time pass for {@code follower} in steps, so that each delivery meets it on time. */
  void advance(long nanos, LongConsumer follower) {
    long end = now + nanos;
    while (now < end || hasEntryBy(end)) {
      long step = (hasEntryBy(end) ? entries.element().due() : end) - now;
      now += step;
      follower.accept(step);
      while (hasEntryBy(now)) {
        Entry entry = entries.remove();
        weight -= entry.weight();
        entry.action().run();
      }
    }
  }

  void clear() {
    entries.clear();
    weight = 0;
  }

  private boolean hasEntryBy(long time) {
    return !entries.isEmpty() && entries.element().due() <= time;
  }
}
