package io.instrua.sim.wire;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one simulation in step with the machine's clock. */
final class RealTime {
  private static final Logger LOG = LoggerFactory.getLogger(RealTime.class);

  private final Simulation simulation;
  private long reached = System.nanoTime();
  private boolean failureLogged;

  RealTime(Simulation simulation) {
    this.simulation = simulation;
  }

  boolean drives(Simulation candidate) {
    return simulation.equals(candidate);
  }

  void catchUp() {
    long elapsed = System.nanoTime() - reached;
    reached += elapsed;
    try {
      simulation.advance(elapsed);
    } catch (RuntimeException e) {
      // One broken simulation must neither stop the others nor fill the log at every tick.
      if (!failureLogged) {
        failureLogged = true;
        LOG.error("A simulation failed while time passed", e);
      }
    }
  }
}
