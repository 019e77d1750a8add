package io.instrua.runtime.failsafe;

import io.instrua.link.Ticker;
import io.instrua.model.Command;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Timers;
import io.instrua.runtime.failsafe.Memory.Phase;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches one instrument's heartbeat, and decides when the failsafe is armed and tripped. */
final class Supervisor {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);

  /** Shorter than any timeout, so that a heartbeat never has to move the timer. */
  private static final long TICK = Duration.ofMillis(50).toNanos();

  /** A tick this late shows that the whole server stood still, with heartbeats maybe unread. */
  private static final long STALL = Duration.ofMillis(200).toNanos();

  private static final long TIME_TO_CATCH_UP = Duration.ofMillis(500).toNanos();

  private final Instrument instrument;
  private final Settings settings;
  private final Ticker ticker;
  private final Set<String> held;
  private final Memory memory;

  private volatile Phase phase = Phase.NEVER_ARMED;
  private volatile String watchdogProblem = "";
  private @Nullable Long lastBeat;
  private @Nullable Holder holder;
  private Timers.@Nullable Timer timer;
  private long deadline;
  private long tickDue;
  private boolean stallForgiven;
  private boolean stopped;

  Supervisor(Instrument instrument, Settings settings, Disk disk) {
    this.instrument = instrument;
    this.settings = settings;
    this.ticker = instrument.environment().ticker();
    this.held = settings.heldOutputs();
    this.memory = new Memory(instrument, disk);
  }

  synchronized void start() {
    Memory.State stored = memory.load();
    lastBeat = stored.frozenBeat();
    expectBeatWithin(settings.grace());
    boolean arms =
        stored.phase() == Phase.NEVER_ARMED && settings.arming() == Settings.Arming.START;
    enter(arms ? Phase.ARMED : stored.phase());
    if (arms) {
      save(() -> {});
    }
    planTick();
  }

  void stop() {
    synchronized (this) {
      stopped = true;
      if (timer != null) {
        timer.cancel();
      }
    }
    memory.close();
  }

  /** It takes no lock, as the instrument's thread asks before every command. Stops always pass. */
  void check(Operation operation, Caller caller) throws Refusal {
    if (phase == Phase.TRIPPED
        && operation.effect() != Command.Effect.STOPS
        && !Collections.disjoint(held, settings.actuators().movedBy(operation))) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "Not sent: the failsafe has tripped. Call Failsafe.Reset first");
    }
  }

  synchronized void beat(long value) {
    instrument.set(Nodes.HEARTBEAT, value);
    if (lastBeat != null && lastBeat == value) {
      return;
    }
    lastBeat = value;
    expectBeatWithin(settings.timeout());
    if (phase == Phase.NEVER_ARMED || phase == Phase.DISARMED) {
      LOG.info("{}: the failsafe is armed", instrument.name());
      enter(Phase.ARMED);
      // The write does not wait for this: a client that waited for the disk would miss its beat.
      save(() -> {});
    }
  }

  synchronized CompletableFuture<Outcome> reset() {
    if (phase == Phase.TRIPPED) {
      LOG.info("{}: the failsafe was reset", instrument.name());
      // What is left of the grace after a start still counts.
      if (deadline - ticker.nanos() < settings.timeout().toNanos()) {
        expectBeatWithin(settings.timeout());
      }
      enter(Phase.ARMED);
    }
    return saved();
  }

  synchronized CompletableFuture<Outcome> disarm() {
    LOG.warn("{}: the failsafe is disarmed until the next heartbeat", instrument.name());
    enter(Phase.DISARMED);
    return saved();
  }

  void watchdogProblem(String problem) {
    watchdogProblem = problem;
  }

  private void expectBeatWithin(Duration time) {
    deadline = ticker.nanos() + time.toNanos();
    stallForgiven = false;
  }

  private synchronized void tick() {
    if (stopped) {
      return;
    }
    try {
      long now = ticker.nanos();
      if (now - tickDue > STALL && !stallForgiven && deadline - now < TIME_TO_CATCH_UP) {
        stallForgiven = true;
        deadline = now + TIME_TO_CATCH_UP;
      }
      boolean trips = phase == Phase.ARMED && now - deadline >= 0;
      if (trips) {
        enter(Phase.TRIPPED);
        LOG.error("{}: the heartbeat stopped, and the failsafe has tripped", instrument.name());
      } else {
        actAndShow();
      }
      if (trips || memory.wantsRetry()) {
        save(() -> {});
      }
    } finally {
      planTick();
    }
  }

  private void planTick() {
    long now = ticker.nanos();
    long delay = phase == Phase.ARMED ? Math.max(0, Math.min(TICK, deadline - now)) : TICK;
    tickDue = now + delay;
    timer = instrument.environment().timers().after(Duration.ofNanos(delay), this::tick);
  }

  private void enter(Phase next) {
    phase = next;
    holder = null;
    if (next == Phase.TRIPPED) {
      holder = new Holder(instrument, settings.actuators().steps(settings.safe()));
      // Now, not when their turn comes: by then a Reset might let them through.
      instrument.recheckQueue();
    }
    actAndShow();
  }

  private void actAndShow() {
    if (holder != null) {
      holder.act();
    }
    String problem =
        Optional.ofNullable(holder)
            .flatMap(Holder::problem)
            .or(this::unwritableOutput)
            .or(memory::problem)
            .orElse(watchdogProblem);
    show(Nodes.ARMED, phase == Phase.ARMED || phase == Phase.TRIPPED);
    show(Nodes.TRIPPED, phase == Phase.TRIPPED);
    show(Nodes.CONFIRMED, holder != null && holder.isConfirmed());
    show(Nodes.PROBLEM, problem);
    show(Nodes.IMPAIRED, !problem.isEmpty());
  }

  /** Only the unit knows how it is wired, so this cannot be found when the file is read. */
  private Optional<String> unwritableOutput() {
    for (Operation operation : settings.safe()) {
      if (operation.target() instanceof Point<?> point && !instrument.cell(point).isWritable()) {
        return Optional.of(point.path() + " is not an output on this unit. Correct the failsafe");
      }
    }
    return Optional.empty();
  }

  private <T> void show(Point<T> point, T value) {
    if (!value.equals(instrument.cell(point).sample().value())) {
      instrument.set(point, value);
    }
  }

  /** Good even if the disk fails, because the state is in force all the same. */
  private CompletableFuture<Outcome> saved() {
    var outcome = new CompletableFuture<Outcome>();
    save(() -> outcome.complete(Outcome.DONE));
    return outcome;
  }

  private void save(Runnable then) {
    memory.save(new Memory.State(phase, phase == Phase.DISARMED ? lastBeat : null), then);
  }
}
