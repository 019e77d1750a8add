package io.instrua.instrument.espec.program;

import io.instrua.model.Range;

/**
 * What a chamber can store and run.
 *
 * @param programs how many it stores; 0 for none
 * @param steps in each program
 * @param counters how many loops a program can have, each of up to {@code cycles}
 * @param temperatures the setpoints that it takes, in degrees Celsius
 * @param hasPanelPower whether a program can end by switching the panel off
 */
public record Capacity(
    boolean isOldSeries,
    int programs,
    int steps,
    int counters,
    int cycles,
    Range temperatures,
    boolean hasHumidity,
    Refrigeration refrigeration,
    int timeSignals,
    boolean hasPanelPower) {

  /** All that any model can do, for checking a file with no chamber at hand. */
  public static final Capacity ANY =
      new Capacity(
          false, 8, 99, 2, 999, new Range(-100, 200), true, Refrigeration.SELECTABLE, 11, true);

  /** What a step can say about the refrigerator. */
  public enum Refrigeration {
    NONE,
    AUTOMATIC,
    SELECTABLE
  }
}
