package io.instrua.link;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What has arrived for one instrument and is not handled yet, in order of arrival. */
final class Inbox {
  static final int CAPACITY = 16_384;

  /** Something that arrived. */
  sealed interface Item {
    Arrival arrival();
  }

  /**
   * @param request the number of the last request sent before the frame began
   */
  record Frame(Arrival arrival, String text, long request) implements Item {}

  record Task(Arrival arrival, Runnable action) implements Item {}

  private final Queue<Item> items = new ArrayDeque<>();

  synchronized boolean offer(Item item) {
    return items.size() < CAPACITY && items.add(item);
  }

  synchronized @Nullable Item poll() {
    return items.poll();
  }

  synchronized int size() {
    return items.size();
  }
}
