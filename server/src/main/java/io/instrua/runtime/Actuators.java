package io.instrua.runtime;

import io.instrua.model.Member;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a failsafe must know about the things that one instrument moves. Any thread may ask. */
public interface Actuators {
  Actuators NONE =
      new Actuators() {
        @Override
        public List<Member> safeTargets() {
          return List.of();
        }

        @Override
        public Set<String> movedBy(Operation operation) {
          return Set.of();
        }

        @Override
        public List<SafeStep> steps(List<Operation> safe) {
          return List.of();
        }
      };

  /** The points that a failsafe may write, and the commands without arguments that it may call. */
  List<Member> safeTargets();

  /**
   * The outputs that an operation could move, now or later, under names of the kind's own choosing.
   * A tripped failsafe forbids whatever shares one with its own operations. If in doubt, all.
   */
  Set<String> movedBy(Operation operation);

  /** How to carry out a failsafe's operations, in order, with whatever must come first. */
  List<SafeStep> steps(List<Operation> safe);

  /** Why the instrument's own watchdog cannot stand in for this failsafe; empty if it can. */
  default Optional<String> objectionToWatchdog(
      Duration time, List<Operation> safe, Duration poll, Duration timeout) {
    return Optional.of("this type of instrument has no watchdog of its own. Remove the key.");
  }
}
