package io.instrua.bench;

import static io.instrua.sim.wire.SimulationHost.loopback;

import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.gpib.Vxi11Gateway;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.PseudoTerminal;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.SimulationHost;
import io.instrua.sim.wire.StreamDevice;
import java.io.IOException;
import java.net.DatagramSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;

/** The soak's instruments, and a thread that keeps breaking their lines. */
final class SoakLab implements AutoCloseable {
  private static final String CONFIGURATION =
      """
      server:
        port: 0
        security: {policies: [None], anonymous: engineer}
      web: {port: 0}
      lines:
        bus: {tcp: "127.0.0.1:%d"}
      instruments:
        Chamber1: {type: espec, line: bus, address: 1}
        Chamber2: {type: espec, line: bus, address: 2}
        Chamber3: {type: espec, line: {vxi11: "127.0.0.1:%d"}, address: 1}
        Dio1: {type: uio5144, line: {tcp: "127.0.0.1:%d"}}
        Interlock1:
          type: tsuji-interlock
          line: {serial: "%s"}
          alarms: {Connector1.Contact01: {when: false}, Connector1.Contact02: {when: false}}
        Box1: {type: netbox, line: {udp: "127.0.0.1:%d"}, events: {port: %d}}
      """;

  private final SimulationHost host = new SimulationHost(Duration.ofMillis(20));
  private final List<FaultySimulation> lines = new ArrayList<>();
  private final Random random = new Random(1);
  private final AtomicLong faults = new AtomicLong();
  private final Thread breaker = new Thread(this::breakLines, "faults");
  private final PseudoTerminal cable;
  private final int cablePort;
  private final String configuration;
  private volatile boolean closed;

  SoakLab(Path folder) throws IOException {
    var chamber = ChamberOptions.defaults().withSpeed(20).withPowerUpSilence(Duration.ofSeconds(3));
    var bus = EspecSimulation.bus(chamber, 1, 2);
    var gateway = new Vxi11Gateway(EspecSimulation.bus(chamber, 1));
    var dio = new UioSimulation(UioOptions.defaults().withLively(1));
    var interlock = new InterlockSimulation(InterlockOptions.defaults().withLively(1));
    int eventPort;
    try (var free = new DatagramSocket(loopback(0))) {
      eventPort = free.getLocalPort();
    }
    var box =
        new NetboxSimulation(
            NetboxOptions.defaults().withLively(1).withEventRecipient(loopback(eventPort)));

    FaultySimulation serial = faulty(interlock);
    StreamDevice repeater = serial.stream(interlock);
    // A serial line cannot be hung up, so the device is not shown the socket behind the cable.
    cablePort = serve(serial, wire -> repeater.connect(wire::send));
    cable = new PseudoTerminal(folder.resolve("tty"));
    cable.plugInto(cablePort);
    FaultySimulation rs485 = faulty(bus);
    FaultySimulation gpib = faulty(gateway);
    FaultySimulation tcp = faulty(dio);
    FaultySimulation udp = faulty(box);
    configuration =
        String.format(
            Locale.ROOT,
            CONFIGURATION,
            serve(rs485, rs485.stream(bus)),
            serve(gpib, gpib.stream(gateway.portmapper(serve(gpib, gpib.stream(gateway))))),
            serve(tcp, tcp.stream(dio)),
            cable.path(),
            host.serveUdp(udp, udp.datagrams(box.udp()), loopback(0)).port(),
            eventPort);
    breaker.start();
  }

  String configuration() {
    return configuration;
  }

  long faults() {
    return faults.get();
  }

  @Override
  public void close() throws InterruptedException {
    closed = true;
    breaker.join();
    cable.close();
    host.close();
  }

  private FaultySimulation faulty(Simulation simulation) {
    var line = new FaultySimulation(simulation, random.nextLong());
    lines.add(line);
    return line;
  }

  private int serve(Simulation simulation, StreamDevice device) throws IOException {
    return host.serveTcp(simulation, device, loopback(0)).port();
  }

  private void breakLines() {
    try {
      while (!closed) {
        breakOne(lines.get(random.nextInt(lines.size())));
        faults.incrementAndGet();
        Thread.sleep(random.nextInt(1000));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void breakOne(FaultySimulation line) throws InterruptedException {
    Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
    switch (random.nextInt(10)) {
      case 0 -> host.run(line::powerCycle);
      case 1 -> {
        cable.unplug();
        Thread.sleep(random.nextInt(2000));
        cable.plugInto(cablePort);
      }
      case 2, 3, 4 -> {
        host.run(() -> line.hold(fault));
        Thread.sleep(random.nextInt(4000));
        host.run(line::clearAll);
      }
      default -> host.run(() -> line.once(fault));
    }
  }
}
