package io.instrua.app;

import static io.instrua.sim.wire.SimulationHost.loopback;

import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.net.DatagramSocket;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Locale;

/** Four simulated instruments on loopback sockets, and the configuration that reaches them. */
final class DemoLab implements AutoCloseable {
  private static final String CONFIGURATION =
      """
      # Written by "instrua demo" at each start. The user, cert and history commands can use it.
      server:
        port: %d
        data: .
        security:
          policies: [None, Basic256Sha256, Aes128_Sha256_RsaOaep, Aes256_Sha256_RsaPss]
          anonymous: engineer
      web:
        port: %d
      instruments:
        Chamber1:
          type: espec
          line: {tcp: "127.0.0.1:%d"}
          model: SH-642
          min-temperature: -40
        Dio1:
          type: uio5144
          line: {tcp: "127.0.0.1:%d"}
          delimiter: LF
        Interlock1:
          type: tsuji-interlock
          line: {tcp: "127.0.0.1:%d"}
          labels:
            Connector1.Contact01: Hutch door
            Connector1.Contact02: Cooling water
            Connector1.Contact03: Vacuum
            Connector1.Contact04: Emergency stop
          alarms:
            Connector1.Contact01: {when: false, severity: 900, message: The hutch door is open}
            Connector1.Contact02: {when: false, severity: 700, message: Cooling water has stopped}
            Connector1.Contact03: {when: false, severity: 700, message: The vacuum is lost}
            Connector1.Contact04: {when: false, severity: 1000, message: Emergency stop is pressed}
        Box1:
          type: netbox
          line: {udp: "127.0.0.1:%d"}
          events: {port: %d}
      """;

  private final SimulationHost host = new SimulationHost();
  private final String configuration;

  DemoLab(int port, int webPort) throws IOException {
    long seed = System.nanoTime();
    int eventPort;
    try (var free = new DatagramSocket(loopback(0))) {
      eventPort = free.getLocalPort();
    }
    var chamber =
        EspecSimulation.ethernet(
            ChamberOptions.defaults().withClock(LocalDateTime.now(ZoneId.systemDefault())));
    var dio = new UioSimulation(UioOptions.defaults().withLively(seed));
    var interlock = new InterlockSimulation(InterlockOptions.defaults().withLively(seed));
    var box =
        new NetboxSimulation(
            NetboxOptions.defaults().withLively(seed).withEventRecipient(loopback(eventPort)));
    configuration =
        String.format(
            Locale.ROOT,
            CONFIGURATION,
            port,
            webPort,
            host.serveTcp(chamber, chamber, loopback(0)).port(),
            host.serveTcp(dio, dio, loopback(0)).port(),
            host.serveTcp(interlock, interlock, loopback(0)).port(),
            host.serveUdp(box, box.udp(), loopback(0)).port(),
            eventPort);
  }

  String configuration() {
    return configuration;
  }

  @Override
  public void close() {
    host.close();
  }
}
