package io.instrua.runtime;

import io.instrua.link.Ticker;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;

/** Time for a test on one thread: waiting moves it on, a millisecond at a time. */
public final class FakeClock implements Ticker, Timers {
  public static final Instant START = Instant.parse("2026-03-01T08:00:00Z");

  private record Task(long due, long order, Runnable action) {}

  private final List<LongConsumer> followers = new ArrayList<>();
  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
  private final long tick;
  private long nanos;
  private long order;
  private Instant start = START;

  public FakeClock() {
    this(Duration.ofMillis(1));
  }

  /** A clock with a longer tick gets through hours quickly. */
  public FakeClock(Duration tick) {
    this.tick = tick.toNanos();
  }

  /** Tells a simulation how much time passes: {@code clock.drive(simulation::advance)}. */
  public void drive(LongConsumer follower) {
    followers.add(follower);
  }

  public void advance(Duration time) {
    for (long end = nanos + time.toNanos(); nanos < end; ) {
      park(end - nanos);
    }
  }

  /** Sets the time of day, as NTP or an administrator would. No time passes. */
  public void jump(Duration step) {
    start = start.plus(step);
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public Instant now() {
    return start.plusNanos(nanos);
  }

  @Override
  public void park(long longest) {
    long step = Math.max(0, Math.min(longest, tick));
    nanos += step;
    followers.forEach(follower -> follower.accept(step));
    while (!tasks.isEmpty() && tasks.peek().due <= nanos) {
      tasks.poll().action.run();
    }
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    var task = new Task(nanos + delay.toNanos(), order++, action);
    tasks.add(task);
    return () -> tasks.remove(task);
  }
}
