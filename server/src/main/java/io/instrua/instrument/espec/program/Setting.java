package io.instrua.instrument.espec.program;

import java.util.List;

/** The rows above the header. */
enum Setting implements Heading.Known {
  NAME("Name"),
  END("End"),
  START_TEMPERATURE("Start temperature"),
  START_HUMIDITY("Start humidity"),
  HIGH_TEMPERATURE_ALARM("High temperature alarm"),
  LOW_TEMPERATURE_ALARM("Low temperature alarm"),
  HIGH_HUMIDITY_ALARM("High humidity alarm"),
  LOW_HUMIDITY_ALARM("Low humidity alarm");

  private final String label;

  Setting(String label) {
    this.label = label;
  }

  @Override
  public List<String> spellings() {
    return List.of(label);
  }
}
