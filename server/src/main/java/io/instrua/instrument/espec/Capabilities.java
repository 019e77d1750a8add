package io.instrua.instrument.espec;

import io.instrua.model.Range;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.util.OptionalDouble;

/**
 * What one chamber is and has: detected on connecting, and completed from the configuration.
 *
 * @param timeSignals the most that it may have; a chamber does not report which are fitted
 * @param hasSpecimenSensor whether it can measure the specimen's temperature
 * @param hasSpecimenControl whether it can control by that temperature (PTC)
 * @param minTemperature the lowest setpoint, if it is configured
 * @param maxSetpoint the configured highest setpoint, or {@code maxTemperature} if that is lower
 * @param maxTemperature the upper bound that {@code TYPE?} reports
 */
public record Capabilities(
    Series series,
    Family family,
    boolean hasHumidity,
    boolean hasRefrigeration,
    int timeSignals,
    boolean hasSpecimenSensor,
    boolean hasSpecimenControl,
    OptionalDouble minTemperature,
    double maxSetpoint,
    double maxTemperature) {

  /** The controller's generation: S-2 is the old, P-200 the new. */
  public enum Series {
    OLD,
    NEW
  }

  /** The product lines of the manual. An unknown one is left to refuse what it cannot do. */
  public enum Family {
    BENCH_TOP,
    LIGHT_SPEC,
    MINI_SUBZERO,
    STABILITY,
    UNKNOWN
  }

  public boolean isNewSeries() {
    return series == Series.NEW;
  }

  /** How many programs it stores: 8, 1 or none. */
  public int programs() {
    if (isNewSeries()) {
      return isPlain() ? 1 : 8;
    }
    return family == Family.MINI_SUBZERO ? 0 : 1;
  }

  /** The most steps of one stored program. */
  public int steps() {
    if (isNewSeries()) {
      return isPlain() ? 12 : 99;
    }
    return programs() == 0 ? 0 : 9;
  }

  /** How many loops a stored program can have. */
  public int counters() {
    return isNewSeries() ? 2 : programs();
  }

  public int maxCycles() {
    return isNewSeries() ? 999 : 99;
  }

  /** Whether it has the mode Off. */
  public boolean hasPanelPower() {
    return !(isNewSeries() && isPlain());
  }

  /** If not, it answers {@code OK:} to a manual refrigeration setting and stays automatic. */
  public boolean hasManualRefrigeration() {
    return hasRefrigeration && !isPlain();
  }

  /** Refuses a temperature setpoint that the chamber is known not to take. */
  public void checkTemperature(String name, double celsius) throws Refusal {
    if (celsius > maxSetpoint) {
      throw outOfRange(name + " must be at most ", maxSetpoint, celsius);
    }
    if (minTemperature.isPresent() && celsius < minTemperature.getAsDouble()) {
      throw outOfRange(name + " must be at least ", minTemperature.getAsDouble(), celsius);
    }
  }

  /** An alarm limit may lie above the highest setpoint. */
  void checkHighLimit(String name, double celsius) throws Refusal {
    if (celsius > maxTemperature) {
      throw outOfRange(name + " must be at most ", maxTemperature, celsius);
    }
  }

  /** Refuses a program number or a step that the chamber cannot have. */
  void checkProgram(int number, int step) throws Refusal {
    if (programs() == 0) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "This chamber stores no programs");
    }
    if (number < 1 || number > programs() || step < 1 || step > steps()) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "This chamber has programs 1 to " + programs() + ", with steps 1 to " + steps());
    }
  }

  void checkPanelPower() throws Refusal {
    if (!hasPanelPower()) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "This chamber's panel cannot be switched off");
    }
  }

  private boolean isPlain() {
    return family == Family.LIGHT_SPEC || family == Family.STABILITY;
  }

  private static Refusal outOfRange(String rule, double bound, double value) {
    return new Refusal(
        Status.BAD_OUT_OF_RANGE,
        rule + Range.plain(bound) + " °C on this chamber, not " + Range.plain(value));
  }
}
