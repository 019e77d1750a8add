package io.instrua.sim.espec;

/** Why a chamber answers {@code NA:}, with the text of the new series and of the old. */
enum Refusal {
  COMMAND("CMD_ERR", "COMMAND ERR"),
  PARAMETER("PARA_ERR", "PARAMETER ERR"),
  PARAMETER_SPACED("PARA ERR", "PARA ERR"),
  NO_DATA("DATA NOT READY", "DATA NOT READY"),
  OUT_OF_RANGE("DATA OUT OF RANGE", "DATA OUT OF RANGE"),
  PROTECTED("PROTECT ON", "PROTECT ON"),
  NOT_FITTED("INVALID REQ", "CONTROLLER NOT READY-1"),
  WRONG_STATE("CHB NOT READY", "CONTROLLER NOT READY-2"),
  PANEL_OFF("CHB NOT READY", "CONTROLLER NOT READY-3"),
  NO_SUCH_SIGNAL("INVALID REQ", "CONTROLLER NOT READY-4"),
  NO_REFRIGERATOR("INVALID REQ", "CONTROLLER NOT READY-5"),
  NO_REFRIGERATOR_FOR_PROGRAM("INVALID ERR", "CONTROLLER NOT READY-5"),
  DATA_WITHOUT_EDIT("INVALID REQ", "PRGM WRITE ERR-1"),
  NOT_EDITING("INVALID REQ", "PRGM WRITE ERR-2"),
  ALREADY_EDITING("INVALID REQ", "PRGM WRITE ERR-3"),
  ALREADY_OVERWRITING("INVALID REQ", "PRGM WRITE ERR-4"),
  NOT_OVERWRITING("INVALID REQ", "PRGM WRITE ERR-5"),
  OTHER_PROGRAM("INVALID REQ", "PRGM WRITE ERR-6"),
  STEP_OUT_OF_ORDER("INVALID REQ", "PRGM WRITE ERR-7"),
  BAD_COUNTER("INVALID REQ", "PRGM WRITE ERR-8"),
  PROGRAM_IN_USE("CHB NOT READY", "PRGM WRITE ERR-9"),
  SOAK_WITH_RAMP("INVALID REQ", "PRGM WRITE ERR-12"),
  RAMP_WITHOUT_HUMIDITY("INVALID REQ", "PRGM WRITE ERR-13");

  private final String newText;
  private final String oldText;

  Refusal(String newText, String oldText) {
    this.newText = newText;
    this.oldText = oldText;
  }

  /** Refuses the command at hand unless a condition holds. */
  void unless(boolean condition) {
    if (!condition) {
      throw new RefusedException(this);
    }
  }

  String reply(ChamberOptions options) {
    String text = options.model().oldSeries() ? oldText : newText;
    if (options.has(Quirk.ERRORS_WITH_SPACES) && (this == COMMAND || this == PARAMETER)) {
      text = newText.replace('_', ' ');
    }
    if (options.has(Quirk.ERRORS_WITH_UNDERSCORES) && (this == OUT_OF_RANGE || this == PROTECTED)) {
      text = text.replace(' ', '_');
    }
    return "NA:" + (options.has(Quirk.SHORT_NOT_READY) ? text.replace("CONTROLLER", "CONT") : text);
  }
}
