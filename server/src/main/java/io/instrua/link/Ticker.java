package io.instrua.link;

import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The clock, and the only way to wait, so that tests can run on a fake one. */
public interface Ticker {
  Ticker SYSTEM =
      new Ticker() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public Instant now() {
          return Instant.now();
        }

        @Override
        public void park(long nanos) {
          LockSupport.parkNanos(nanos);
        }
      };

  /** For measuring time: steps of the system clock do not show in it. */
  long nanos();

  /** For stamping values. */
  Instant now();

  /** Waits at most this long. It returns early when the thread is unparked, or for no reason. */
  void park(long nanos);

  /** Ends the thread's {@link #park}, or else its next one. */
  default void unpark(@Nullable Thread thread) {
    LockSupport.unpark(thread);
  }
}
