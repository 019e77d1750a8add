package io.instrua.sim.netbox;

import java.time.Duration;
import java.util.Comparator;
import java.util.Locale;
import java.util.TreeSet;

/** Simulated time in nanoseconds, the unit's CPU time, and timers that fire on the dot. */
final class Clock {
  static final long MILLISECOND = 1_000_000;
  static final long TENTH = 100 * MILLISECOND;
  static final long SECOND = 1000 * MILLISECOND;

  private final TreeSet<Timer> running =
      new TreeSet<>(
          Comparator.<Timer>comparingLong(timer -> timer.due)
              .thenComparingLong(timer -> timer.order));
  private long now;
  private long bootedAt;
  private long started;

  long now() {
    return now;
  }

  Duration cpuTime() {
    return Duration.ofNanos(now - bootedAt);
  }

  String cpuTimeText() {
    Duration time = cpuTime();
    return String.format(Locale.ROOT, "%d.%03d", time.toSeconds(), time.toMillisPart());
  }

  void boot() {
    bootedAt = now;
  }

  Timer timer(Runnable action) {
    return new Timer(action);
  }

  void advance(long nanos) {
    long end = now + nanos;
    while (!running.isEmpty() && running.first().due <= end) {
      Timer timer = running.first();
      timer.stop();
      now = timer.due;
      timer.action.run();
    }
    now = end;
  }

  /** Fires once for each start. Starting it again moves it. */
  final class Timer {
    private final Runnable action;
    private long due;
    private long order;

    private Timer(Runnable action) {
      this.action = action;
    }

    void start(long delay) {
      stop();
      due = now + delay;
      order = ++started;
      running.add(this);
    }

    void stop() {
      running.remove(this);
    }

    boolean isRunning() {
      return running.contains(this);
    }

    /** The time left in whole units, rounded up; 0 if stopped. */
    long remaining(long unit) {
      return isRunning() ? (due - now + unit - 1) / unit : 0;
    }
  }
}
