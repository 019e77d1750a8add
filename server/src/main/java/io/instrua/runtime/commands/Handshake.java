package io.instrua.runtime.commands;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.StateFile;
import io.instrua.runtime.Timers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Takes one command's requests through their steps: store the id, call, store the outcome, show it.
 * Requests that overlap are acknowledged in the order in which they came.
 */
final class Handshake {
  static final int MOST_OPEN = 32;

  private static final Duration SWEEP = Duration.ofSeconds(10);
  private static final Outcome CUT_OFF =
      Outcome.failed(
          Status.BAD_TIMEOUT,
          "Outcome unknown: the server stopped while the command was under way");
  private static final Outcome NOT_STORED =
      Outcome.failed(
          Status.BAD_RESOURCE_UNAVAILABLE,
          "Not sent: the RequestId could not be stored. Check the server's disk");
  private static final Outcome MAYBE_REPEATED =
      Outcome.failed(
          Status.BAD_DATA_LOST,
          "Not sent now, but it may have run before: the stored ids were damaged. Write NextId, or 0 first");

  private static final class Request {
    final long id;
    final Caller caller;
    List<Object> arguments = List.of();

    /** Set if it is not to be sent. */
    @Nullable Outcome objection;

    /** Set when it may be shown. */
    @Nullable Outcome outcome;

    /** A 0 came after it, so AckId is no longer its to set. */
    boolean forgotten;

    Request(long id, Caller caller) {
      this.id = id;
      this.caller = caller;
    }
  }

  private final Instrument instrument;
  private final Tags tags;
  private final Arguments arguments;
  private final Ledger ledger;
  private final Ids ids;
  private final Deque<Request> open = new ArrayDeque<>();

  /** As on the disk, or on its way there. */
  private Entry entry;

  /** Of the write that set the last id. A repeat must not be Good any sooner. */
  private CompletableFuture<Outcome> lastWrite = CompletableFuture.completedFuture(Outcome.DONE);

  private Timers.@Nullable Timer sweep;
  private boolean closed;

  Handshake(Instrument instrument, Tags tags, Arguments arguments, Ledger ledger) {
    this.instrument = instrument;
    this.tags = tags;
    this.arguments = arguments;
    this.ledger = ledger;
    this.entry = ledger.entryOf(tags.command.path());
    this.ids = new Ids(instrument.environment().ticker(), entry);
  }

  /** Shows what was stored before the start. */
  synchronized void show() {
    showIds();
    showOutcome(entry.outcome());
    instrument.set(tags.ackId, entry.lastId());
    planSweep();
  }

  /** A write to RequestId. It is Good once the id is stored and the command has its place. */
  synchronized CompletableFuture<Outcome> request(long id, Caller caller) throws Refusal {
    if (closed) {
      throw new Refusal(Status.BAD_SHUTDOWN, "Not sent: the server is stopping");
    }
    if (id == 0) {
      forget();
    } else if (!ids.isRepeat(id)) {
      accept(new Request(id, caller));
    }
    return lastWrite;
  }

  synchronized void close() {
    closed = true;
    if (sweep != null) {
      sweep.cancel();
    }
  }

  private void forget() {
    if (ids.forget()) {
      open.forEach(request -> request.forgotten = true);
      showIds();
      var write = new CompletableFuture<Outcome>();
      lastWrite = write;
      // Shown sooner, a crash could bring the old AckId back to answer the next trigger.
      save(
          entry.outcome(),
          stored -> {
            instrument.set(tags.ackId, 0L);
            write.complete(Outcome.DONE);
          });
    }
  }

  private void accept(Request request) throws Refusal {
    if (open.size() >= MOST_OPEN) {
      throw new Refusal(Status.BAD_RESOURCE_UNAVAILABLE, MOST_OPEN + " requests are waiting");
    }
    try {
      if (ids.take(request.id) || isStop()) {
        request.arguments = arguments.of(tags, request.caller);
      } else {
        request.objection = MAYBE_REPEATED;
      }
    } catch (Refusal refusal) {
      request.objection = Outcome.of(refusal);
    }
    open.add(request);
    instrument.set(tags.busy, true);
    showIds();
    var write = new CompletableFuture<Outcome>();
    lastWrite = write;
    save(
        Objects.requireNonNullElse(request.objection, CUT_OFF),
        stored -> {
          send(request, stored);
          write.complete(Outcome.DONE);
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // An outcome always completes normally.
  private void send(Request request, boolean stored) {
    if (request.objection != null) {
      settle(request, request.objection);
    } else if (stored || isStop()) {

      instrument
          .call(tags.command, request.arguments, request.caller)
          .thenAccept(outcome -> finish(request, outcome));
    } else {
      finish(request, NOT_STORED);
    }
  }

  /**
   * Stopping twice does less harm than not stopping, so trouble with the disk never prevents it.
   */
  private boolean isStop() {
    return tags.command.effect() == Command.Effect.STOPS;
  }

  /** Stores an outcome before it is shown, so that a crash cannot change a result that was seen. */
  private synchronized void finish(Request request, Outcome outcome) {
    if (request.equals(open.peekLast())) {
      save(outcome, stored -> settle(request, outcome));
    } else {
      settle(request, outcome);
    }
  }

  private synchronized void settle(Request request, Outcome outcome) {
    request.outcome = outcome;
    for (Request first = open.peek(); first != null && first.outcome != null; first = open.peek()) {
      showOutcome(first.outcome);
      open.remove();
      instrument.set(tags.busy, !open.isEmpty());
      if (!first.forgotten) {
        instrument.set(tags.ackId, first.id);
      }
    }
  }

  private void save(Outcome outcome, StateFile.Saver saver) {
    entry = ids.entry(outcome);
    planSweep();
    ledger.save(tags.command.path(), entry, saver);
  }

  /** Old ids must leave the file too, or a restart would refuse them anew. */
  private void planSweep() {
    if (sweep == null && !closed && (!entry.earlierIds().isEmpty() || entry.idsLost())) {
      sweep = instrument.environment().timers().after(SWEEP, this::sweep);
    }
  }

  private synchronized void sweep() {
    sweep = null;
    ids.expire();
    if (ids.entry(entry.outcome()).equals(entry)) {
      planSweep();
    } else {
      showIds();
      save(entry.outcome(), stored -> {});
    }
  }

  private void showIds() {
    instrument.set(tags.nextId, ids.next());
    instrument.set(tags.requestId, ids.last());
  }

  private void showOutcome(Outcome outcome) {
    tags.outputs.forEach(output -> showOutput(output, outcome.results()));
    instrument.set(tags.message, outcome.message());
    instrument.set(tags.result, outcome.status().code());
  }

  private <T> void showOutput(Point<T> output, Values results) {
    var field = Field.of(Names.lastOf(output.path()), output.type(), "");
    if (results.byName().containsKey(field.name())) {
      instrument.set(output, results.get(field));
    } else {
      Instant now = instrument.environment().ticker().now();
      instrument.cell(output).set(Sample.bad(Status.BAD_STATE_NOT_ACTIVE, now));
    }
  }
}
