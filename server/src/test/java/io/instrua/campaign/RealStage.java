package io.instrua.campaign;

import static io.instrua.sim.wire.SimulationHost.loopback;

import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Plant;
import io.instrua.runtime.Timers;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.Listener;
import io.instrua.sim.wire.PseudoTerminal;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.SimulationHost;
import io.instrua.sim.wire.StreamDevice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BooleanSupplier;

/** The machine's clock and threads, loopback sockets, and pseudo-terminals from socat. */
final class RealStage implements Stage {
  private static final long GLANCE = Duration.ofMillis(10).toNanos();

  private final SimulationHost host = new SimulationHost(Duration.ofMillis(10));
  private final SystemNetwork network = new SystemNetwork();
  private final ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();
  private final PseudoTerminal cable;
  private final Environment environment;
  private Simulation simulation;

  private interface Opening<T> {
    T open() throws IOException;
  }

  private record Socket(Listener listener) implements Plug {
    @Override
    public String where() {
      return "127.0.0.1:" + listener.port();
    }

    @Override
    public void unplug() {
      listener.close();
    }

    @Override
    public void plugIn() {
      unchecked(
          () -> {
            listener.reopen();
            return listener;
          });
    }
  }

  private record Terminal(PseudoTerminal cable, int farEnd) implements Plug {
    @Override
    public String where() {
      return cable.path();
    }

    @Override
    public void unplug() {
      cable.unplug();
    }

    @Override
    public void plugIn() {
      cable.plugInto(farEnd);
    }
  }

  RealStage(Path data) {
    cable = new PseudoTerminal(unchecked(() -> Files.createDirectories(data)).resolve("tty"));
    environment = new Environment(Ticker.SYSTEM, Timers.on(timers), Thread::new, network, data);
  }

  @Override
  public Environment environment() {
    return environment;
  }

  @Override
  public void drive(Simulation driven) {
    simulation = driven;
  }

  @Override
  public Plug tcp(StreamDevice device) {
    return new Socket(serve(device));
  }

  @Override
  public Plug serial(StreamDevice device) {
    // A serial line cannot be hung up, so the device is not shown the socket behind the cable.
    var terminal = new Terminal(cable, serve(wire -> device.connect(wire::send)).port());
    terminal.plugIn();
    return terminal;
  }

  @Override
  public Plug udp(DatagramDevice device) {
    return new Socket(unchecked(() -> host.serveUdp(simulation, device, loopback(0))));
  }

  @Override
  public int freeUdpPort() {
    try (var free = unchecked(() -> new DatagramSocket(loopback(0)))) {
      return free.getLocalPort();
    }
  }

  @Override
  public void run(Runnable action) {
    host.run(action);
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration limit) {
    long end = nanos() + limit.toNanos();
    while (!host.call(condition::getAsBoolean)) {
      if (nanos() - end >= 0) {
        return false;
      }
      Ticker.SYSTEM.park(Math.min(GLANCE, end - nanos()));
    }
    return true;
  }

  @Override
  public void stop(Plant plant) {
    plant.close();
  }

  @Override
  public void close() {
    cable.close();
    network.close();
    host.close();
    timers.shutdownNow();
  }

  private Listener serve(StreamDevice device) {
    return unchecked(() -> host.serveTcp(simulation, device, loopback(0)));
  }

  private static <T> T unchecked(Opening<T> opening) {
    try {
      return opening.open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
