package io.instrua.sim.netbox;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Counts entries and keeps the newest 10,000. */
final class Journal<T> {
  private static final int LIMIT = 10_000;

  private final Deque<T> entries = new ArrayDeque<>();
  private long total;

  void add(T entry) {
    if (entries.size() == LIMIT) {
      entries.removeFirst();
    }
    entries.addLast(entry);
    total++;
  }

  T last() {
    return entries.getLast();
  }

  void replaceLast(T entry) {
    entries.removeLast();
    entries.addLast(entry);
  }

  List<T> entries() {
    return List.copyOf(entries);
  }

  long total() {
    return total;
  }
}
