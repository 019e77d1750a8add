package io.instrua.sim.espec;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;

/** Progress through a program: its step, time and counters. A remote program is one of one step. */
final class ProgramRun {
  private static final long MINUTE = Duration.ofMinutes(1).toNanos();

  /** 0 for a remote program. */
  final int number;

  final StoredProgram program;

  private final Loop loopA;
  private final Loop loopB;
  private int stepNumber;
  private long elapsed;
  private boolean soaked;
  private double fromTemperature;
  private double fromHumidity;

  ProgramRun(int number, StoredProgram program, int firstStep, Climate climate) {
    this.number = number;
    this.program = program;
    loopA = new Loop(program.counterA());
    loopB = new Loop(program.counterB());
    stepNumber = firstStep;
    fromTemperature = program.temperature().rampOrigin(climate.temperature, step().temperature());
    fromHumidity = program.humidity().rampOrigin(climate.humidity, step().humidity());
  }

  static ProgramRun of(RemoteProgram remote, LocalDate today, Climate climate) {
    var step =
        new StoredProgram.Step(
            remote.endTemperature(),
            true,
            remote.controlsHumidity(),
            remote.endHumidity(),
            true,
            remote.minutes(),
            false,
            remote.outputs(),
            false);
    var program =
        new StoredProgram(
            "",
            today,
            List.of(step),
            StoredProgram.Counter.OFF,
            StoredProgram.Counter.OFF,
            StoredProgram.End.HOLD,
            0,
            new StoredProgram.Channel(0, 0, StoredProgram.Start.SV, remote.startTemperature()),
            new StoredProgram.Channel(0, 0, StoredProgram.Start.SV, remote.startHumidity()));
    return new ProgramRun(0, program, 1, climate);
  }

  int stepNumber() {
    return stepNumber;
  }

  StoredProgram.Step step() {
    return program.step(stepNumber);
  }

  double temperature() {
    return step().temperatureRamp()
        ? ramp(fromTemperature, step().temperature())
        : step().temperature();
  }

  double humidity() {
    return step().humidityRamp() ? ramp(fromHumidity, step().humidity()) : step().humidity();
  }

  /** Rounded up, so that 0 means that the step is over. */
  long minutesLeft() {
    return step().minutes() - elapsed / MINUTE;
  }

  /** The passes of counter A that are yet to begin. */
  int repeatsLeftA() {
    return loopA.repeatsLeft;
  }

  int repeatsLeftB() {
    return loopB.repeatsLeft;
  }

  /** Spends time on this step. Returns what is left over once it ends, or -1 while it lasts. */
  long spend(long nanos, Climate climate) {
    soaked = soaked || !step().guaranteedSoak() || climate.hasReached(step());
    if (!soaked) {
      return -1;
    }
    long over = elapsed + nanos - step().minutes() * MINUTE;
    elapsed += nanos - Math.max(0, over);
    return Math.max(-1, over);
  }

  /** Goes on to the step that follows; false if there is none. */
  boolean nextStep(Climate climate) {
    int next = following();
    if (next > program.steps().size()) {
      elapsed = step().minutes() * MINUTE;
      return false;
    }
    fromTemperature = temperature();
    fromHumidity = step().controlsHumidity() ? humidity() : climate.humidity;
    stepNumber = next;
    elapsed = 0;
    soaked = false;
    return true;
  }

  private int following() {
    Loop inner = loopA.length() <= loopB.length() ? loopA : loopB;
    Loop outer = loopA.length() <= loopB.length() ? loopB : loopA;
    if (inner.repeatsAfter(stepNumber)) {
      return inner.repeat();
    }
    if (outer.repeatsAfter(stepNumber)) {
      if (inner.counter.firstStep() >= outer.counter.firstStep()
          && inner.counter.lastStep() <= stepNumber) {
        inner.reload();
      }
      return outer.repeat();
    }
    return stepNumber + 1;
  }

  private double ramp(double from, double to) {
    long length = step().minutes() * MINUTE;
    return elapsed >= length ? to : from + (to - from) * elapsed / length;
  }

  private static final class Loop {
    private final StoredProgram.Counter counter;
    private int repeatsLeft;

    Loop(StoredProgram.Counter counter) {
      this.counter = counter;
      reload();
    }

    void reload() {
      repeatsLeft = Math.max(0, counter.cycles() - 1);
    }

    int length() {
      return counter.lastStep() - counter.firstStep();
    }

    boolean repeatsAfter(int step) {
      return repeatsLeft > 0 && step == counter.lastStep();
    }

    int repeat() {
      repeatsLeft--;
      return counter.firstStep();
    }
  }
}
