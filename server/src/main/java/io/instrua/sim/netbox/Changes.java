package io.instrua.sim.netbox;

/** Hears of the changes that can raise an event. */
interface Changes {
  void input(int channel, boolean on);

  void holdEnded(int channel);

  void output(int channel, boolean on);

  void analogOutput(int channel);

  /** A command that changed outputs is complete, so that one event can show all of it. */
  void settled();
}
