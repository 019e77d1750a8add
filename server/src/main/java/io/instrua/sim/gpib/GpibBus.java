package io.instrua.sim.gpib;

import io.instrua.sim.wire.Simulation;
import java.util.Optional;

/** Simulated instruments at GPIB addresses. */
public interface GpibBus extends Simulation {
  /** The device that answers to a primary address now, if there is one. */
  Optional<GpibDevice> gpibDevice(int address);
}
