package io.instrua.link;

import static io.instrua.link.Requests.once;
import static io.instrua.link.Requests.soon;
import static io.instrua.sim.wire.SimulationHost.loopback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.Section;
import io.instrua.config.Value;
import io.instrua.instrument.espec.EspecKind;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Common;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plan;
import io.instrua.runtime.PlanReader;
import io.instrua.runtime.Plant;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.gpib.GpibBus;
import io.instrua.sim.gpib.PrologixAdapter;
import io.instrua.sim.gpib.Vxi11Gateway;
import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.Listener;
import io.instrua.sim.wire.PseudoTerminal;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every way to a GPIB bus, over real sockets and pseudo-terminals. */
class GpibTest {
  enum Way {
    PROLOGIX_TCP,
    PROLOGIX_SERIAL,
    VXI11
  }

  private static final Duration PATIENT = Duration.ofSeconds(3);
  private static final Duration BRIEF = Duration.ofMillis(150);

  @TempDir Path folder;
  private final SimulationHost host = new SimulationHost();
  private final SystemNetwork network = new SystemNetwork();
  private final NumberedBus bus = new NumberedBus();
  private Vxi11Gateway gateway;
  private PseudoTerminal cable;
  private Listener listener;
  private String busName = "gpib0";
  private Line line;

  @AfterEach
  void stop() {
    if (line != null) {
      line.close();
    }
    if (cable != null) {
      cable.close();
    }
    network.close();
    host.close();
  }

  private void open(Way way, GpibBus devices) throws IOException {
    line = new Line("bus", network.transport(serve(way, devices)), Requests.CRLF, Ticker.SYSTEM);
  }

  private Endpoint serve(Way way, GpibBus devices) throws IOException {
    Endpoint endpoint;
    if (way == Way.VXI11) {
      gateway = new Vxi11Gateway(devices);
      listener = host.serveTcp(gateway, gateway, loopback(0));
      int mapper = host.serveTcp(gateway, gateway.portmapper(listener.port()), loopback(0)).port();
      endpoint = new Endpoint.Vxi11(new Endpoint.Address("127.0.0.1", mapper), busName);
    } else {
      var adapter = new PrologixAdapter(devices);
      listener = host.serveTcp(adapter, adapter, loopback(0));
      endpoint = new Endpoint.Tcp(new Endpoint.Address("127.0.0.1", listener.port()));
      if (way == Way.PROLOGIX_SERIAL) {
        cable = new PseudoTerminal(folder.resolve("adapter"));
        cable.plugInto(listener.port());
        endpoint = new Endpoint.Serial(cable.path(), 115_200, "8N1");
      }
      endpoint = new Endpoint.Prologix(endpoint);
    }
    return endpoint;
  }

  private Port port(int address, Duration timeout) {
    return line.port(OptionalInt.of(address), timeout);
  }

  @ParameterizedTest
  @EnumSource
  void reachesEachChamberAtItsAddress(Way way) throws Exception {
    open(way, EspecSimulation.bus(ChamberOptions.defaults(), 3, 16));
    assertThat(port(3, PATIENT).exchange(once("MODE,CONSTANT"))).startsWith("OK:");
    assertThat(port(16, PATIENT).exchange(once("MODE?"))).isEqualTo("STANDBY");
  }

  @ParameterizedTest
  @EnumSource
  void textIsNeverTakenForTheGatewaysOwnCommand(Way way) throws Exception {
    open(way, bus);
    Port port = port(1, PATIENT);
    assertThat(port.exchange(once("++addr 2"))).isEqualTo("1:++addr 2");
    port.send(Request.unansweredBinary("a\n++rst\n\u001b+\rb"));
    soon().until(() -> bus.heard.size() == 2);
    assertThat(bus.heard).containsExactly("++addr 2\r\n", "a\n++rst\n\u001b+\rb\r\n");
  }

  @ParameterizedTest
  @EnumSource
  void deadAddressCostsTheOthersNothing(Way way) throws Exception {
    open(way, bus);
    Port alive = port(2, PATIENT);
    Port dead = port(9, BRIEF);
    assertThat(alive.exchange(once("A"))).isEqualTo("2:A");
    assertThatThrownBy(() -> dead.exchange(once("B"))).isInstanceOf(LinkException.class);
    assertThat(dead.failuresInARow()).isEqualTo(1);
    assertThat(alive.loss()).isEmpty();
    assertThat(alive.exchange(once("C"))).isEqualTo("2:C");
  }

