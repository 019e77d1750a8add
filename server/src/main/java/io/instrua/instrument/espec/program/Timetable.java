package io.instrua.instrument.espec.program;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** How long a program takes, in minutes. Waits for a guaranteed soak or a pause come on top. */
final class Timetable {
  /** What the controller's clock can count, from the note to the manual's table 3.9. */
  static final long MOST_HOURS = 1_193_046;

  private Timetable() {}

  static long duration(Program program) {
    return span(program, 1, program.steps().size(), program.loops());
  }

  /**
   * @param repeatsA the passes of counter A's loop that follow the present one; likewise B
   * @return empty if the position does not fit the program, or its loops cross
   */
  static OptionalLong left(Program program, int step, long inStep, int repeatsA, int repeatsB) {
    List<Loop> loops = program.loops();
    int steps = program.steps().size();
    if (step < 1
        || step > steps
        || loops.stream().anyMatch(loop -> loop.last() > steps)
        || (loops.size() == 2 && loops.get(0).crosses(loops.get(1)))) {
      return OptionalLong.empty();
    }
    long left = inStep;
    int counted = step;
    boolean aIsCounted = false;
    List<Loop> inner = new ArrayList<>();
    for (Loop loop : loops) {
      boolean isA = !aIsCounted && loop.equals(program.counterA());
      aIsCounted |= isA;
      if (loop.holds(step)) {
        left += span(program, counted + 1, loop.last(), inner);
        left += (isA ? repeatsA : repeatsB) * span(program, loop.first(), loop.last(), inner);
        counted = loop.last();
      }
      inner.add(loop);
    }
    return OptionalLong.of(left + span(program, counted + 1, steps, loops));
  }

  /** Steps {@code first} to {@code last}, with all passes of the loops that lie within them. */
  private static long span(Program program, int first, int last, List<Loop> loops) {
    long total = 0;
    for (int step = first; step <= last; step++) {
      long minutes = program.step(step).minutes();
      for (Loop loop : loops) {
        if (loop.holds(step) && loop.first() >= first && loop.last() <= last) {
          minutes *= loop.cycles();
        }
      }
      total += minutes;
    }
    return total;
  }
}
