package io.instrua.campaign;

import io.instrua.link.Ticker;
import io.instrua.runtime.Timers;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/**
 * A fake clock for several threads. One runs at a time, in a fixed order, and time passes only when
 * all of them wait, so a seed always gives the same run.
 */
final class Lockstep implements Ticker, Timers, ThreadFactory {
  private static final Instant START = Instant.parse("2026-03-01T08:00:00Z");
  private static final long FINEST_STEP = 1_000_000;
  private static final long COARSEST_STEP = 10_000_000;

  private static final class Actor {
    private final Semaphore turn = new Semaphore(0);
    private Thread thread;
    private BooleanSupplier awaited;
    private long wakesAt;
    private volatile boolean woken;
  }

  private record Task(long due, long order, Runnable action) {}

  private final Queue<Task> tasks =
      new PriorityBlockingQueue<>(
          16, Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
  private final AtomicLong order = new AtomicLong();
  private final List<Actor> actors = new CopyOnWriteArrayList<>();
  private LongConsumer world = step -> {};
  private volatile long nanos;
  private volatile Throwable failure;
  private Actor running = new Actor();

  /** The calling thread is the first to run. */
  Lockstep() {
    running.thread = Thread.currentThread();
    actors.add(running);
  }

  void drive(LongConsumer follower) {
    world = follower;
  }

  @Override
  public Thread newThread(Runnable work) {
    var actor = new Actor();
    actor.thread =
        new Thread(
            () -> {
              actor.turn.acquireUninterruptibly();
              try {
                work.run();
              } finally {
                leave();
              }
            });
    actor.thread.setDaemon(true);
    actors.add(actor);
    return actor.thread;
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public Instant now() {
    return START.plusNanos(nanos);
  }

  @Override
  public void park(long longest) {
    if (longest > 0) {
      await(null, longest);
    }
  }

  @Override
  public void unpark(Thread thread) {
    for (Actor actor : actors) {
      if (actor.thread == thread) {
        actor.woken = true;
      }
    }
  }

  @Override
  public Timer after(Duration delay, Runnable action) {
    var task = new Task(nanos + delay.toNanos(), order.incrementAndGet(), action);
    tasks.add(task);
    return () -> tasks.remove(task);
  }

  /** Like {@link #park}, but also ends when the condition holds. */
  void await(BooleanSupplier condition, long longest) {
    Actor self = running;
    self.awaited = condition;
    self.wakesAt = nanos + longest;
    Actor next = next();
    if (next != self) {
      running = next;
      next.turn.release();
      self.turn.acquireUninterruptibly();
    }
    self.woken = false;
  }

  /** The running thread drops out, and the others go on without it. */
  void leave() {
    actors.remove(running);
    if (!actors.isEmpty()) {
      running = next();
      running.turn.release();
    }
  }

  /** Time passes on any thread, where a driver's runner would swallow what a simulator throws. */
  void requireSound() {
    if (failure != null) {
      throw new IllegalStateException("The simulated world failed", failure);
    }
  }

  private Actor next() {
    for (long step = FINEST_STEP; ; step = Math.min(2 * step, COARSEST_STEP)) {
      long soonest = step;
      for (Actor actor : actors) {
        if (actor.woken
            || actor.wakesAt <= nanos
            || (actor.awaited != null && actor.awaited.getAsBoolean())) {
          return actor;
        }
        soonest = Math.min(soonest, actor.wakesAt - nanos);
      }
      nanos += soonest;
      try {
        world.accept(soonest);
        for (Task task = tasks.peek(); task != null && task.due <= nanos; task = tasks.peek()) {
          if (tasks.remove(task)) {
            task.action.run();
          }
        }
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
  }
}
