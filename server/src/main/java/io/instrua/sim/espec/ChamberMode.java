package io.instrua.sim.espec;

/** The operating states that {@code MODE?,DETAIL} tells apart. */
public enum ChamberMode {
  OFF("OFF"),
  STANDBY("STANDBY"),
  CONSTANT("CONSTANT"),
  PROGRAM("RUN"),
  PROGRAM_PAUSED("RUN PAUSE"),
  PROGRAM_HOLDING("RUN END HOLD"),
  REMOTE("RMT RUN"),
  REMOTE_PAUSED("RMT RUN PAUSE"),
  REMOTE_HOLDING("RMT RUN END HOLD");

  private final String detail;

  ChamberMode(String detail) {
    this.detail = detail;
  }

  public boolean isStopped() {
    return this == OFF || this == STANDBY;
  }

  public boolean isProgram() {
    return this == PROGRAM || this == PROGRAM_PAUSED || this == PROGRAM_HOLDING;
  }

  public boolean isRemote() {
    return this == REMOTE || this == REMOTE_PAUSED || this == REMOTE_HOLDING;
  }

  String text(boolean inDetail) {
    return !inDetail && (isProgram() || isRemote()) ? "RUN" : detail;
  }
}
