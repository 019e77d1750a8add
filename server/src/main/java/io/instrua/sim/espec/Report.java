package io.instrua.sim.espec;

/** The part of a chamber's state that it can be slow to report after a setting. */
record Report(
    ChamberMode mode,
    Target temperature,
    Target humidity,
    Target constantTemperature,
    Target constantHumidity) {
  static Report of(Controller controller) {
    Target temperature = controller.temperature();
    Target humidity = controller.humidity();
    boolean blank = controller.model.oldSeries() && controller.mode().isStopped();
    return new Report(
        controller.mode(),
        blank ? temperature.withSetpoint(0, true) : temperature,
        blank ? humidity.withSetpoint(0, false) : humidity,
        controller.constantTemperature,
        controller.constantHumidity);
  }
}
