package io.instrua.web;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A running program: each step once, with its loops and its present position.
 *
 * @param minutes of each step; empty while the steps are not known
 * @param position null while the instrument does not confirm it
 */
public record ProgramCurve(
    String title,
    List<Long> minutes,
    List<Trace> traces,
    List<Repeat> repeats,
    @Nullable Position position) {
  /** One quantity's setpoint, with a leg for each step. */
  public record Trace(String label, String unit, List<Leg> legs) {}

  /**
   * @param from null if the step ramps from a value that the program does not give
   * @param to null if control is off
   */
  public record Leg(@Nullable Double from, @Nullable Double to) {}

  /** Steps {@code first} to {@code last}, counted from 1, run {@code cycles} times. */
  public record Repeat(int first, int last, int cycles) {}

  /**
   * @param state a word, such as {@code Paused}
   * @param minutesLeft in the whole program, if that is known
   */
  public record Position(
      String state, int step, long stepMinutesLeft, @Nullable Long minutesLeft) {}
}
