package io.instrua.sim.espec;

/** The one step that {@code RUN PRGM} starts. */
public record RemoteProgram(
    double startTemperature,
    double endTemperature,
    boolean controlsHumidity,
    int startHumidity,
    int endHumidity,
    int minutes,
    Outputs outputs) {
  static final RemoteProgram INITIAL = new RemoteProgram(0, 0, false, 0, 0, 0, Outputs.INITIAL);
}
