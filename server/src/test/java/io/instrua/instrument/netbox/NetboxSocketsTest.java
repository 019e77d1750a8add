package io.instrua.instrument.netbox;

import static io.instrua.sim.wire.SimulationHost.loopback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.link.Endpoint;
import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.model.Point;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Common;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Plant;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.wire.Listener;
import io.instrua.sim.wire.PseudoTerminal;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The driver on real TCP sockets and on a pseudo-terminal, in real time. */
class NetboxSocketsTest {
  private static final Point<Boolean> OUTPUT = IoPoints.OUTPUTS.get(1).state();

  @TempDir Path folder;
  private final SimulationHost host = new SimulationHost();
  private final SystemNetwork network = new SystemNetwork();
  private final NetboxSimulation unit =
      new NetboxSimulation(NetboxOptions.defaults().withSetting("log-start", "1"));
  private Plant plant;
  private Instrument box;

  @AfterEach
  void stop() {
    if (plant != null) {
      plant.close();
    }
    network.close();
    host.close();
  }

  @ParameterizedTest
  @CsvSource({"lan, 0", "lan, 1310", "serial, 0"})
  void worksOverTcpAndComesBack(String protocol, String delimiter) throws IOException {
    unit.setSetting("frame-data-delim", delimiter);
    Listener listener =
        host.serveTcp(unit, protocol.equals("lan") ? unit.tcp() : unit.serial(), loopback(0));
    operate(new Endpoint.Tcp(new Endpoint.Address("127.0.0.1", listener.port())), protocol);

    listener.close();
    missAnInput();
    listener.reopen();
    catchUp();
  }

  @Test
  void worksOverRs232cAndComesBack() throws IOException {
    int port = host.serveTcp(unit, unit.serial(), loopback(0)).port();
    try (var cable = new PseudoTerminal(folder.resolve("line"))) {
      cable.plugInto(port);
      operate(new Endpoint.Serial(cable.path(), 9600, "8N1"), "serial");

      cable.unplug();
      missAnInput();
      cable.plugInto(port);
      catchUp();
    }
  }

  private void operate(Endpoint line, String protocol) {
    plant =
        new Plant(
            new Environment(
                Ticker.SYSTEM, (delay, task) -> () -> {}, Thread::new, network, folder));
    String settings = "{timeout: 30s, protocol: " + protocol + "}";
    plant.apply(List.of(Bench.of(new NetboxKind()).line(line).settings(settings).plan()));
    box = plant.instrument("Unit1").orElseThrow();
    soon(() -> shows(SettingsTable.KEEP_ALIVE.point(), 900) && shows(OUTPUT, false));

    assertThat(box.write(OUTPUT, true, Bench.ENGINEER).join()).isEqualTo(Outcome.DONE);
    assertThat(shows(OUTPUT, true)).isTrue();
    assertThat(box.port().statistics().badFrames()).isZero();
  }

  private void missAnInput() {
    soon(() -> shows(Common.LOST, true));
    assertThat(box.cell(OUTPUT).sample().status().isGood()).isFalse();
    host.run(() -> unit.setInput(3, true));
  }

  private void catchUp() {
    soon(() -> shows(IoPoints.INPUTS.get(2).state(), true) && shows(OUTPUT, true));
    assertThat(host.call(unit::outputCommandCount)).isEqualTo(1);
    assertThat(host.call(unit::refusedCommands)).isEmpty();
  }

  private <T> boolean shows(Point<T> point, T value) {
    var sample = box.cell(point).sample();
    return sample.status().isGood() && value.equals(sample.value());
  }

  private static void soon(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30)).until(condition);
  }
}
