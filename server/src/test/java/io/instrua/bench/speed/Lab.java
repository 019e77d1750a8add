package io.instrua.bench.speed;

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
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** Lively simulators on loopback sockets, a quarter of each type, with a tap on each. */
final class Lab implements AutoCloseable {
  /** A type of instrument with its default poll period, and the request that this poll sends. */
  enum Type {
    ESPEC("espec", 1000, "MON\\?", Stream.of("Temperature.Actual", "Humidity.Actual")),
    UIO("uio5144", 100, "ESR\\?", numbered("Port#.Value", 0, 4)),
    INTERLOCK("tsuji-interlock", 250, "^R", numbered("Connector#.Value", 1, 5)),
    NETBOX("netbox", 100, " mix", numbered("DI#.State", 1, 14), numbered("AI#.Raw", 1, 8));

    final String word;
    final int pollMillis;
    final String pollRequest;
    final List<String> paths;

    @SafeVarargs
    Type(String word, int pollMillis, String pollRequest, Stream<String>... paths) {
      this.word = word;
      this.pollMillis = pollMillis;
      this.pollRequest = pollRequest;
      this.paths = Arrays.stream(paths).flatMap(each -> each).toList();
    }

    private static Stream<String> numbered(String path, int first, int last) {
      return IntStream.rangeClosed(first, last).mapToObj(i -> path.replace("#", "" + i));
    }
  }

  record Unit(String name, Type type, Tap tap) {}

  private final SimulationHost host = new SimulationHost(Duration.ofMillis(20));
  private final List<Unit> units = new ArrayList<>();
  private final StringBuilder configuration =
      new StringBuilder(Client.SERVER_SECTION).append("instruments:\n");

  Lab(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      Type type = Type.values()[i % Type.values().length];
      var unit = new Unit("Unit" + i, type, new Tap(type.pollRequest));
      int port = serve(unit, i);
      units.add(unit);
      configuration
          .append("  " + unit.name + ": {type: " + type.word + ", line: {")
          .append((type == Type.NETBOX ? "udp" : "tcp") + ": '127.0.0.1:" + port + "'}}\n");
    }
  }

  /** Runs the product on this lab, with the launch script and every default. */
  Server start(Run run) throws IOException {
    Path folder = run.folder();
    Path file = Files.writeString(folder.resolve("lab.yaml"), configuration);
    return new Server(run.script("run", file), folder);
  }

  List<Unit> units() {
    return units;
  }

  /** The measurements and inputs of every unit. */
  List<String> tags() {
    return units.stream()
        .flatMap(unit -> unit.type.paths.stream().map(path -> unit.name + "." + path))
        .toList();
  }

  void awaitAllGood(Client client) {
    var all = Client.values(tags());
    Awaitility.await("Good values")
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(1))
        .until(() -> Arrays.stream(client.read(all)).allMatch(v -> v.statusCode().isGood()));
  }

  void resetTaps() {
    units.forEach(unit -> unit.tap.reset());
  }

  double requestsPerSecond() {
    return units.stream().mapToDouble(unit -> unit.tap.requestsPerSecond()).sum();
  }

  @Override
  public void close() {
    host.close();
  }

  private int serve(Unit unit, long seed) throws IOException {
    return switch (unit.type) {
      case ESPEC -> {
        var chamber = EspecSimulation.ethernet(ChamberOptions.defaults());
        yield host.serveTcp(chamber, unit.tap.on(chamber), loopback(0)).port();
      }
      case UIO -> {
        var dio = new UioSimulation(UioOptions.defaults().withLively(seed));
        yield host.serveTcp(dio, unit.tap.on(dio), loopback(0)).port();
      }
      case INTERLOCK -> {
        var repeater = new InterlockSimulation(InterlockOptions.defaults().withLively(seed));
        yield host.serveTcp(repeater, unit.tap.on(repeater), loopback(0)).port();
      }
      case NETBOX -> {
        var box = new NetboxSimulation(NetboxOptions.defaults().withLively(seed));
        yield host.serveUdp(box, unit.tap.onDatagrams(box.udp()), loopback(0)).port();
      }
    };
  }
}
