package io.instrua.sim.espec;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;

/**
 * A program in the chamber's memory.
 *
 * @param nextProgram the program that follows if the end is {@link End#RUN}, otherwise 0
 */
public record StoredProgram(
    String name,
    LocalDate written,
    List<Step> steps,
    Counter counterA,
    Counter counterB,
    End end,
    int nextProgram,
    Channel temperature,
    Channel humidity) {
  public StoredProgram {
    steps = List.copyOf(steps);
  }

  /** One step. With {@code pause}, the program pauses when the step's time is up. */
  public record Step(
      double temperature,
      boolean temperatureRamp,
      boolean controlsHumidity,
      int humidity,
      boolean humidityRamp,
      int minutes,
      boolean guaranteedSoak,
      Outputs outputs,
      boolean pause) {
    static final Step INITIAL =
        new Step(0, false, true, 0, false, 0, false, Outputs.INITIAL, false);
  }

  /** A loop whose steps run {@code cycles} times in all; 0 is no loop. */
  public record Counter(int firstStep, int lastStep, int cycles) {
    static final Counter OFF = new Counter(0, 0, 0);

    int passesOf(int step) {
      return cycles > 0 && step >= firstStep && step <= lastStep ? cycles : 1;
    }
  }

  /** What follows the last step. */
  public enum End {
    OFF,
    STANDBY,
    CONSTANT,
    HOLD,
    RUN
  }

  /** Where a ramp in the first step begins: nowhere, at the measured value or at a set value. */
  public enum Start {
    OFF,
    PV,
    SV
  }

  /** A program's own alarm limits and start condition, for temperature or for humidity. */
  public record Channel(double highLimit, double lowLimit, Start start, double startValue) {
    double rampOrigin(double measured, double firstSetpoint) {
      return switch (start) {
        case OFF -> firstSetpoint;
        case PV -> measured;
        case SV -> startValue;
      };
    }

    boolean allows(double value) {
      return value >= lowLimit && value <= highLimit;
    }
  }

  /** The step with a number, counted from 1. */
  public Step step(int number) {
    return steps.get(number - 1);
  }

  /** The time of all steps and all their passes. */
  public Duration duration() {
    long minutes = 0;
    for (int number = 1; number <= steps.size(); number++) {
      minutes +=
          (long) step(number).minutes() * counterA.passesOf(number) * counterB.passesOf(number);
    }
    return Duration.ofMinutes(minutes);
  }
}
