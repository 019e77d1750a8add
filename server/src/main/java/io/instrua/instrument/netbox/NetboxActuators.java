package io.instrua.instrument.netbox;

import io.instrua.model.Member;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Values;
import io.instrua.runtime.Actuators;
import io.instrua.runtime.Operation;
import io.instrua.runtime.SafeStep;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What moves which of the unit's outputs, for a failsafe. An output goes by its name, DO1. */
final class NetboxActuators implements Actuators {
  private static final int ALL_DIGITAL = (1 << Snapshot.OUTPUTS) - 1;
  private static final Duration SHORTEST_WATCHDOG = Duration.ofSeconds(3);

  /** Some digital outputs and their states; the lowest bit is DO1. */
  record Levels(int mask, int states) {
    static Levels of(List<Operation> safe) {
      int mask = 0;
      int states = 0;
      for (int i = 0; i < Snapshot.OUTPUTS; i++) {
        Point<Boolean> state = IoPoints.OUTPUTS.get(i).state();
        int on = safe.contains(new Operation.Write(state, true)) ? 1 : 0;
        mask |= (safe.contains(new Operation.Write(state, false)) ? 1 : on) << i;
        states |= on << i;
      }
      return new Levels(mask, states);
    }

    /** As the watchdog writes it: 0 off, 1 on, 2 nothing. */
    String pattern() {
      return IntStream.range(0, Snapshot.OUTPUTS)
          .mapToObj(i -> (mask >> i & 1) == 0 ? "2" : Integer.toString(states >> i & 1))
          .collect(Collectors.joining());
    }

    /** Where the unit reports it, a flicker in its off phase counts as on. */
    boolean areShown(SafeStep.Readings shown) {
      for (int i = 0; i < Snapshot.OUTPUTS; i++) {
        IoPoints.Output output = IoPoints.OUTPUTS.get(i);
        Optional<Boolean> on = shown.of(output.active()).or(() -> shown.of(output.state()));
        if ((mask >> i & 1) != 0 && !on.equals(Optional.of((states >> i & 1) != 0))) {
          return false;
        }
      }
      return true;
    }
  }

  private final AnalogSettings analog;

  NetboxActuators(AnalogSettings analog) {
    this.analog = analog;
  }

  @Override
  public List<Member> safeTargets() {
    List<Member> targets = new ArrayList<>();
    IoPoints.OUTPUTS.forEach(output -> targets.add(output.state()));
    for (IoPoints.AnalogOutput output : IoPoints.ANALOG_OUTPUTS) {
      targets.add(output.raw());
      scaleOf(output).ifPresent(scale -> targets.add(scale.point()));
    }
    return targets;
  }

  @Override
  public Set<String> movedBy(Operation operation) {
    if (operation instanceof Operation.Call call) {
      return movedByCall(call);
    }
    // Whatever can be written under an output moves it: its state, its mode, its scaled value.
    String group = Names.parentOf(operation.target().path());
    if (Names.lastOf(group).equals(Names.parentOf(WatchdogTags.MODE.path()))) {
      return digital(ALL_DIGITAL);
    }
    return allOutputs().contains(group) ? Set.of(group) : Set.of();
  }

  /** All digital outputs go in one command, which is quicker and switches them together. */
  @Override
  public List<SafeStep> steps(List<Operation> safe) {
    List<SafeStep> steps = new ArrayList<>();
    Levels levels = Levels.of(safe);
    if (levels.mask != 0) {
      Values arguments = Values.of(Actions.MASK, levels.mask).and(Actions.STATES, levels.states);
      steps.add(new SafeStep(new Operation.Call(Actions.SET_OUTPUTS, arguments), levels::areShown));
    }
    for (IoPoints.AnalogOutput output : IoPoints.ANALOG_OUTPUTS) {
      for (Operation operation : safe) {
        if (operation instanceof Operation.Write write && movedBy(write).contains(output.name())) {
          // A scaled value reads back rounded to a count, so the count is what is compared.
          Object raw =
              write.value() instanceof Double scaled
                  ? (Object) scaleOf(output).orElseThrow().toRaw(scaled)
                  : write.value();
          steps.add(SafeStep.of(new Operation.Write(output.raw(), raw)));
        }
      }
    }
    return steps;
  }

  @Override
  public Optional<String> objectionToWatchdog(
      Duration time, List<Operation> safe, Duration poll, Duration timeout) {
    if (Levels.of(safe).mask == 0) {
      return Optional.of(
          "the watchdog sets only DO1 to DO8, and 'write' names none. Remove the key.");
    }
    boolean fits =
        time.toMillis() % 1000 == 0
            && time.compareTo(SHORTEST_WATCHDOG) >= 0
            && time.toSeconds() <= Watchdog.MAX_SECONDS;
    if (!fits) {
      return Optional.of("watchdog must be a whole number of seconds, from 3s to 9h.");
    }
    long shortest = Watchdog.shortestSeconds(poll, timeout);
    return time.toSeconds() >= shortest
        ? Optional.empty()
        : Optional.of(
            "the watchdog could trip between two polls. Make it at least "
                + shortest
                + "s, or shorten the instrument's 'poll' or 'timeout'.");
  }

  private Optional<AnalogSettings.Scale> scaleOf(IoPoints.AnalogOutput output) {
    return Optional.ofNullable(analog.scales().get(output.name()));
  }

  private static Set<String> movedByCall(Operation.Call call) {
    if (call.target().equals(Actions.SET_OUTPUTS)) {
      return digital(call.arguments().get(Actions.MASK));
    }
    if (call.target().equals(Actions.SET_FLICKER)) {
      return digital(1 << (call.arguments().get(Actions.OUTPUT) - 1));
    }
    return call.target().equals(Actions.RESET) ? allOutputs() : Set.of();
  }

  private static Set<String> digital(int mask) {
    return IntStream.range(0, Snapshot.OUTPUTS)
        .filter(i -> (mask >> i & 1) != 0)
        .mapToObj(i -> IoPoints.OUTPUTS.get(i).name())
        .collect(Collectors.toSet());
  }

  private static Set<String> allOutputs() {
    Set<String> all = new HashSet<>(digital(ALL_DIGITAL));
    IoPoints.ANALOG_OUTPUTS.forEach(output -> all.add(output.name()));
    return all;
  }
}
