package io.instrua.fuzz;

import io.instrua.instrument.espec.EspecKind;
import io.instrua.instrument.interlock.InterlockKind;
import io.instrua.instrument.netbox.NetboxKind;
import io.instrua.instrument.uio.UioKind;
import io.instrua.link.Endpoint;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.InstrumentKind;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.Simulation;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A driver with its settings, and the simulator that keeps it company.
 *
 * @param watch how long the driver runs after the input's last record
 */
record Setup(
    InstrumentKind kind,
    Endpoint line,
    String settings,
    Duration watch,
    Function<FakeClock, Object> device) {
  static final InetSocketAddress EVENT_PORT = new InetSocketAddress("127.0.0.1", 20001);

  static final List<Setup> ESPEC =
      List.of(
          chamber(Bench.TCP, "", () -> EspecSimulation.ethernet(ChamberOptions.defaults())),
          chamber(
              Bench.SERIAL,
              "address: 1",
              () ->
                  EspecSimulation.bus(
                      ChamberOptions.forModel("SH-642")
                          .withSpecimen(ChamberOptions.Specimen.MONITOR_AND_CONTROL),
                      1)),
          chamber(Bench.SERIAL, "", () -> EspecSimulation.rs232(ChamberOptions.forModel("SH-241"))),
          chamber(
              Bench.SERIAL,
              "protocol: old\necho-back: true",
              () ->
                  EspecSimulation.rs232(
                      ChamberOptions.forModel("LHU-114")
                          .withProtocol(ChamberOptions.Protocol.OLD_WITH_ECHO))));

  static final List<Setup> UIO =
      List.of(
          uio(
              "patterns: {Blink: {target: BIT00, values: [1, 0], interval: 500ms}}",
              () -> new UioSimulation(UioOptions.defaults())),
          uio("", Setup::handshakingUnit));

  static final List<Setup> INTERLOCK =
      List.of(
          new Setup(
              new InterlockKind(),
              Bench.SERIAL,
              "frequency-scale: {factor: 0.001, exponent: positive}\n"
                  + "alarms: {Connector1.Contact01: {when: false}}",
              Duration.ofSeconds(3),
              clock -> driven(clock, new InterlockSimulation(InterlockOptions.defaults()))));

  static final List<Setup> NETBOX =
      List.of(
          netbox(Bench.UDP, "", NetboxSimulation::udp),
          netbox(Bench.TCP, "", NetboxSimulation::tcp),
          netbox(Bench.SERIAL, "checksums: false", NetboxSimulation::serial),
          netbox(Bench.SERIAL, "", NetboxSimulation::serial));

  static final List<Setup> NETBOX_EVENTS =
      List.of(
          netbox(Bench.UDP, "events: {bind: 127.0.0.1}", NetboxSimulation::udp),
          netbox(
              Bench.UDP, "events: {bind: 127.0.0.1}\nmachine-id: ABC123", NetboxSimulation::udp));

  private static Setup chamber(Endpoint line, String settings, Supplier<EspecSimulation> chamber) {
    return new Setup(
        new EspecKind(),
        line,
        settings,
        Duration.ofSeconds(15),
        clock -> driven(clock, chamber.get()));
  }

  private static Setup uio(String settings, Supplier<UioSimulation> unit) {
    return new Setup(
        new UioKind(),
        Bench.TCP,
        "poll: 500ms\n" + settings,
        Duration.ofSeconds(3),
        clock -> driven(clock, unit.get()));
  }

  private static UioSimulation handshakingUnit() {
    var unit = new UioSimulation(UioOptions.defaults().withMode(UioOptions.Mode.UIO_788A));
    unit.setReady(true);
    unit.offer(Collections.nCopies(20, 65), true);
    return unit;
  }

  private static Setup netbox(
      Endpoint line, String settings, Function<NetboxSimulation, Object> face) {
    return new Setup(
        new NetboxKind(),
        line,
        "poll: 500ms\n" + settings,
        Duration.ofSeconds(3),
        clock -> face.apply(driven(clock, new NetboxSimulation(NetboxOptions.defaults()))));
  }

  private static <T extends Simulation> T driven(FakeClock clock, T simulation) {
    clock.drive(simulation::advance);
    return simulation;
  }
}
