package io.instrua.runtime;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Runs short tasks later, away from the instruments' threads. Tests use a fake clock's. */
public interface Timers {
  /** A task that has not run yet. */
  interface Timer {
    void cancel();
  }

  Timer after(Duration delay, Runnable task);

  static Timers on(ScheduledExecutorService executor) {
    return (delay, task) -> {
      if (executor.isShutdown()) {
        return () -> {};
      }
      Runnable logged =
          () -> {
            try {
              task.run();
            } catch (RuntimeException e) {
              LoggerFactory.getLogger(Timers.class).error("A timed task failed", e);
            }
          };
      Future<?> scheduled = executor.schedule(logged, delay.toNanos(), TimeUnit.NANOSECONDS);
      return () -> scheduled.cancel(false);
    };
  }
}
