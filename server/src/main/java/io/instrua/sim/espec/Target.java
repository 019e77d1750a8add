package io.instrua.sim.espec;

/** A temperature or humidity setpoint with its alarm limits, and whether it is controlled. */
public record Target(double setpoint, double highLimit, double lowLimit, boolean controlled) {
  Target withSetpoint(double value, boolean on) {
    return new Target(value, highLimit, lowLimit, on);
  }

  boolean allows(double value) {
    return value >= lowLimit && value <= highLimit;
  }
}
