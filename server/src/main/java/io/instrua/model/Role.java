package io.instrua.model;

import java.util.Locale;

/** What a user may do. Each role includes the ones before it. */
public enum Role {
  NONE,
  /** Browses, reads, subscribes and reads history. */
  OBSERVER,
  /** Also writes outputs and setpoints, runs commands and acknowledges alarms. */
  OPERATOR,
  /** Also changes instruments' settings, masks and stored programs. */
  ENGINEER;

  public boolean includes(Role other) {
    return compareTo(other) >= 0;
  }

  /** The name in a configuration or on the command line. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