  @ParameterizedTest
  @EnumSource
  void replyLeftInTheInstrumentIsNotTakenForTheNext(Way way) throws Exception {
    open(way, bus);
    Port port = port(1, BRIEF);
    assertThat(port.exchange(once("A").allowingExtra(PATIENT))).isEqualTo("1:A");
    bus.delay = Duration.ofHours(1);
    assertThatThrownBy(() -> port.exchange(once("B"))).hasMessageStartingWith("No reply");
    bus.delay = Duration.ZERO;
    assertThat(port.exchange(once("C").allowingExtra(PATIENT))).isEqualTo("1:C");
  }

  @ParameterizedTest
  @EnumSource
  void hugeReplyCostsOneExchange(Way way) throws Exception {
    open(way, bus);
    Port port = port(1, Duration.ofMillis(500));
    bus.padding = 20_000;
    assertThatThrownBy(() -> port.exchange(once("A"))).isInstanceOf(LinkException.class);
    bus.padding = 0;
    assertThat(port.exchange(once("B").allowingExtra(PATIENT))).isEqualTo("1:B");
  }

  @ParameterizedTest
  @EnumSource(names = {"PROLOGIX_TCP", "VXI11"})
  void lostGatewayIsNoticedAndComesBack(Way way) throws Exception {
    open(way, bus);
    Port port = port(1, PATIENT);
    port.exchange(once("A"));
    listener.close();
    soon().until(() -> port.loss().isPresent());
    listener.reopen();
    port.forgetLoss();
    assertThat(port.exchange(once("B"))).isEqualTo("1:B");
  }

  @Test
  void gatewayKeepsOneLinkForEachAddressUntilTheLineCloses() throws Exception {
    open(Way.VXI11, bus);
    for (int i = 0; i < 6; i++) {
      port(1 + i % 2, PATIENT).exchange(once("A"));
    }
    assertThat(host.call(gateway::openLinks)).isEqualTo(2);
    line.close();
    soon().until(() -> host.call(gateway::openLinks) == 0);
  }

  @ParameterizedTest
  @EnumSource
  void chamberDriverWorksBesideDeadAddress(Way way) throws Exception {
    var chambers = EspecSimulation.bus(ChamberOptions.defaults(), 3);
    Endpoint endpoint = serve(way, chambers);
    var environment =
        new Environment(Ticker.SYSTEM, (delay, task) -> () -> {}, Thread::new, network, folder);
    try (var plant = new Plant(environment)) {
      plant.apply(
          List.of(
              chamber("Alive", endpoint, "address: 3"),
              chamber("Dead", endpoint, "{address: 4, timeout: 100ms}")));
      Instrument alive = plant.instrument("Alive").orElseThrow();
      Cell<Boolean> lost = plant.instrument("Dead").orElseThrow().cell(Common.LOST);
      soon().until(() -> Boolean.TRUE.equals(alive.cell(Common.CONNECTED).sample().value()));
      soon().until(() -> Boolean.TRUE.equals(lost.sample().value()));
      var stop = alive.model().command("Stop").orElseThrow();
      assertThat(alive.call(stop, List.of(), Bench.ENGINEER).join().status().isGood()).isTrue();
      assertThat(alive.reconnects()).isZero();
    }
  }

  private static Plan chamber(String name, Endpoint endpoint, String settings) {
    var reader = new PlanReader(List.of());
    var kind = new EspecKind();
    var section = new Section(Value.parse("test.yaml", settings), reader.keys(kind));
    return reader.read(name, kind, endpoint, section);
  }

  @Test
  void closingFreesWriterThatWaitsForFrozenGateway() throws Exception {
    gateway = new Vxi11Gateway(bus);
    var faults = new FaultySimulation(gateway, 1);
    faults.hold(Fault.FREEZE);
    int core = host.serveTcp(faults, faults.stream(gateway), loopback(0)).port();
    int mapper = host.serveTcp(faults, gateway.portmapper(core), loopback(0)).port();
    var endpoint = new Endpoint.Vxi11(new Endpoint.Address("127.0.0.1", mapper), busName);
    line = new Line("bus", network.transport(endpoint), Requests.CRLF, Ticker.SYSTEM);
    Port port = port(1, Duration.ofHours(1));
    var asking = new FutureTask<>(() -> port.exchange(once("A")));
    new Thread(asking).start();
    soon().until(() -> port.statistics().requests() == 1);
    line.close();
    soon().until(asking::isDone);
    assertThatThrownBy(asking::get).hasCauseInstanceOf(LinkException.class);
  }

  @Test
  void wrongBusNameIsExplained() throws Exception {
    busName = "hpib7";
    open(Way.VXI11, bus);
    assertThatThrownBy(() -> port(1, PATIENT).exchange(once("A")))
        .hasMessageContaining("hpib7,1")
        .hasMessageContaining("name of the bus");
  }
}
