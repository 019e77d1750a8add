package io.instrua.bench;

import io.instrua.app.Application;
import io.instrua.app.Configuration;
import io.instrua.opcua.TestClient;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * An OPC UA client beats and then stops, against the whole server and simulators on loopback, in
 * real time. The delay runs from the sending of the last beat until the simulator's output is off.
 * Prints each target with what was measured, and exits with 1 if one is missed.
 *
 * <p>Argument: the number of trips for each instrument (20).
 */
public final class FailsafeBenchmark {
  private static final int TIMEOUT_MS = 1000;
  private static final int TARGET_MS = 200;
  private static final int BEAT_MS = 250;
  private static final String CONFIGURATION =
      """
      server: {port: 0, security: {policies: [None], anonymous: engineer}}
      instruments:
        Dio1:
          type: uio5144
          line: {tcp: "127.0.0.1:%d"}
          failsafe: {timeout: %dms, write: {Port0.Bit0: false}}
        Box1:
          type: netbox
          line: {udp: "127.0.0.1:%d"}
          failsafe: {timeout: %dms, write: {DO1.State: false}}
      """;

  private final TestClient client;
  private final int trips;
  private int beat;

  private FailsafeBenchmark(TestClient client, int trips) {
    this.client = client;
    this.trips = trips;
  }

  public static void main(String[] arguments) throws Exception {
    int trips = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 20;
    var dio = new UioSimulation(UioOptions.defaults());
    var box = new NetboxSimulation(NetboxOptions.defaults());
    Path folder = Files.createTempDirectory("failsafe-benchmark");
    boolean met;
    try (var host = new SimulationHost(Duration.ofMillis(1))) {
      int dioPort = host.serveTcp(dio, dio, SimulationHost.loopback(0)).port();
      int boxPort = host.serveUdp(box, box.udp(), SimulationHost.loopback(0)).port();
      String text =
          String.format(Locale.ROOT, CONFIGURATION, dioPort, TIMEOUT_MS, boxPort, TIMEOUT_MS);
      try (var server = new Application(Configuration.parse(folder.resolve("plant.yaml"), text));
          var client = TestClient.connect(server.url())) {
        var benchmark = new FailsafeBenchmark(client, trips);
        met = benchmark.measure("Dio1", "Port0.Bit0", () -> host.call(() -> dio.port(0) != 0));
        met &= benchmark.measure("Box1", "DO1.State", () -> host.call(() -> box.output(1)));
      }
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
    System.exit(met ? 0 : 1);
  }

  private boolean measure(String name, String output, BooleanSupplier isOn) throws Exception {
    client.awaitValue(name + ".Link.Connected", true);
    var random = new Random(1);
    double[] delays = new double[trips];
    int early = 0;
    for (int trip = 0; trip < trips; trip++) {
      if (!client.write(name + "." + output, true).isGood()) {
        throw new IllegalStateException(output + " could not be switched on");
      }
      long lastBeat = 0;
      for (int i = 0; i < 2 * TIMEOUT_MS / BEAT_MS; i++) {
        // Uneven, so that the trips fall on all phases of the polling.
        Thread.sleep(BEAT_MS - 50 + random.nextInt(100));
        lastBeat = System.nanoTime();
        client.write(name + ".Heartbeat", ++beat);
      }
      while (isOn.getAsBoolean() && millisSince(lastBeat) < 10 * TIMEOUT_MS) {
        Thread.sleep(1);
      }
      delays[trip] = millisSince(lastBeat) - TIMEOUT_MS;
      early += delays[trip] < 0 ? 1 : 0;
      client.call(name + ".Failsafe.Disarm");
    }
    Arrays.sort(delays);
    System.out.printf(
        Locale.ROOT,
        "%s: output off after the timeout plus %.1f ms (median), %.1f ms (longest of %d); target %d ms%n"
            + "%s: %d trips while the heartbeat went on; target 0%n",
        name,
        delays[trips / 2],
        delays[trips - 1],
        trips,
        TARGET_MS,
        name,
        early);
    return early == 0 && delays[trips - 1] <= TARGET_MS;
  }

  private static double millisSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e6;
  }
}
