package io.instrua.runtime;

import io.instrua.model.Command;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The writes and calls that wait for one instrument. Nothing waits while its link is down. */
final class CommandQueue {
  static final int CAPACITY = 32;

  /** Clients give up after about this long, and a command must not surprise them afterwards. */
  static final Duration EXPIRY = Duration.ofSeconds(5);

  record Entry(
      Operation operation,
      Caller caller,
      boolean forced,
      long since,
      CompletableFuture<Outcome> outcome) {
    /** Whether it has a stop's rights: it goes first, and never expires. */
    boolean stops() {
      return forced || operation.effect() == Command.Effect.STOPS;
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private @Nullable Outcome refusal =
      Outcome.failed(Status.BAD_NO_COMMUNICATION, "Not sent: the instrument has not answered yet");

  void add(Entry entry) {
    List<Entry> cancelled = List.of();
    Outcome refused;
    synchronized (this) {
      refused = refusal;
      if (refused == null && entry.operation.effect() == Command.Effect.STOPS) {
        cancelled = take(waiting -> waiting.operation.effect() == Command.Effect.STARTS);
      }
      // Stops have room of their own: a full queue must not keep one out.
      long alike = entries.stream().filter(waiting -> waiting.stops() == entry.stops()).count();
      if (refused == null && alike >= CAPACITY && !entry.forced) {
        refused =
            Outcome.failed(
                Status.BAD_RESOURCE_UNAVAILABLE, "Not sent: " + CAPACITY + " commands are waiting");
      }
      if (refused == null) {
        long ahead = entry.forced ? entries.stream().filter(Entry::forced).count() : alike;
        entries.add(entry.stops() ? (int) ahead : entries.size(), entry);
      }
    }
    String cause = entry.operation.target().path();
    fail(cancelled, Outcome.failed(Status.BAD_INVALID_STATE, "Not sent: cancelled by " + cause));
    if (refused != null) {
      entry.outcome.complete(refused);
    }
  }

  /** The next to run. A stop never expires: late is better than never. */
  Optional<Entry> next(long now, boolean stopsOnly) {
    fail(
        take(waiting -> !waiting.stops() && now - waiting.since > EXPIRY.toNanos()),
        Outcome.failed(
            Status.BAD_RESOURCE_UNAVAILABLE,
            "Not sent: it waited over " + EXPIRY.toSeconds() + " s for its turn"));
    synchronized (this) {
      boolean ready = !entries.isEmpty() && (!stopsOnly || entries.get(0).stops());
      return ready ? Optional.of(entries.remove(0)) : Optional.empty();
    }
  }

  void recheck(Instrument.Guard guard) {
    List<Entry> waiting;
    synchronized (this) {
      waiting = entries.stream().filter(entry -> !entry.forced).toList();
    }
    for (Entry entry : waiting) {
      try {
        guard.check(entry.operation, entry.caller);
      } catch (Refusal refusal) {
        fail(take(entry::equals), Outcome.of(refusal));
      }
    }
  }

  synchronized int size() {
    return entries.size();
  }

  synchronized void open() {
    refusal = null;
  }

  /** Fails what waits, and all that comes, until it is opened again. */
  void close(Outcome outcome) {
    List<Entry> dropped;
    synchronized (this) {
      refusal = outcome;
      dropped = take(waiting -> true);
    }
    fail(dropped, outcome);
  }

  private synchronized List<Entry> take(Predicate<Entry> which) {
    if (entries.isEmpty()) {
      return List.of();
    }
    List<Entry> taken = entries.stream().filter(which).toList();
    entries.removeIf(which);
    return taken;
  }

  /** Outside the lock, because completing runs other people's code. */
  private static void fail(List<Entry> failed, Outcome outcome) {
    failed.forEach(entry -> entry.outcome.complete(outcome));
  }
}
