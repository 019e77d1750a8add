package io.instrua.instrument.espec;

import static io.instrua.sim.wire.SimulationHost.loopback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.app.Configuration;
import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.gpib.PrologixAdapter;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three live chambers on one line, with real threads and sockets and shortened pauses. */
class SharedBusTest {
  private static final int SPEED = 20;
  private static final List<Integer> ADDRESSES = List.of(1, 2, 3);
  private static final Ticker QUICK =
      new Ticker() {
        private final long start = System.nanoTime();

        @Override
        public long nanos() {
          return (System.nanoTime() - start) * SPEED;
        }

        @Override
        public Instant now() {
          return Instant.now();
        }

        @Override
        public void park(long longest) {
          Ticker.SYSTEM.park(longest / SPEED);
        }
      };

  @TempDir Path data;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "STANDARD         | false | pause: per-address",
        "STANDARD         | false | pause: per-line",
        "OLD_WITH_ECHO    | false | protocol: old",
        "OLD_WITHOUT_ECHO | false | protocol: old, echo-back: false",
        "STANDARD         | true  | pause: per-address"
      })
  void eachChamberGetsItsOwnProgramAndShowsItsOwnSetpoint(
      ChamberOptions.Protocol protocol, boolean gpib, String keys) throws IOException {
    var bus =
        EspecSimulation.bus(
            ChamberOptions.defaults().withProtocol(protocol).withReportLag(Duration.ZERO), 1, 2, 3);
    ADDRESSES.forEach(n -> bus.chamber(n).atPanel("TEMP,S" + (30 + n)));
    try (var host = new SimulationHost();
        var network = new SystemNetwork();
        var plant =
            new Plant(
                new Environment(QUICK, (delay, task) -> () -> {}, Thread::new, network, data))) {
      var adapter = new PrologixAdapter(bus);
      int port =
          (gpib
                  ? host.serveTcp(adapter, adapter, loopback(0))
                  : host.serveTcp(bus, bus, loopback(0)))
              .port();
      String tcp = "{tcp: '127.0.0.1:" + port + "'}";
      var yaml =
          new StringBuilder(
              "lines: {bus: " + (gpib ? "{prologix: " + tcp + "}" : tcp) + "}\ninstruments:\n");
      ADDRESSES.forEach(
          n ->
              yaml.append(
                  "  C"
                      + n
                      + ": {type: espec, line: bus, timeout: 30s, address: "
                      + n
                      + ", "
                      + keys
                      + "}\n"));
      plant.apply(Configuration.parse(data.resolve("bus.yaml"), yaml.toString()).instruments());

      Set<String> shown = ConcurrentHashMap.newKeySet();
      for (int n : ADDRESSES) {
        Instrument chamber = plant.instrument("C" + n).orElseThrow();
        chamber
            .cell(Quantity.TEMPERATURE.setpoint())
            .listen(
                (sample, changed) -> {
                  if (sample.status().isGood()) {
                    shown.add(n + "=" + sample.value());
                  }
                });
        var write = chamber.model().command("StoredPrograms.Write").orElseThrow();
        List<Object> arguments = List.of(1, "Temperature,Time\n25," + n + ":00");
        soon(() -> chamber.call(write, arguments, Bench.ENGINEER).join().status().isGood());
      }
      for (int n : ADDRESSES) {
        Instrument chamber = plant.instrument("C" + n).orElseThrow();
        soon(() -> sample(chamber, "StoredPrograms.Job.Busy").value().equals(false));
        assertThat(sample(chamber, "StoredPrograms.Job.Result").value())
            .as("%s", sample(chamber, "StoredPrograms.Job.Message"))
            .isEqualTo(Status.GOOD.code());
        assertThat(host.call(() -> bus.chamber(n).program(1).orElseThrow().duration()))
            .isEqualTo(Duration.ofHours(n));
        assertThat(chamber.port().statistics().badFrames()).isZero();
      }
      soon(() -> shown.size() >= ADDRESSES.size());
      assertThat(shown).containsExactlyInAnyOrder("1=31.0", "2=32.0", "3=33.0");
    }
  }

  private static Sample<?> sample(Instrument chamber, String path) {
    return chamber.cell(chamber.model().point(path).orElseThrow()).sample();
  }

  private static void soon(Callable<Boolean> condition) {
    await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(20)).until(condition);
  }
}
