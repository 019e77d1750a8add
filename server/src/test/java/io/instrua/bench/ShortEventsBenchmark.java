package io.instrua.bench;

import io.instrua.app.Application;
import io.instrua.app.Configuration;
import io.instrua.opcua.TestClient;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/**
 * Counts what an OPC UA subscriber gets of a burst of interlock frames and of short UIO pulses,
 * from simulators on loopback sockets.
 */
public final class ShortEventsBenchmark {
  private static final int FRAMES = 1000;
  private static final int PULSES = 200;
  private static final Duration PULSE_GAP = Duration.ofMillis(150);

  private ShortEventsBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    var repeater = new InterlockSimulation(InterlockOptions.defaults());
    var unit = new UioSimulation(UioOptions.defaults());
    Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "events");
    try (var host = new SimulationHost()) {
      String text =
          String.format(
              Locale.ROOT,
              """
              server: {port: 0, security: {policies: [None], anonymous: engineer}}
              instruments:
                Interlock1: {type: tsuji-interlock, line: {tcp: '127.0.0.1:%d'}}
                Dio1: {type: uio5144, line: {tcp: '127.0.0.1:%d'}}
              """,
              host.serveTcp(repeater, repeater, SimulationHost.loopback(0)).port(),
              host.serveTcp(unit, unit, SimulationHost.loopback(0)).port());
      try (var application =
              new Application(Configuration.parse(folder.resolve("bench.yaml"), text));
          var client = TestClient.connect(application.url())) {
        List<DataValue> states = watch(client, "Interlock1.Connector5.Value");
        host.run(() -> repeater.burst(5, FRAMES));
        Thread.sleep(5000);
        report("interlock frames", FRAMES, states, 0);

        List<DataValue> counts = watch(client, "Dio1.Port3.Pulses.Bit0");
        for (int i = 0; i < PULSES; i++) {
          host.run(() -> unit.pulse(3, 0, Duration.ofMillis(1)));
          Thread.sleep(PULSE_GAP.toMillis());
        }
        Thread.sleep(1000);
        report("UIO pulses", PULSES, counts, 1);
      }
    }
  }

  private static List<DataValue> watch(TestClient client, String tag) {
    client.awaitStatus(tag, 0);
    List<DataValue> seen = client.watch(tag);
    seen.clear();
    return seen;
  }

  private static void report(String what, int sent, List<DataValue> seen, int first) {
    long inOrder =
        IntStream.range(0, seen.size())
            .filter(
                i ->
                    seen.get(i).getValue().getValue() instanceof Number n
                        && n.intValue() == first + i)
            .count();
    System.out.printf(
        Locale.ROOT,
        "%s: %d sent, %d arrived, %d in their place%n",
        what,
        sent,
        seen.size(),
        inOrder);
  }
}
