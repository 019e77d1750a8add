package io.instrua.sim.uio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The last 10,000 of something, oldest first. */
final class Recent<T> {
  private static final int LIMIT = 10_000;

  private final Deque<T> items = new ArrayDeque<>();

  void add(T item) {
    if (items.size() == LIMIT) {
      items.removeFirst();
    }
    items.add(item);
  }

  List<T> list() {
    return List.copyOf(items);
  }
}
