package io.instrua.sim.wire;

import java.util.List;

/**
 * A simulated instrument. It owns no thread, socket or clock: its host calls it, one call at a
 * time, and tells it how time passes. Tests can therefore run it in memory on a fake clock.
 */
public interface Simulation {
  /** Lets {@code nanos} of real time pass, during which the instrument may send. */
  void advance(long nanos);

  /**
   * Does what a person at the instrument would, such as closing a contact.
   *
   * @param words a control line split at spaces, never empty
   * @return one line that says what happened
   * @throws IllegalArgumentException with a remedy, if the words are not one of {@link #controls}
   */
  String control(List<String> words);

  /** One usage line for each control. */
  List<String> controls();

  /** Switches the instrument off and on: it loses what the real one loses. */
  void powerCycle();
}
