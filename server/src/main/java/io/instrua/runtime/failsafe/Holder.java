package io.instrua.runtime.failsafe;

import io.instrua.link.Ticker;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Common;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.SafeStep;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Brings an instrument into its safe state and keeps it there, for the length of one trip. */
final class Holder implements SafeStep.Readings {
  private static final Caller CALLER = Caller.server("failsafe");
  private static final long FIRST_PAUSE = Duration.ofMillis(250).toNanos();
  private static final long LONGEST_PAUSE = Duration.ofSeconds(10).toNanos();
  private static final int MISSES_TO_COMPLAIN = 3;

  private final Instrument instrument;
  private final Ticker ticker;
  private final List<Progress> steps;

  Holder(Instrument instrument, List<SafeStep> steps) {
    this.instrument = instrument;
    this.ticker = instrument.environment().ticker();
    this.steps = steps.stream().map(Progress::new).toList();
  }

  /** Sends, in order, each step that is due. */
  void act() {
    boolean connected = isConnected();
    steps.forEach(step -> step.act(connected));
  }

  boolean isConfirmed() {
    return steps.stream().allMatch(step -> step.confirmed);
  }

  Optional<String> problem() {
    if (!isConnected()) {
      return Optional.of("The instrument does not answer, so the safe state is not confirmed");
    }
    return steps.stream().map(step -> step.problem).filter(text -> !text.isEmpty()).findFirst();
  }

  @Override
  public <T> Optional<T> of(Point<T> point) {
    Sample<T> sample = instrument.cell(point).sample();
    return sample.status().isGood() ? Optional.ofNullable(sample.value()) : Optional.empty();
  }

  private boolean isConnected() {
    return of(Common.CONNECTED).orElse(false);
  }

  private final class Progress {
    private final SafeStep step;
    private @Nullable CompletableFuture<Outcome> underWay;

    /** Until then the cache is not believed: it may be older than the last write. */
    private boolean answered;

    private boolean confirmed;
    private int misses;
    private long dueAt = ticker.nanos();
    private String problem = "";

    Progress(SafeStep step) {
      this.step = step;
    }

    void act(boolean connected) {
      if (underWay != null) {
        if (!underWay.isDone()) {
          return;
        }
        ended(underWay.join());
        underWay = null;
      }
      confirmed = answered && step.readsBack().test(Holder.this);
      if (confirmed) {
        misses = 0;
        problem = "";
      } else if (!connected) {
        misses = 0;
        dueAt = ticker.nanos();
      } else if (ticker.nanos() - dueAt >= 0) {
        if (misses >= MISSES_TO_COMPLAIN && problem.isEmpty()) {
          problem = step.operation().target().path() + " does not read back";
        }
        underWay = instrument.force(step.operation(), CALLER);
      }
    }

    /** Tries slow down, so that an instrument that keeps refusing is still polled. */
    private void ended(Outcome outcome) {
      Status status = outcome.status();
      boolean unanswered = status == Status.BAD_TIMEOUT || status == Status.BAD_NO_COMMUNICATION;
      long pause = misses == 0 ? 0 : FIRST_PAUSE << Math.min(misses - 1, 6);
      long lag = status.isGood() ? step.lag().toNanos() : 0;
      dueAt = ticker.nanos() + Math.max(lag, Math.min(pause, LONGEST_PAUSE));
      answered |= !unanswered;
      misses++;
      if (status.isBad() && misses > 1) {
        problem = step.operation().target().path() + " fails with " + status.label();
        problem += unanswered ? "" : ": " + outcome.message();
      }
    }
  }
}
