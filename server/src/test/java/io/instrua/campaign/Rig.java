package io.instrua.campaign;

import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.EventFormat;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.SimulationHost;
import io.instrua.sim.wire.StreamDevice;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Simulated instruments on one line, and their configuration.
 *
 * @param instruments the entries under that key, which call their line {@code wire}
 * @param powerUp how long they are silent after a power cycle
 */
record Rig(
    String line, String instruments, List<Specimen> specimens, Duration powerUp, Delays delays) {
  /** Whether the protocol can reveal that a frame is old. */
  enum Delays {
    REVEALED,
    /** A reply does not name its request, so the server can only wait out so much. */
    HIDDEN_PAST_TWO_TIMEOUTS,
    /** The same, and frames come unasked, so they can also pile up on a slow line. */
    HIDDEN
  }

  private static final String MACHINE_ID = "campaign";

  String configuration() {
    return "lines: {wire: " + line + "}\ninstruments: {" + instruments + "}";
  }

  static String line(String kind, String where) {
    return "{" + kind + ": \"" + where + "\"}";
  }

  static Rig chambers(EspecSimulation all, String line, String settings) {
    boolean shared = all.chambers().size() > 1;
    return new Rig(
        line,
        all.chambers().stream()
            .map(
                chamber ->
                    "Chamber%s: {type: espec, line: wire, %s%s}"
                        .formatted(
                            chamber.address(),
                            settings,
                            shared ? "address: " + chamber.address() : ""))
            .collect(Collectors.joining(", ")),
        all.chambers().stream().<Specimen>map(each -> new ChamberSpecimen(each, shared)).toList(),
        ChamberSpecimen.POWER_UP,
        Delays.HIDDEN_PAST_TWO_TIMEOUTS);
  }

  /** Two of the new series, and an old one between them. */
  static EspecSimulation threeChambers() {
    ChamberOptions recent = ChamberSpecimen.options("SH-642");
    return EspecSimulation.bus(Map.of(1, recent, 2, ChamberSpecimen.options("SH-641"), 3, recent));
  }

  static Rig uio(Wiring wiring) {
    var unit = wiring.to(new UioSimulation(UioOptions.defaults()));
    return new Rig(
        line("tcp", wiring.ethernet(unit)),
        "Dio1: {type: uio5144, line: wire}",
        List.of(new UioSpecimen(unit)),
        Duration.ZERO,
        Delays.REVEALED);
  }

  static Rig interlock(Wiring wiring, Function<StreamDevice, String> line) {
    var unit = wiring.to(new InterlockSimulation(InterlockOptions.defaults()));
    return new Rig(
        line.apply(unit),
        "Interlock1: {type: tsuji-interlock, line: wire}",
        List.of(new InterlockSpecimen(unit)),
        Duration.ZERO,
        Delays.HIDDEN);
  }

  /** FULL events are signed. */
  static Rig netbox(Wiring wiring, String kind, EventFormat format) {
    int eventPort = wiring.freeUdpPort();
    var options =
        NetboxOptions.defaults()
            .withEventFormat(format)
            .withMachineId(MACHINE_ID)
            .withEventRecipient(SimulationHost.loopback(eventPort));
    var unit = wiring.to(new NetboxSimulation(options));
    String udp = wiring.udp(unit.udp());
    String where =
        switch (kind) {
          case "udp" -> udp;
          case "tcp" -> wiring.ethernet(unit.tcp());
          default -> wiring.serial(unit.serial());
        };
    boolean serial = kind.equals("serial");
    Notation lan = format == EventFormat.BINARY ? Notation.DECIMAL_OR_BINARY : Notation.DECIMAL;
    return new Rig(
        line(kind, where),
        "Box1: {type: netbox, line: wire, events: {port: %s, bind: 127.0.0.1, from: 127.0.0.1}%s}"
            .formatted(eventPort, format == EventFormat.FULL ? ", machine-id: " + MACHINE_ID : ""),
        List.of(
            new NetboxSpecimen(
                unit, serial ? Notation.GUARDED : lan, Duration.ofMillis(serial ? 500 : 100))),
        Duration.ZERO,
        Delays.REVEALED);
  }
}
