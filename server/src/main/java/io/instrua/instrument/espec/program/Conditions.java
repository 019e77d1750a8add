package io.instrua.instrument.espec.program;

import java.util.OptionalInt;

/**
 * A program's start and alarm limits for one quantity: temperature in tenths of a degree, or
 * humidity in percent. An empty limit is the end of the chamber's range.
 *
 * @param startValue counts only if the start is {@link Start#VALUE}
 */
record Conditions(Start start, int startValue, OptionalInt high, OptionalInt low) {
  static final Conditions DEFAULT =
      new Conditions(Start.OFF, 0, OptionalInt.empty(), OptionalInt.empty());

  /** Where a ramp in the first step begins. */
  enum Start {
    OFF,
    MEASURED,
    VALUE
  }
}
