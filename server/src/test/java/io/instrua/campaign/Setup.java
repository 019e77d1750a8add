package io.instrua.campaign;

import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.gpib.PrologixAdapter;
import io.instrua.sim.gpib.Vxi11Gateway;
import io.instrua.sim.netbox.EventFormat;
import io.instrua.sim.wire.StreamDevice;
import java.util.function.Function;

/** Every instrument on every transport that it can have, with default polls and timeouts. */
public enum Setup {
  ESPEC_ETHERNET,
  ESPEC_OLD_RS232,
  ESPEC_RS485,
  ESPEC_RS485_SERVER,
  ESPEC_PROLOGIX_TCP,
  ESPEC_PROLOGIX_USB,
  ESPEC_VXI11,
  UIO,
  INTERLOCK_RS232,
  INTERLOCK_SERVER,
  NETBOX_UDP_FULL,
  NETBOX_UDP_SIMPLE,
  NETBOX_TCP_BINARY,
  NETBOX_RS232_FULL;

  Rig build(Wiring wiring) {
    Function<StreamDevice, String> ethernet = device -> Rig.line("tcp", wiring.ethernet(device));
    Function<StreamDevice, String> server = device -> Rig.line("tcp", wiring.deviceServer(device));
    Function<StreamDevice, String> serial = device -> Rig.line("serial", wiring.serial(device));
    return switch (this) {
      case ESPEC_ETHERNET -> {
        var chamber = wiring.to(EspecSimulation.ethernet(ChamberSpecimen.options("SH-642")));
        yield Rig.chambers(chamber, ethernet.apply(chamber), "");
      }
      case ESPEC_OLD_RS232 -> {
        var options =
            ChamberSpecimen.options("SH-641").withProtocol(ChamberOptions.Protocol.OLD_WITH_ECHO);
        var chamber = wiring.to(EspecSimulation.rs232(options));
        yield Rig.chambers(chamber, serial.apply(chamber), "protocol: old");
      }
      case ESPEC_RS485 -> bus(wiring, serial);
      case ESPEC_RS485_SERVER -> bus(wiring, server);
      case ESPEC_PROLOGIX_TCP -> prologix(wiring, ethernet);
      case ESPEC_PROLOGIX_USB -> prologix(wiring, serial);
      case ESPEC_VXI11 -> vxi11(wiring);
      case UIO -> Rig.uio(wiring);
      case INTERLOCK_RS232 -> Rig.interlock(wiring, serial);
      case INTERLOCK_SERVER -> Rig.interlock(wiring, server);
      case NETBOX_UDP_FULL -> Rig.netbox(wiring, "udp", EventFormat.FULL);
      case NETBOX_UDP_SIMPLE -> Rig.netbox(wiring, "udp", EventFormat.SIMPLE);
      case NETBOX_TCP_BINARY -> Rig.netbox(wiring, "tcp", EventFormat.BINARY);
      case NETBOX_RS232_FULL -> Rig.netbox(wiring, "serial", EventFormat.FULL);
    };
  }

  private static Rig bus(Wiring wiring, Function<StreamDevice, String> line) {
    EspecSimulation chambers = wiring.to(Rig.threeChambers());
    return Rig.chambers(chambers, line.apply(chambers), "");
  }

  private static Rig prologix(Wiring wiring, Function<StreamDevice, String> line) {
    EspecSimulation chambers = Rig.threeChambers();
    var adapter = wiring.to(new PrologixAdapter(chambers));
    return Rig.chambers(chambers, "{prologix: " + line.apply(adapter) + "}", "");
  }

  private static Rig vxi11(Wiring wiring) {
    EspecSimulation chambers = Rig.threeChambers();
    var gateway = wiring.to(new Vxi11Gateway(chambers));
    int core = Integer.parseInt(wiring.ethernet(gateway).split(":")[1]);
    return Rig.chambers(chambers, Rig.line("vxi11", wiring.ethernet(gateway.portmapper(core))), "");
  }
}
