package io.instrua.bench.speed;

import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.awaitility.Awaitility;

/**
 * From a change to its notification, publishing at 1 ms. For Instrua the clock starts before a
 * simulated interlock repeater sends its frame; for the baselines, at a change in their memory.
 */
final class Latency {
  private static final int WARM_UP = 1500;
  private static final int CHANGES = 2000;
  private static final int CONNECTOR_STATES = 1 << 12;

  private interface Changes {
    void make(int count) throws Exception;
  }

  private Latency() {}

  static void measure(Run run) throws Exception {
    fromMemory(run, Contender.NODE);
    Histogram milo = fromMemory(run, Contender.MILO);
    Histogram ours = fromDevice(run, Contender.INSTRUA);
    fromDevice(run, Contender.ENCRYPTED);
    run.target(
        millis(ours, 50) <= millis(milo, 50) && millis(ours, 99) <= millis(milo, 99),
        "p50 and p99 no worse than plain Milo's");
    run.target(millis(ours, 99) < 5 && ours.getTotalCount() == CHANGES, "p99 under 5 ms");
  }

  private static Histogram fromMemory(Run run, Contender contender) throws Exception {
    var delays = new Recorder(3);
    try (Server server = contender.start(run, 1);
        Client client = contender.connect(server)) {
      client.subscribe(
          Contender.tags(1),
          1,
          (item, time) -> delays.recordValue(System.nanoTime() - (long) time));
      return time(run, contender, delays, count -> server.command("stamp " + count));
    }
  }

  private static Histogram fromDevice(Run run, Contender contender) throws Exception {
    var delays = new Recorder(3);
    var sentAt = new AtomicLongArray(CONNECTOR_STATES);
    var repeater = new InterlockSimulation(InterlockOptions.defaults());
    repeater.setConnector(5, 0);
    try (var host = new SimulationHost(Duration.ofSeconds(1))) {
      int port = host.serveTcp(repeater, repeater, SimulationHost.loopback(0)).port();
      String line = "line: {tcp: '127.0.0.1:" + port + "'}";
      Path folder = run.folder();
      Client.trustIn(folder);
      Path file =
          Files.writeString(
              folder.resolve("plant.yaml"),
              Client.SERVER_SECTION + "instruments: {Lock: {type: tsuji-interlock, " + line + "}}");
      try (var server = new Server(run.script("run", file), folder);
          Client client = contender.connect(server)) {
        List<String> tag = List.of("Lock.Connector5.Value");
        Awaitility.await().until(() -> client.read(Client.values(tag))[0].statusCode().isGood());
        client.subscribe(
            tag,
            1,
            (item, state) -> delays.recordValue(System.nanoTime() - sentAt.get((int) state)));
        var step = new int[1];
        Runnable change =
            () -> {
              // In a Gray code each state is new, and one contact changes.
              int state = ++step[0] ^ (step[0] >> 1);
              sentAt.set(state, System.nanoTime());
              repeater.setConnector(5, state);
            };
        return time(run, contender, delays, count -> repeat(count, () -> host.run(change)));
      }
    }
  }

  private static void repeat(int count, Runnable change) {
    for (int i = 0; i < count; i++) {
      Feeder.pause();
      change.run();
    }
  }

  private static Histogram time(Run run, Contender contender, Recorder delays, Changes changes)
      throws Exception {
    changes.make(WARM_UP);
    Thread.sleep(200);
    delays.reset();
    changes.make(CHANGES);
    Thread.sleep(200);
    Histogram all = delays.getIntervalHistogram();
    run.print(
        "%-24s p50 %5.2f ms, p99 %5.2f ms, worst %5.1f ms; %,d of %,d arrived",
        contender,
        millis(all, 50),
        millis(all, 99),
        millis(all, 100),
        all.getTotalCount(),
        CHANGES);
    return all;
  }

  private static double millis(Histogram delays, double percentile) {
    return delays.getValueAtPercentile(percentile) / 1e6;
  }
}
