package io.instrua.link;

import static io.instrua.link.Requests.soon;
import static io.instrua.sim.wire.SimulationHost.loopback;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.instrument.interlock.InterlockKind;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Common;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plant;
import io.instrua.runtime.Thermostat;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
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
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The real runner on real sockets and pseudo-terminals, in real time. */
class TransportsTest {
  enum Wire {
    TCP,
    UDP,
    SERIAL
  }

  private static final String PATIENT = "{poll: 20ms, timeout: 30s}";

  @TempDir Path folder;
  private final SimulationHost host = new SimulationHost();
  private final SystemNetwork network = new SystemNetwork();
  private final ThermostatSimulation unit = new ThermostatSimulation();
  private final FaultySimulation faults = new FaultySimulation(unit, 1);
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private Listener listener;
  private PseudoTerminal cable;
  private Endpoint endpoint;
  private Plant plant;
  private Instrument instrument;

  @AfterEach
  void stop() {
    if (plant != null) {
      plant.close();
    }
    if (cable != null) {
      cable.close();
    }
    network.close();
    host.close();
  }

  private void lay(Wire wire) throws IOException {
    lay(
        wire,
        wire == Wire.UDP
            ? host.serveUdp(faults, faults.datagrams(unit), loopback(0))
            : host.serveTcp(faults, faults.stream(unit), loopback(0)));
  }

  private void lay(Wire wire, Listener farEnd) {
    listener = farEnd;
    var address = new Endpoint.Address("127.0.0.1", listener.port());
    endpoint = wire == Wire.UDP ? new Endpoint.Udp(address) : new Endpoint.Tcp(address);
    if (wire == Wire.SERIAL) {
      cable = new PseudoTerminal(folder.resolve("line"));
      cable.plugInto(listener.port());
      endpoint = new Endpoint.Serial(cable.path(), 9600, "8N1");
    }
  }

  private void unplug() {
    if (cable == null) {
      listener.close();
    } else {
      cable.unplug();
    }
  }

  private void plugIn() throws IOException {
    if (cable == null) {
      listener.reopen();
    } else {
      cable.plugInto(listener.port());
    }
  }

  private void start(InstrumentKind kind, String settings) {
    plant =
        new Plant(
            new Environment(
                Ticker.SYSTEM, (delay, task) -> () -> {}, this::newThread, network, folder));
    plant.apply(List.of(Bench.of(kind).line(endpoint).settings(settings).plan()));
    instrument = plant.instrument("Unit1").orElseThrow();
  }

  private Thread newThread(Runnable work) {
    var thread = new Thread(work);
    threads.add(thread);
    return thread;
  }

  private void connect(Wire wire, String settings) throws IOException {
    lay(wire);
    start(new Thermostat(), settings);
    awaitGood();
  }

  private void awaitGood() {
    soon().until(() -> instrument.cell(Thermostat.DOOR).sample().status().isGood());
    soon().until(() -> instrument.cell(Thermostat.ACTUAL).sample().status().isGood());
    assertThat(instrument.cell(Thermostat.ACTUAL).sample().value()).isEqualTo(21.5);
  }

  private void awaitLoss() {
    soon().until(() -> Boolean.TRUE.equals(instrument.cell(Common.LOST).sample().value()));
    assertThat(instrument.cell(Thermostat.DOOR).sample().status().isBad()).isTrue();
    assertThat(instrument.cell(Thermostat.ACTUAL).sample().status().isGood()).isFalse();
  }

  private Status write(double setpoint) {
    return instrument.write(Thermostat.SETPOINT, setpoint, Bench.ENGINEER).join().status();
  }

