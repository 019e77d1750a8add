package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Loads, starts and stops patterns. Whatever can be refused is refused before the first setting.
 */
final class Player {
  private final DriverContext context;
  private final Session session;
  private final Memory memory;
  private final Runs runs;
  private final boolean triggers;

  Player(
      DriverContext context,
      Session session,
      Memory memory,
      Runs runs,
      UioSettings.Trigger trigger) {
    this.context = context;
    this.session = session;
    this.memory = memory;
    this.runs = runs;
    this.triggers = trigger == UioSettings.Trigger.COMMAND;
  }

  void play(String name, List<Integer> values, Timing timing) throws LinkException, Refusal {
    Target target = session.layout().output(name);
    target.check(values);
    runs.survey();
    requireUnused(target);
    List<Target> waiting = runs.in(PlayState.STANDBY);
    if (triggers && !waiting.isEmpty()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          waiting.get(0).name()
              + " waits for a trigger, and would start too. Trigger or stop it first");
    }
    int block = load(values);
    PlayState state =
        enable(
            target,
            new Requests.Assignment(block, values.size()),
            timing,
            values.get(values.size() - 1));
    if (triggers && state == PlayState.STANDBY) {
      try {
        trigger(List.of(target));
      } catch (Refusal refusal) {
        // Left armed, it would start at some later trigger, although the caller was told no.
        if (session.isIdentified()) {
          stop(target);
        }
        throw refusal;
      }
    }
  }

  void arm(String name, Requests.Assignment assignment, Timing timing)
      throws LinkException, Refusal {
    Target target = session.layout().output(name);
    runs.survey();
    requireUnused(target);
    requireUnused(assignment.block());
    int used = memory.usage(assignment.block()).used();
    if (assignment.count() > used) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "Block " + assignment.block() + " holds " + used + " words, not " + assignment.count());
    }
    List<Integer> values =
        memory.read(assignment.block()).stream().limit(assignment.count()).toList();
    target.check(values);
    enable(target, assignment, timing, values.get(values.size() - 1));
  }

  void trigger() throws LinkException, Refusal {
    runs.survey();
    List<Target> waiting = runs.in(PlayState.STANDBY);
    if (waiting.isEmpty()) {
      throw new Refusal(Status.BAD_INVALID_STATE, "No target is armed. Call Playback.Arm first");
    }
    trigger(waiting);
  }

  void stop(Target target) throws LinkException, Refusal {
    runs.stopping(target);
    session.set(Requests.disable(target), () -> runs.look(target) == PlayState.IDLE);
  }

  /** Sends a command that ends every pattern. */
  void stopAll(Request<?> command) throws LinkException, Refusal {
    List<Target> known = runs.targets();
    known.forEach(runs::stopping);
    if (known.isEmpty()) {
      session.set(command);
    } else {
      session.set(command, () -> statesOf(known).stream().allMatch(PlayState.IDLE::equals));
    }
  }

  Values settings(Target target) throws LinkException {
    Requests.Assignment assignment = session.ask(Requests.assignment(target));
    long interval = session.layout().handshake() ? 0 : session.ask(Requests.interval(target));
    long repeat = session.ask(Requests.repeat(target));
    return Values.of(PlayModel.ASSIGNED_BLOCK, assignment.block())
        .and(PlayModel.COUNT, assignment.count())
        .and(PlayModel.INTERVAL, interval)
        .and(PlayModel.REPEAT_OR_FOREVER, repeat);
  }

  /** A value that is set while a pattern plays there would last only until the next step. */
  void requireNotPlaying(Target target) throws LinkException, Refusal {
    for (Target other : runs.targets()) {
      if (other.overlaps(target) && runs.look(other) == PlayState.RUNNING) {
        throw busy(other);
      }
    }
  }

  void requireUnused(Target target) throws Refusal {
    for (Target other : runs.targets()) {
      if (other.overlaps(target)) {
        throw busy(other);
      }
    }
  }

  void requireUnused(int block) throws Refusal {
    Optional<Target> user = runs.userOf(block);
    if (user.isPresent()) {
      throw busy(user.get());
    }
  }

  /** Takes the first block that no run uses, and frees the other only if the room is needed. */
  private int load(List<Integer> values) throws LinkException, Refusal {
    List<Integer> unused =
        IntStream.range(0, Memory.BLOCKS)
            .filter(block -> runs.userOf(block).isEmpty())
            .boxed()
            .toList();
    if (unused.isEmpty()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "Two patterns are playing, and the unit has no memory block for a third");
    }
    int room = memory.roomWithout(unused);
    if (values.size() > room) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          values.size() + " values do not fit: the memory has room for " + room + " now");
    }
    int block = unused.get(0);
    for (int freed : values.size() > memory.roomWithout(List.of(block)) ? unused : List.of(block)) {
      memory.free(freed);
    }
    memory.assign(block, values.size());
    memory.append(block, values);
    return block;
  }

  private PlayState enable(
      Target target, Requests.Assignment assignment, Timing timing, int lastValue)
      throws LinkException, Refusal {
    Requests.Assignment old = session.ask(Requests.assignment(target));
    if (old.exists()) {
      session.set(
          Requests.assign(target, new Requests.Assignment(old.block(), 0)),
          () -> !session.ask(Requests.assignment(target)).exists());
    }
    if (!session.layout().handshake()) {
      session.set(
          Requests.setInterval(target, timing.intervalMs()),
          Requests.interval(target),
          (int) timing.intervalMs());
    }
    session.set(
        Requests.setRepeat(target, timing.repeat()),
        Requests.repeat(target),
        (int) timing.repeat());
    session.set(Requests.assign(target, assignment), Requests.assignment(target), assignment);

    long since = context.ticker().nanos();
    Request<?> enable = Requests.enable(target);
    session.send(enable);
    PlayState state = session.ask(Requests.playState(target));
    if (state == PlayState.IDLE) {
      // A unit that needs no trigger may be through a short pattern already.
      session.confirm(enable);
      if (timing.repeat() == Timing.FOREVER || session.ask(Requests.output(target)) != lastValue) {
        throw new Refusal(
            Status.BAD_INVALID_STATE,
            "The unit did not arm " + target.name() + ". Is another host using it?");
      }
    }
    runs.armed(
        target, state == PlayState.STANDBY ? state : PlayState.RUNNING, assignment, timing, since);
    return state;
  }

  private void trigger(List<Target> waiting) throws LinkException, Refusal {
    try {
      session.set(Requests.TRIGGER, () -> !statesOf(waiting).contains(PlayState.STANDBY));
    } catch (Refusal refusal) {
      if (!session.isIdentified()) {
        throw refusal;
      }
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "The unit did not start on *TRG. If something else triggers it, set play-trigger: external");
    }
    if (!session.isIdentified()) {
      throw new Refusal(Status.BAD_TIMEOUT, "Sent, outcome unknown: the unit restarted after *TRG");
    }
  }

  private List<PlayState> statesOf(List<Target> targets) throws LinkException {
    List<PlayState> states = new ArrayList<>();
    for (Target target : targets) {
      states.add(runs.look(target));
    }
    return states;
  }

  private static Refusal busy(Target target) {
    return new Refusal(
        Status.BAD_INVALID_STATE,
        "A pattern is playing or armed on " + target.name() + ". Abort it first");
  }
}
