package io.instrua.runtime;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A stream of items that every listener hears in the same order. Listeners must not block. */
public final class Broadcast<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Broadcast.class);

  private final List<Consumer<? super T>> listeners = new CopyOnWriteArrayList<>();

  /** Listens until the result is run. */
  public Runnable listen(Consumer<? super T> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  public synchronized void send(T item) {
    for (Consumer<? super T> listener : listeners) {
      try {
        listener.accept(item);
      } catch (RuntimeException e) {
        LOG.error("A listener failed", e);
      }
    }
  }
}
