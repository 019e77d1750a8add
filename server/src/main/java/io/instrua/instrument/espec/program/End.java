package io.instrua.instrument.espec.program;

import java.util.Locale;

/**
 * What the chamber does after the last step.
 *
 * @param next the program that follows; 0 unless the action is {@link Action#PROGRAM}
 */
record End(Action action, int next) {
  static final End STANDBY = new End(Action.STANDBY, 0);

  enum Action {
    OFF,
    STANDBY,
    CONSTANT,
    HOLD,
    PROGRAM
  }

  /** As a file spells it. */
  String text() {
    return action.name().toLowerCase(Locale.ROOT) + (action == Action.PROGRAM ? " " + next : "");
  }
}
