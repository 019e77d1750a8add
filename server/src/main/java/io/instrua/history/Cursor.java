package io.instrua.history;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The result of a query, read from the file piece by piece. It holds no connection and little
 * memory, so it can be kept between pages or just dropped. One thread uses it at a time.
 */
public interface Cursor<T> {
  /**
   * Null at the end, and ever after.
   *
   * @throws HistoryException if the file cannot be read
   */
  @Nullable T next();

  static <T> Cursor<T> over(List<T> items) {
    Iterator<T> rest = items.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  /** The next page. */
  default List<T> take(int most) {
    List<T> page = new ArrayList<>();
    while (page.size() < most) {
      T item = next();
      if (item == null) {
        break;
      }
      page.add(item);
    }
    return page;
  }

  default <R> Cursor<R> map(Function<T, R> function) {
    return () -> {
      T item = next();
      return item == null ? null : function.apply(item);
    };
  }

  /** Ends at the first item that fails the test, as every later one must. */
  default Cursor<T> asLongAs(Predicate<T> test) {
    return () -> {
      T item = next();
      return item != null && test.test(item) ? item : null;
    };
  }

  default Cursor<T> followedBy(Cursor<T> more) {
    return new Cursor<T>() {
      private boolean isInFirst = true;

      @Override
      public @Nullable T next() {
        T item = isInFirst ? Cursor.this.next() : null;
        isInFirst = item != null;
        return item != null ? item : more.next();
      }
    };
  }
}
