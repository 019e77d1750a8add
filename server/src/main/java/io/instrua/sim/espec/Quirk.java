package io.instrua.sim.espec;

/** A way in which a real chamber differs, or may differ, from the manual's examples. */
public enum Quirk {
  /** {@code 23.0,85,CONSTANT,0}. */
  NO_SPACES,
  /** A dry chamber's {@code MON?} gives {@code 21.5,,STANDBY,0}. */
  EMPTY_HUMIDITY_FIELD,
  /** {@code OK:} repeats the command without its address. */
  OK_WITHOUT_ADDRESS,
  /** {@code CMD ERR} and {@code PARA ERR}. */
  ERRORS_WITH_SPACES,
  /** {@code DATA_OUT_OF_RANGE} and {@code PROTECT_ON}. */
  ERRORS_WITH_UNDERSCORES,
  /** The old series says {@code CONT NOT READY-n}. */
  SHORT_NOT_READY,
  /** {@code TEMP,S25.0} gets {@code PARA ERR}, while {@code TEMP,S25} is taken. */
  REFUSES_POINT_ZERO,
  /** The new series starts {@code PRGM MON?} with the program's number, as the old one does. */
  PRGM_MON_WITH_NUMBER,
  /** The old series leaves the program's number out of {@code PRGM MON?}. */
  PRGM_MON_WITHOUT_NUMBER,
  /** The new series gives one counter in {@code PRGM MON?}. */
  PRGM_MON_ONE_COUNTER,
  /** The old series gives {@code S2} in place of {@code S-2}, or the other way round. */
  OTHER_CONTROLLER_SPELLING,
  /** {@code REF?} lists two refrigerators. */
  TWO_REFRIGERATORS,
  /** A program that was given no name has an empty one. */
  EMPTY_PROGRAM_NAME,
  /** A step with {@code HUMI OFF} is read back without its humidity ramp. */
  NO_RAMP_AFTER_HUMIDITY_OFF,
  /** {@code RUN PRGM?} gives {@code RELAY ON,1}. */
  SPACE_IN_RELAY_ON,
  /** {@code RUN PRGM?} gets {@code DATA NOT READY} until a remote program has run. */
  NO_REMOTE_PROGRAM_AT_FIRST,
  /** The new series refuses {@code PRGM DATA WRITE,PGM:2}. */
  REFUSES_PGM_COLON,
  /** A program command with a space beside a comma is refused. */
  REFUSES_SPACES_IN_PROGRAMS,
  /** Monitor commands are refused while a program is being edited. */
  NO_MONITORING_DURING_EDIT,
  /** {@code 1,SRQ?} clears the status, as {@code 01,SRQ?} always does. */
  ADDRESS_1_CLEARS_STATUS,
  /** The Ethernet port serves one client, and hangs up on others. */
  ONE_CLIENT
}
