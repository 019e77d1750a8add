package io.instrua.instrument.espec;

/** What {@code MODE?} and {@code MON?} report. Clients program against the order. */
enum Mode {
  OFF,
  STANDBY,
  CONSTANT,
  RUN
}
