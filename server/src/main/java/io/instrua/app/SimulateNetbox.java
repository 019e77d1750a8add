package io.instrua.app;

import io.instrua.sim.netbox.EventFormat;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "netbox", description = "A NetBOX GK0580A.")
final class SimulateNetbox extends Simulator {
  enum Protocol {
    LAN,
    SERIAL
  }

  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "On TCP: lan (the default), or serial as behind a device server.")
  Protocol protocol = Protocol.LAN;

  @Option(
      names = "--events",
      paramLabel = "[HOST:]PORT",
      description = "Send events there, from the --udp port. A port alone is on 127.0.0.1.")
  @Nullable String events;

  @Option(names = "--event-format", paramLabel = "NAME", description = "full, simple or binary.")
  @Nullable EventFormat format;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting, named as on RS-232C, such as machine-id=1. May be repeated.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--lively", description = "Let the inputs move by themselves.")
  boolean lively;

  @Override
  void listenByDefault() {
    udp = "20000";
  }

  @Override
  Faces build() {
    NetboxOptions options = NetboxOptions.defaults();
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      options = options.withSetting(setting.getKey(), setting.getValue());
    }
    if (format != null) {
      options = options.withEventFormat(format);
    }
    if (events != null) {
      if (udp == null) {
        throw new IllegalArgumentException("Events leave by UDP. Add --udp with a port.");
      }
      options = options.withEventRecipient(Addresses.socket("--events", events));
    }
    var unit = new NetboxSimulation(lively ? options.withLively(seed) : options);
    return new Faces(
        unit,
        protocol == Protocol.SERIAL ? unit.serial() : unit.tcp(),
        unit.udp(),
        unit.serial(),
        null);
  }
}
