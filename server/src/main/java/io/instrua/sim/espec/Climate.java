package io.instrua.sim.espec;

/** The air in a chamber, and a specimen that follows it. */
final class Climate {
  static final double ROOM_TEMPERATURE = 23;
  static final double ROOM_HUMIDITY = 50;

  private static final double CONTROL_LAG_SECONDS = 60;
  private static final double DRIFT_LAG_SECONDS = 1800;
  private static final double SPECIMEN_LAG_SECONDS = 300;
  private static final double MAX_KELVIN_PER_SECOND = 3.0 / 60;
  private static final double SOAK_BAND_KELVIN = 1;
  private static final double SOAK_BAND_PERCENT = 5;

  double temperature = ROOM_TEMPERATURE;
  double humidity = ROOM_HUMIDITY;
  double specimen = ROOM_TEMPERATURE;

  void advance(double seconds, Target air, Target moisture, boolean canCool) {
    if (air.controlled() && (canCool || air.setpoint() >= temperature)) {
      double most = MAX_KELVIN_PER_SECOND * seconds;
      double change = approach(temperature, air.setpoint(), seconds / CONTROL_LAG_SECONDS);
      temperature += Math.max(-most, Math.min(most, change));
    } else {
      temperature += approach(temperature, ROOM_TEMPERATURE, seconds / DRIFT_LAG_SECONDS);
    }
    humidity +=
        moisture.controlled()
            ? approach(humidity, moisture.setpoint(), seconds / CONTROL_LAG_SECONDS)
            : approach(humidity, ROOM_HUMIDITY, seconds / DRIFT_LAG_SECONDS);
    specimen += approach(specimen, temperature, seconds / SPECIMEN_LAG_SECONDS);
  }

  boolean hasReached(StoredProgram.Step step) {
    return Math.abs(temperature - step.temperature()) <= SOAK_BAND_KELVIN
        && (!step.controlsHumidity() || Math.abs(humidity - step.humidity()) <= SOAK_BAND_PERCENT);
  }

  /** A heater's output in percent: a share to hold the setpoint, and more to reach it. */
  static double heaterOutput(Target target, double measured) {
    double output = 10 + target.setpoint() / 4 + 20 * (target.setpoint() - measured);
    return target.controlled() ? Math.max(0, Math.min(100, output)) : 0;
  }

  private static double approach(double from, double to, double lags) {
    return (to - from) * lags / (1 + lags);
  }
}
