package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Follows which targets play, whoever started them, and tells when one ends. The unit can only be
 * asked target by target.
 */
final class Runs {
  static final List<Point<?>> POINTS =
      List.of(PlayModel.STATE, PlayModel.RUNNING, PlayModel.TARGETS);

  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Allows for the unit's clock against ours. */
  private static final double CLOCK_MARGIN = 0.98;

  /**
   * @param shortestMs an end sooner than this after {@code since} is not the pattern's own
   */
  private record Run(PlayState state, int block, long since, double shortestMs) {}

  private final DriverContext context;
  private final Session session;
  private final Memory memory;
  private final Map<Target, Run> runs = new LinkedHashMap<>();
  private int nextToVisit;

  Runs(DriverContext context, Session session, Memory memory) {
    this.context = context;
    this.session = session;
    this.memory = memory;
  }

  /** Asks about the known runs and one more target, so that another host's runs are found too. */
  void poll() throws LinkException {
    for (Target target : targets()) {
      look(target);
    }
    List<Target> outputs = memory.isUnassigned() ? List.of() : session.layout().outputs();
    if (!outputs.isEmpty()) {
      nextToVisit = (nextToVisit + 1) % outputs.size();
      look(outputs.get(nextToVisit));
    }
    publish();
  }

  /** Reads the memory's state and finds every run. Without memory, nothing can play. */
  void survey() throws LinkException {
    memory.poll();
    List<Target> outputs = memory.isUnassigned() ? List.of() : session.layout().outputs();
    for (Target target : targets()) {
      if (!outputs.contains(target)) {
        session.readEvents();
        end(target);
      }
    }
    for (Target target : outputs) {
      look(target);
    }
    publish();
  }

  PlayState look(Target target) throws LinkException {
    PlayState state = session.ask(Requests.playState(target));
    Run run = runs.get(target);
    if (state == PlayState.IDLE && run != null) {
      // A restart looks like an end. If it was one, this ends the run first.
      session.readEvents();
      end(target);
    } else if (run != null) {
      runs.put(target, new Run(state, run.block, run.since, run.shortestMs));
    } else if (state != PlayState.IDLE) {
      Requests.Assignment assignment = session.ask(Requests.assignment(target));
      if (assignment.exists()) {
        boolean endless = session.ask(Requests.repeat(target)) == Timing.FOREVER;
        runs.put(
            target,
            new Run(state, assignment.block(), context.ticker().nanos(), endless ? NEVER : 0));
      }
    }
    return state;
  }

  /** Notes a run that this server has armed, at {@code since}. */
  void armed(
      Target target, PlayState state, Requests.Assignment assignment, Timing timing, long since) {
    double steps = (double) assignment.count() * timing.repeat() - 1;
    double shortest = session.layout().handshake() ? 0 : CLOCK_MARGIN * steps * timing.intervalMs();
    runs.put(
        target,
        new Run(
            state,
            assignment.block(),
            since,
            timing.repeat() == Timing.FOREVER ? NEVER : shortest));
  }

  /** From now on, the end of this run is not its own. */
  void stopping(Target target) {
    runs.computeIfPresent(target, (key, run) -> new Run(run.state, run.block, run.since, NEVER));
  }

  void restarted() {
    for (Target target : targets()) {
      stopping(target);
      end(target);
    }
    publish();
  }

  /** Those that play or wait. */
  List<Target> targets() {
    return List.copyOf(runs.keySet());
  }

  List<Target> in(PlayState state) {
    return runs.entrySet().stream()
        .filter(run -> run.getValue().state == state)
        .map(Map.Entry::getKey)
        .toList();
  }

  Optional<Target> userOf(int block) {
    return runs.entrySet().stream()
        .filter(run -> run.getValue().block == block)
        .map(Map.Entry::getKey)
        .findFirst();
  }

  void publish() {
    boolean running = !in(PlayState.RUNNING).isEmpty();
    context.publish(
        PlayModel.TARGETS,
        runs.keySet().stream().map(Target::name).collect(Collectors.joining(", ")));
    context.publish(PlayModel.RUNNING, running);
    context.publish(
        PlayModel.STATE,
        running ? PlayState.RUNNING : runs.isEmpty() ? PlayState.IDLE : PlayState.STANDBY);
  }

  private void end(Target target) {
    Run run = runs.remove(target);
    if (run == null) {
      return;
    }
    publish();
    boolean completed = (context.ticker().nanos() - run.since) / 1e6 >= run.shortestMs;
    context.raise(
        PlayModel.FINISHED,
        "The pattern on " + target.name() + (completed ? " has finished" : " was stopped"),
        Values.of(PlayModel.TARGET, target.name()).and(PlayModel.COMPLETED, completed));
  }
}
