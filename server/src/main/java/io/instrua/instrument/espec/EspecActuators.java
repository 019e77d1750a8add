package io.instrua.instrument.espec;

import io.instrua.model.Command;
import io.instrua.model.Member;
import io.instrua.model.Values;
import io.instrua.runtime.Actuators;
import io.instrua.runtime.Operation;
import io.instrua.runtime.SafeStep;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** What starts a chamber and how a stop reads back, for a failsafe. */
final class EspecActuators implements Actuators {
  private static final Set<String> OPERATION = Set.of("Operation");

  /** The chamber's own lag, and the time for the next {@code MON?}. */
  private static final Duration LAG = Chamber.REPORT_LAG.plusSeconds(2);

  @Override
  public List<Member> safeTargets() {
    return List.of(Operating.STOP, Operating.POWER_OFF);
  }

  @Override
  public Set<String> movedBy(Operation operation) {
    return operation instanceof Operation.Call call
            && (call.effect() == Command.Effect.STOPS || couldStart(call))
        ? OPERATION
        : Set.of();
  }

  @Override
  public List<SafeStep> steps(List<Operation> safe) {
    // Stop switches the panel on, so PowerOff stands for both.
    boolean off = safe.stream().anyMatch(call -> call.target().equals(Operating.POWER_OFF));
    Set<Mode> modes = off ? Set.of(Mode.OFF) : Set.of(Mode.OFF, Mode.STANDBY);
    return List.of(
        new SafeStep(
            new Operation.Call(off ? Operating.POWER_OFF : Operating.STOP, Values.NONE),
            shown -> shown.of(Monitoring.MODE).filter(modes::contains).isPresent(),
            LAG));
  }

  private static boolean couldStart(Operation.Call call) {
    if (call.target().equals(ProgramNodes.END)) {
      Ending then = call.arguments().get(ProgramNodes.THEN);
      return then != Ending.OFF && then != Ending.STANDBY;
    }
    // The timer may be on already.
    if (TimerNodes.ALL.stream().anyMatch(timer -> timer.write.equals(call.target()))) {
      TimerSetting.Action action = call.arguments().get(TimerNodes.ACTION);
      return action != TimerSetting.Action.OFF && action != TimerSetting.Action.STANDBY;
    }
    return call.effect() == Command.Effect.STARTS;
  }
}
