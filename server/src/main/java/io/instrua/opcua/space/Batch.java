package io.instrua.opcua.space;

import io.instrua.model.Status;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/**
 * The operations of one request. Each instrument gets its own in order and one at a time, so that a
 * long request does not overflow its queue, while different instruments work side by side.
 */
final class Batch {
  private static final Duration LONGEST = Duration.ofSeconds(30);

  private record Step(
      boolean stops, Supplier<CompletableFuture<Outcome>> start, Consumer<Outcome> finish) {}

  private final Map<Instrument, Deque<Step>> waiting = new LinkedHashMap<>();
  private final long deadline;

  /**
   * @param timeoutHint in milliseconds, 0 for none: nothing is begun after the client has given up
   */
  Batch(UInteger timeoutHint) {
    long millis = timeoutHint.longValue() == 0 ? Long.MAX_VALUE : timeoutHint.longValue();
    deadline =
        System.nanoTime() + Duration.ofMillis(Math.min(millis, LONGEST.toMillis())).toNanos();
  }

  /**
   * @param stops whether it is a stop, which is better late than never
   */
  void add(
      Instrument instrument,
      boolean stops,
      Supplier<CompletableFuture<Outcome>> start,
      Consumer<Outcome> finish) {
    waiting
        .computeIfAbsent(instrument, key -> new ArrayDeque<>())
        .add(new Step(stops, start, finish));
  }

  void run() {
    Map<Instrument, CompletableFuture<Outcome>> running = new HashMap<>();
    waiting.forEach((instrument, steps) -> running.put(instrument, steps.getFirst().start.get()));
    while (!running.isEmpty()) {
      CompletableFuture.anyOf(running.values().toArray(CompletableFuture[]::new)).join();
      waiting.forEach(
          (instrument, steps) -> {
            CompletableFuture<Outcome> outcome = running.get(instrument);
            if (outcome != null && outcome.isDone()) {
              steps.removeFirst().finish.accept(outcome.join());
              running.compute(instrument, (key, done) -> steps.isEmpty() ? null : next(steps));
            }
          });
    }
  }

  private CompletableFuture<Outcome> next(Deque<Step> steps) {
    return steps.getFirst().stops || System.nanoTime() - deadline < 0
        ? steps.getFirst().start.get()
        : CompletableFuture.completedFuture(
            Outcome.failed(Status.BAD_RESOURCE_UNAVAILABLE, "Not sent: the request took too long"));
  }
}
