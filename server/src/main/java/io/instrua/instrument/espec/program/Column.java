package io.instrua.instrument.espec.program;

import java.util.List;

/** The columns of the table of steps, in the order in which they are written. */
enum Column implements Heading.Known {
  STEP("Step", "step no", "step number", "no"),
  TEMPERATURE("Temperature", "temp"),
  HUMIDITY("Humidity", "humi", "relative humidity"),
  TIME("Time", "duration"),
  RAMP("Ramp", "temperature ramp", "temp ramp"),
  HUMIDITY_RAMP("Humidity ramp", "humi ramp"),
  GUARANTEED_SOAK("Guaranteed soak"),
  REFRIGERATION("Refrigeration"),
  RELAYS("Relays", "relay", "time signals"),
  PAUSE("Pause"),
  REPEAT_FROM("Repeat from"),
  CYCLES("Cycles"),
  OUTER_REPEAT_FROM("Outer repeat from"),
  OUTER_CYCLES("Outer cycles");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> spellings;

  Column(String... spellings) {
    this.spellings = List.of(spellings);
  }

  @Override
  public List<String> spellings() {
    return spellings;
  }
}
