package io.instrua.instrument.espec;

import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** What each {@code NA:} text means (table 1.1 and the appendices of the manual). */
enum Rejection {
  UNKNOWN_COMMAND("(CMD|COMMAND)ERR", Status.BAD_NOT_SUPPORTED, "it does not know this command"),
  BAD_PARAMETER("PARA(M|METER)?ERR", Status.BAD_INVALID_ARGUMENT, "it cannot read a parameter"),
  NO_DATA("DATANOTREADY", Status.BAD_NOT_FOUND, "it has no such program, step or timer"),
  OUT_OF_RANGE("DATAOUTOFRANGE", Status.BAD_OUT_OF_RANGE, "a value is outside its range"),
  PROTECTED(
      "PROTECTON", Status.BAD_REQUEST_NOT_ALLOWED, "remote protection is switched on at its panel"),
  NOT_FITTED(
      "INVA?LID(REQ|ERR)",
      Status.BAD_NOT_SUPPORTED,
      "it lacks this function, or a program edit breaks its rules"),
  WRONG_STATE("CHBNOTREADY", Status.BAD_INVALID_STATE, "it cannot do this in its present state"),
  NO_HUMIDITY("CONT(ROLLER)?NOTREADY-1", Status.BAD_NOT_SUPPORTED, "it has no humidity control"),
  NO_PROGRAM("CONT(ROLLER)?NOTREADY-2", Status.BAD_INVALID_STATE, "no such program is running"),
  PANEL_OFF("CONT(ROLLER)?NOTREADY-3", Status.BAD_INVALID_STATE, "its panel power is off"),
  NO_TIME_SIGNAL(
      "CONT(ROLLER)?NOTREADY-4", Status.BAD_NOT_SUPPORTED, "that time signal cannot be set"),
  NO_REFRIGERATOR("CONT(ROLLER)?NOTREADY-5", Status.BAD_NOT_SUPPORTED, "it has no refrigerator"),
  NO_EDIT("PRGMWRITEERR-[125]", Status.BAD_INVALID_STATE, "no such program edit is open"),
  OTHER_EDIT("PRGMWRITEERR-[346]", Status.BAD_INVALID_STATE, "another program edit is open"),
  STEP_GAP("PRGMWRITEERR-7", Status.BAD_INVALID_ARGUMENT, "the step numbers have a gap"),
  BAD_COUNTER("PRGMWRITEERR-8", Status.BAD_INVALID_ARGUMENT, "the repeat setting is wrong"),
  PROGRAM_RUNS("PRGMWRITEERR-9", Status.BAD_INVALID_STATE, "that program is running"),
  SOAK_ON_RAMP(
      "PRGMWRITEERR-12", Status.BAD_INVALID_ARGUMENT, "a ramp cannot be a guaranteed soak"),
  DRY_RAMP(
      "PRGMWRITEERR-13", Status.BAD_INVALID_ARGUMENT, "a humidity ramp needs humidity control"),
  OTHER(".*", Status.BAD_DEVICE_FAILURE, "it gives a reason that the manual does not list");

  private final Pattern text;
  private final Status status;
  private final String explanation;

  Rejection(String text, Status status, String explanation) {
    this.text = Pattern.compile("NA:" + text);
    this.status = status;
    this.explanation = explanation;
  }

  /** Empty unless the frame is an {@code NA:} line. Blanks and underscores vary by chamber. */
  static Optional<Rejection> of(String frame) {
    String bare = Replies.compact(frame).replace("_", "");
    return Arrays.stream(values()).filter(each -> each.text.matcher(bare).matches()).findFirst();
  }

  /** Whether noise on the line could have caused it. */
  boolean blamesSpelling() {
    return this == UNKNOWN_COMMAND || this == BAD_PARAMETER;
  }

  Refusal refusal(String command, String quotedFrame) {
    return new Refusal(
        status, "The chamber refused " + command + ": " + explanation + " (" + quotedFrame + ")");
  }
}
