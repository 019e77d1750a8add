package io.instrua.instrument.espec.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The setpoints of a stored program, for drawing: each step once, and the loops. */
public record Profile(List<Stage> stages, List<Repeat> repeats) {
  /** A chamber's service: the steps of the stored program that runs. Any thread may use it. */
  public interface Source {
    /** Empty until they have been read, and if another program or none is running. */
    Optional<Profile> running(int program);
  }

  /** One step, with temperatures in °C and humidities in percent. */
  public record Stage(long minutes, Course temperature, Course humidity) {}

  /**
   * @param from null if the step ramps from a value that the program does not give
   * @param to null if control is off
   */
  public record Course(@Nullable Double from, @Nullable Double to) {}

  /** Steps {@code first} to {@code last}, counted from 1, run {@code cycles} times. */
  public record Repeat(int first, int last, int cycles) {}

  static Profile of(Program program) {
    List<Stage> stages = new ArrayList<>();
    for (int number = 1; number <= program.steps().size(); number++) {
      Step step = program.step(number);
      OptionalInt temperature =
          step.ramp()
              ? before(program, number, program.temperature(), Step::temperature)
              : step.temperature();
      OptionalInt humidity =
          step.humidityRamp()
              ? before(program, number, program.humidity(), Step::humidity)
              : step.humidity();
      stages.add(
          new Stage(
              step.minutes(),
              course(temperature, step.temperature(), 10),
              course(humidity, step.humidity(), 1)));
    }
    return new Profile(
        stages,
        program.loops().stream()
            .filter(loop -> loop.last() <= stages.size())
            .map(loop -> new Repeat(loop.first(), loop.last(), loop.cycles()))
            .toList());
  }

  /** Where a ramp begins. With no start value, step 1 is as it runs when a loop returns to it. */
  private static OptionalInt before(
      Program program, int number, Conditions conditions, Function<Step, OptionalInt> setpoint) {
    if (number > 1) {
      return setpoint.apply(program.step(number - 1));
    }
    if (conditions.start() == Conditions.Start.VALUE) {
      return OptionalInt.of(conditions.startValue());
    }
    return program.loops().stream()
        .filter(loop -> loop.first() == 1 && loop.last() <= program.steps().size())
        .findFirst()
        .map(loop -> setpoint.apply(program.step(loop.last())))
        .orElse(OptionalInt.empty());
  }

  private static Course course(OptionalInt from, OptionalInt to, double perUnit) {
    return to.isEmpty()
        ? new Course(null, null)
        : new Course(from.isEmpty() ? null : from.getAsInt() / perUnit, to.getAsInt() / perUnit);
  }
}
