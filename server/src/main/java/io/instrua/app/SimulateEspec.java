package io.instrua.app;

import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.Delimiter;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.espec.Quirk;
import io.instrua.sim.gpib.PrologixAdapter;
import io.instrua.sim.gpib.Vxi11Gateway;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "espec", description = "An ESPEC chamber, or several on a bus.")
final class SimulateEspec extends Simulator {
  enum Gateway {
    PROLOGIX,
    VXI11
  }

  enum Protocol {
    STANDARD,
    OLD
  }

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "Such as SH-642 (the default), SU-241, LHU-114, MC-812 or CSH-112.")
  String model = "SH-642";

  @Option(
      names = "--address",
      paramLabel = "N",
      split = ",",
      description = "One chamber at each of these RS-485 or GPIB addresses, 1 to 16.")
  List<Integer> addresses = new ArrayList<>();

  @Option(names = "--delimiter", paramLabel = "END", description = "CRLF (the default), CR or LF.")
  Delimiter delimiter = Delimiter.CRLF;

  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "standard (the default) or old. On TCP, old is behind a device server.")
  Protocol protocol = Protocol.STANDARD;

  @Option(names = "--no-echo-back", description = "With --protocol old: replies wait for G.")
  boolean noEchoBack;

  @Option(
      names = "--speed",
      paramLabel = "FACTOR",
      description = "Run the climate and programs this many times faster than real time.")
  double speed = 1;

  @Option(names = "--specimen", description = "Fit specimen temperature monitoring and control.")
  boolean specimen;

  @Option(
      names = "--quirk",
      paramLabel = "NAME",
      split = ",",
      description = "Differ from the manual as some chambers do: ${COMPLETION-CANDIDATES}.")
  List<Quirk> quirks = new ArrayList<>();

  @Option(
      names = "--gpib",
      paramLabel = "GATEWAY",
      description = "Stand behind a prologix adapter or a vxi11 gateway.")
  @Nullable Gateway gateway;

  @Override
  void listenByDefault() {
    if (gateway == null) {
      tcp = "57732";
    } else {
      super.listenByDefault();
    }
  }

  @Override
  Faces build() {
    EspecSimulation chambers = chambers(options());
    if (gateway == Gateway.PROLOGIX) {
      var adapter = new PrologixAdapter(chambers);
      return new Faces(adapter, adapter, null, adapter, null);
    }
    if (gateway == Gateway.VXI11) {
      var core = new Vxi11Gateway(chambers);
      return new Faces(core, core, null, null, core::portmapper);
    }
    return new Faces(chambers, chambers, null, chambers, null);
  }

  private EspecSimulation chambers(ChamberOptions options) {
    if (!addresses.isEmpty()) {
      return EspecSimulation.bus(options, addresses.stream().mapToInt(Integer::intValue).toArray());
    }
    if (gateway != null) {
      return EspecSimulation.bus(options, 1);
    }
    return serial != null || protocol == Protocol.OLD
        ? EspecSimulation.rs232(options)
        : EspecSimulation.ethernet(options);
  }

  private ChamberOptions options() {
    if (noEchoBack && protocol != Protocol.OLD) {
      throw new IllegalArgumentException("--no-echo-back needs --protocol old. Add it.");
    }
    if (gateway != null && protocol == Protocol.OLD) {
      throw new IllegalArgumentException("Protocol old is for serial lines. Remove it for GPIB.");
    }
    ChamberOptions.Protocol old =
        noEchoBack
            ? ChamberOptions.Protocol.OLD_WITHOUT_ECHO
            : ChamberOptions.Protocol.OLD_WITH_ECHO;
    return ChamberOptions.forModel(model)
        .withDelimiter(delimiter)
        .withProtocol(protocol == Protocol.OLD ? old : ChamberOptions.Protocol.STANDARD)
        .withSpeed(speed)
        .withSpecimen(
            specimen ? ChamberOptions.Specimen.MONITOR_AND_CONTROL : ChamberOptions.Specimen.NONE)
        .withQuirks(Set.copyOf(quirks))
        .withClock(LocalDateTime.now(ZoneId.systemDefault()));
  }
}
