package io.instrua.instrument.espec.program;

import java.util.List;
import java.util.OptionalInt;

/**
 * One step with every field spelled out, so that nothing depends on the step before.
 *
 * @param temperature in tenths of a degree; empty if control is off, which only the panel can set
 * @param humidity in percent; empty if humidity control is off
 * @param refrigeration the digit of {@code REF}
 * @param relays the time signals that are on, in rising order
 */
record Step(
    OptionalInt temperature,
    boolean ramp,
    OptionalInt humidity,
    boolean humidityRamp,
    int minutes,
    boolean guaranteedSoak,
    int refrigeration,
    List<Integer> relays,
    boolean pause) {
  static final int AUTOMATIC = 9;
  static final int LONGEST_MINUTES = 9999 * 60 + 59;

  Step {
    relays = relays.stream().sorted().distinct().toList();
  }

  Step withAutomaticRefrigeration() {
    return new Step(
        temperature,
        ramp,
        humidity,
        humidityRamp,
        minutes,
        guaranteedSoak,
        AUTOMATIC,
        relays,
        pause);
  }
}