  private List<WireEvent> trace() {
    List<WireEvent> events = new CopyOnWriteArrayList<>();
    instrument.port().line().tap(events::add);
    return events;
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SERIAL"})
  void unplugWhileIdleIsSeenWithoutAnyPoll(Wire wire) throws IOException {
    connect(wire, "{poll: 1h, timeout: 30s}");
    unplug();
    awaitLoss();
    assertThat(write(30)).isEqualTo(Status.BAD_NO_COMMUNICATION);
    plugIn();
    awaitGood();
    assertThat(unit.settings).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SERIAL"})
  void unplugInMidReplyLeavesNoHalfFrame(Wire wire) throws IOException {
    connect(wire, PATIENT);
    host.run(() -> faults.once(Fault.SPLIT, Duration.ofHours(1)));
    Line line = instrument.port().line();
    soon().until(() -> host.call(() -> faults.strikes(Fault.SPLIT)) == 1);
    soon().until(() -> line.partial(instrument.port().statistics().requests()).isPresent());
    unplug();
    awaitLoss();
    plugIn();
    awaitGood();
    assertThat(instrument.port().statistics().badFrames()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void absentInstrumentIsTriedWithBackOffAndComesAlive(Wire wire) throws IOException {
    lay(wire);
    unplug();
    start(new Thermostat(), PATIENT);
    awaitLoss();
    List<Long> tries = new CopyOnWriteArrayList<>();
    instrument.cell(Common.LOST).listen((sample, changed) -> tries.add(System.nanoTime()));
    soon().until(() -> tries.size() >= 4);
    assertThat(Duration.ofNanos(tries.get(3) - tries.get(1))).isGreaterThan(Duration.ofMillis(250));
    assertThat(instrument.cell(Common.LAST_ERROR).sample().value()).contains("Check");
    plugIn();
    awaitGood();
    assertThat(write(30)).isEqualTo(Status.GOOD);
  }

  @Test
  void unpluggedSerialPortKeepsNoThreadSpinning() throws IOException {
    connect(Wire.SERIAL, PATIENT);
    List<Thread> readers =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().contains(cable.path()))
            .toList();
    assertThat(readers).hasSize(1);
    unplug();
    soon().until(() -> !readers.get(0).isAlive());
  }

  @Test
  void serialPortThatIsOpenedAgainLosesNoReply() throws Exception {
    lay(Wire.SERIAL);
    var dialect = Dialect.of("\n", new Framer.Delimited("\n"), 64, Dialect.Recovery.NONE);
    Transport transport = network.transport(endpoint);
    for (int i = 0; i < 20; i++) {
      try (var line = new Line("serial", transport, dialect, Ticker.SYSTEM)) {
        Port port = line.port(OptionalInt.empty(), Duration.ofSeconds(10));
        assertThat(port.exchange(Requests.once("T?"))).isEqualTo("T 21.5");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void silentPeerHoldsUpNeitherStartNorShutdown(Wire wire) throws IOException {
    faults.hold(Fault.SILENCE);
    lay(wire);
    start(new Thermostat(), PATIENT);
    soon().until(() -> instrument.port().statistics().requests() == 1);
    assertThat(write(30)).isEqualTo(Status.BAD_NO_COMMUNICATION);
    plant.close();
    soon().atMost(Duration.ofSeconds(10)).until(() -> !threads.get(0).isAlive());
  }

  @ParameterizedTest
  @EnumSource
  void frozenPeerGetsNoWriteTwiceOrLate(Wire wire) throws IOException {
    connect(wire, "{poll: 1h, timeout: 500ms}");
    List<WireEvent> trace = trace();
    host.run(() -> faults.hold(Fault.FREEZE));
    assertThat(write(30)).isEqualTo(Status.BAD_TIMEOUT);
    assertThat(write(31)).isEqualTo(Status.BAD_TIMEOUT);
    awaitLoss();
    assertThat(write(32)).isEqualTo(Status.BAD_NO_COMMUNICATION);
    host.run(() -> faults.clear(Fault.FREEZE));
    awaitGood();
    assertThat(trace.stream().filter(event -> event.direction() == WireEvent.Direction.SENT))
        .extracting(WireEvent::text)
        .containsOnlyOnce("S 30.0", "S 31.0")
        .doesNotContain("S 32.0");
    // What the peer had taken in before it woke is beyond recall, and was reported as unknown.
    assertThat(unit.settings).doesNotHaveDuplicates().isSubsetOf("S 30.0", "S 31.0");
  }

  @Test
  void unansweredSettingResetsItsConnectionAtOnce() throws IOException {
    connect(Wire.TCP, "{poll: 1h, timeout: 500ms}");
    List<WireEvent> trace = trace();
    host.run(() -> faults.once(Fault.SILENCE));
    assertThat(write(30)).isEqualTo(Status.BAD_TIMEOUT);
    assertThat(write(31)).isEqualTo(Status.GOOD);
    assertThat(trace).extracting(WireEvent::text).containsSubsequence("S 30.0", "opened", "S 31.0");
  }

  @ParameterizedTest
  @EnumSource
  void echoIsNoReply(Wire wire) throws IOException {
    faults.hold(Fault.ECHO);
    connect(wire, PATIENT);
    assertThat(write(30)).isEqualTo(Status.GOOD);
    soon().until(() -> instrument.cell(Thermostat.SETPOINT).sample().value() == 30);
    assertThat(instrument.port().statistics().badFrames()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "SERIAL"})
  void lateInstrumentsThousandUnsolicitedFramesAllArrive(Wire wire) throws IOException {
    var repeater = new InterlockSimulation(InterlockOptions.defaults());
    lay(wire, host.serveTcp(repeater, repeater, loopback(0)));
    unplug();
    start(new InterlockKind(), "timeout: 30s");
    soon().until(() -> Boolean.TRUE.equals(instrument.cell(Common.LOST).sample().value()));
    plugIn();
    Cell<?> cell = instrument.cell(instrument.model().point("Connector2.Value").orElseThrow());
    soon().until(() -> cell.sample().status().isGood());
    List<Object> seen = new CopyOnWriteArrayList<>();
    cell.listen(
        (sample, changed) -> {
          if (changed) {
            seen.add(sample.value());
          }
        });
    seen.clear();
    host.run(() -> repeater.burst(2, 1000));
    soon().until(() -> seen.contains(999));
    assertThat(seen).containsExactlyElementsOf(IntStream.range(0, 1000).boxed().toList());
  }
}
