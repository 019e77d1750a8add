package io.instrua.instrument.espec.program;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A stored program.
 *
 * @param name empty to leave it to the chamber
 */
record Program(
    String name,
    List<Step> steps,
    Loop counterA,
    Loop counterB,
    End end,
    Conditions temperature,
    Conditions humidity) {
  static final int LONGEST_NAME = 15;

  /** What would break a command, a reply or a row of a spreadsheet. */
  static final String NOT_IN_NAMES = "[^ -~]|[,;\"<>]|(?<=@)@";

  Program {
    steps = List.copyOf(steps);
  }

  /** Steps count from 1. */
  Step step(int number) {
    return steps.get(number - 1);
  }

  /** The counters in use, in the order in which they first send the chamber back. */
  List<Loop> loops() {
    return Stream.of(counterA, counterB)
        .filter(Loop::isUsed)
        .sorted(Comparator.comparingInt(Loop::last).thenComparingInt(loop -> -loop.first()))
        .toList();
  }

  boolean usesHumidity() {
    return steps.stream().anyMatch(step -> step.humidity().isPresent());
  }

  /** Whether commands can store it: none switches a step's temperature control off. */
  boolean isWritable() {
    return steps.stream().allMatch(step -> step.temperature().isPresent());
  }
}
