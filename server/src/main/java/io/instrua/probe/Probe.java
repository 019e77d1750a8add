package io.instrua.probe;

import io.instrua.link.Port;
import io.instrua.runtime.Plan;
import java.util.List;

/** What one type of instrument can be asked without harm. */
public interface Probe {
  /** The ways in which it may be set up. */
  List<Guess> guesses();

  /**
   * Puts every harmless query to a configured instrument, through the driver's own parsers. Until
   * it has shown itself to be of this type, it gets only what a {@link Guess} may send.
   */
  void examine(Plan plan, Port port, Examination examination);

  /** For text of unknown origin, which may be this type's. */
  default String withoutSecrets(String text) {
    return text;
  }
}
