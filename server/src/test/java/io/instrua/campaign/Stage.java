package io.instrua.campaign;

import io.instrua.runtime.Environment;
import io.instrua.runtime.Plant;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Where a round takes place: in memory on a fake clock, or on real sockets in real time. */
interface Stage extends AutoCloseable {
  /** One way to a simulator. */
  interface Plug {
    /** As a configuration names it: {@code HOST:PORT}, or a serial device. */
    String where();

    void unplug();

    void plugIn();
  }

  Environment environment();

  /** Gives a simulation its time. This comes first, and once. */
  void drive(Simulation simulation);

  Plug tcp(StreamDevice device);

  Plug serial(StreamDevice device);

  Plug udp(DatagramDevice device);

  int freeUdpPort();

  /** The only way to touch a simulator, and whatever it calls. */
  void run(Runnable action);

  /** Lets time pass until the condition, which may touch simulators, holds. False if it did not. */
  boolean await(BooleanSupplier condition, Duration limit);

  default void pass(Duration time) {
    await(() -> false, time);
  }

  default long nanos() {
    return environment().ticker().nanos();
  }

  void stop(Plant plant);

  @Override
  void close();
}
