package io.instrua.bench;

import static org.awaitility.Awaitility.await;

import io.instrua.app.Application;
import io.instrua.app.Configuration;
import io.instrua.opcua.TestClient;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/**
 * A simulated NetBOX streams a counting AI1 every 3 ms over loopback UDP, through the whole server
 * to an OPC UA subscriber. Then a client writes an output under a flood of malformed datagrams.
 * Exits with 1 if a sample is lost or a write fails.
 *
 * <p>Argument: the stream's length in seconds (60).
 */
public final class NetboxStreamBenchmark {
  private static final int FLOOD = 500_000;
  private static final int WRITES = 50;
  private static final String CONFIGURATION =
      """
      server: {port: 0, security: {policies: [None], anonymous: engineer}}
      instruments:
        Box1: {type: netbox, line: {udp: "127.0.0.1:%d"}, events: {port: %d}}
      """;

  private NetboxStreamBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    int seconds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 60;
    int eventPort;
    try (var free = new DatagramSocket(SimulationHost.loopback(0))) {
      eventPort = free.getLocalPort();
    }
    var unit =
        new NetboxSimulation(
            NetboxOptions.defaults()
                .withFastStream()
                .withCountingChannel(true)
                .withEventRecipient(SimulationHost.loopback(eventPort)));
    Path folder = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "stream");
    boolean met;
    try (var host = new SimulationHost(Duration.ofMillis(1))) {
      int port = host.serveUdp(unit, unit.udp(), SimulationHost.loopback(0)).port();
      String text = String.format(Locale.ROOT, CONFIGURATION, port, eventPort);
      try (var server = new Application(Configuration.parse(folder.resolve("bench.yaml"), text));
          var client = TestClient.connect(server.url())) {
        met = stream(client, seconds);
        met &= flood(client, eventPort);
      }
    }
    System.exit(met ? 0 : 1);
  }

  private static boolean stream(TestClient client, int seconds) {
    client.awaitStatus("Box1.AI1.Raw", 0);
    await().until(() -> number(client.read("Box1.Events.Received")) > 100);
    int wanted = seconds * 1000 / 3;
    List<DataValue> seen = client.watch("Box1.AI1.Raw");
    await().atMost(Duration.ofSeconds(2L * seconds + 10)).until(() -> seen.size() >= wanted);
    List<DataValue> samples = List.copyOf(seen);
    long breaks =
        IntStream.range(1, wanted)
            .filter(i -> !follows(samples.get(i - 1), samples.get(i)))
            .count();
    System.out.printf(
        Locale.ROOT,
        "%d samples (%d s) at the subscriber, %d breaks in their sequence; target 0%n",
        wanted,
        seconds,
        breaks);
    return breaks == 0;
  }

  /** Sends as fast as one thread can. */
  private static boolean flood(TestClient client, int eventPort) throws IOException {
    var junk = new DatagramPacket(new byte[200], 200, SimulationHost.loopback(eventPort));
    List<CompletableFuture<StatusCode>> writes = new ArrayList<>();
    try (var socket = new DatagramSocket(SimulationHost.loopback(0))) {
      for (int sent = 0; sent < FLOOD; sent++) {
        socket.send(junk);
        if (sent % (FLOOD / WRITES) == 0) {
          boolean on = writes.size() % 2 == 0;
          writes.add(CompletableFuture.supplyAsync(() -> client.write("Box1.DO1.State", on)));
        }
      }
    }
    long good = writes.stream().filter(write -> write.join().isGood()).count();
    System.out.printf(
        Locale.ROOT, "under %d malformed datagrams: %d of %d writes Good%n", FLOOD, good, WRITES);
    return good == WRITES;
  }

  private static boolean follows(DataValue before, DataValue next) {
    return before.statusCode().isGood()
        && next.statusCode().isGood()
        && number(next) == (number(before) + 1) % 65_536;
  }

  private static long number(DataValue value) {
    return ((Number) value.value().value()).longValue();
  }
}
