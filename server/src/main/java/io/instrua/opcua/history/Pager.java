package io.instrua.opcua.history;

import io.instrua.history.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.jspecify.annotations.Nullable;

/** One node's result, handed out in pages that fit a response. */
final class Pager<T> {
  /** A filter that lets little through ends its page here, so that a request ends in time. */
  private static final int MOST_EXAMINED = 100_000;

  record Page(UaStructuredType body, boolean isEmpty, boolean hasMore) {}

  private final Cursor<Optional<T>> items;
  private final long pageLength;
  private final ToIntFunction<T> size;
  private final Function<List<T>, UaStructuredType> body;
  private @Nullable T waiting;
  private boolean bulky;

  /**
   * @param items empty for one that was examined and left out
   * @param size no less than an item's encoded bytes
   */
  Pager(
      Cursor<Optional<T>> items,
      long pageLength,
      ToIntFunction<T> size,
      Function<List<T>, UaStructuredType> body) {
    this.items = items;
    this.pageLength = pageLength;
    this.size = size;
    this.body = body;
  }

  /** What a client asked for as a page's length, where 0 is any, within the server's limit. */
  static long length(UInteger asked, int limit) {
    return asked.longValue() == 0 ? limit : Math.min(asked.longValue(), limit);
  }

  /** Marks one that holds a filter or a list of times, which can take 200 KB. */
  Pager<T> bulky() {
    bulky = true;
    return this;
  }

  boolean isBulky() {
    return bulky;
  }

  /** At least one item if there is one to be found, and then as many as fit. */
  Page next(long bytes) {
    List<T> page = new ArrayList<>();
    long room = bytes;
    for (int examined = 0; examined < MOST_EXAMINED; examined++) {
      Optional<T> next = waiting != null ? Optional.of(waiting) : items.next();
      waiting = null;
      if (next == null) {
        return new Page(body.apply(page), page.isEmpty(), false);
      }
      if (next.isPresent()) {
        room -= size.applyAsInt(next.get());
        if (page.size() == pageLength || (room < 0 && !page.isEmpty())) {
          waiting = next.get();
          break;
        }
        page.add(next.get());
      }
    }
    return new Page(body.apply(page), page.isEmpty(), true);
  }
}
