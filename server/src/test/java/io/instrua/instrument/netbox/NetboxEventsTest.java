package io.instrua.instrument.netbox;

import static io.instrua.model.Status.BAD_STATE_NOT_ACTIVE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.link.Endpoint;
import io.instrua.link.Network;
import io.instrua.link.Transport;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.sim.netbox.EventFormat;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.wire.Fault;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetboxEventsTest {
  private static final NetboxOptions SIGNALLING =
      NetboxOptions.defaults().withEventRecipient(Rig.LISTENER);

  private static Rig rig(NetboxOptions options, String settings) {
    return Rig.of(Rig.Via.UDP, options, Rig.EVENTS + settings);
  }

  private static void inject(Rig rig, String text, InetSocketAddress source) {
    rig.network().deliver(text.getBytes(ISO_8859_1), source, Rig.LISTENER);
    rig.run(1);
  }

  private static void inject(Rig rig, int id, String inputs, long cpuMillis) {
    inject(
        rig,
        String.format(
            Locale.ROOT,
            "%04d EVT1 %s 7 %s",
            id,
            inputs + "0".repeat(13),
            BigDecimal.valueOf(cpuMillis, 3)),
        MemoryNetwork.DEVICE);
  }

  @ParameterizedTest
  @EnumSource
  void aPulseBetweenPollsIsShownAndAcknowledged(EventFormat format) {
    Rig rig =
        rig(
            SIGNALLING.withEventFormat(format).withSetting("frame-data-delim", "1310"),
            "poll: 10s");
    rig.run(2000);
    List<Object> states = rig.changesOf("DI5.State");
    rig.unit().pulse(5, Duration.ofMillis(30));
    rig.run(8000);
    assertThat(states).containsExactly(true, false);
    assertThat(rig.bench().value("DI5.Count")).isEqualTo(1L);
    assertThat(rig.unit().eventsAcknowledged()).isEqualTo(rig.unit().eventsSent());
    assertThat(rig.bench().value("Events.State")).isEqualTo(EventHealth.State.RECEIVING);
    assertThat(rig.bench().value("Events.Rejected")).isEqualTo(0L);
  }

  @Test
  void signedAcknowledgementsPassTheFilterAndMoveNothing() {
    Rig rig =
        rig(
            SIGNALLING.withMachineId("Secret9").withSetting("evtfilter-cmd", "1"),
            "machine-id: Secret9");
    List<String> trace = new ArrayList<>();
    rig.bench().instrument().port().line().tap(event -> trace.add(event.toString()));
    rig.bench().write("DO1.State", true);
    rig.bench().write("Message1", "kept");
    rig.unit().setInput(1, true);
    rig.run(3000);
    assertThat(rig.unit().events().get(rig.unit().events().size() - 1).acknowledged()).isTrue();
    assertThat(rig.unit().output(1)).isTrue();
    assertThat(rig.unit().message(1)).isEqualTo("kept");
    assertThat(trace)
        .anyMatch(line -> line.contains("-------- -1 -1 NULL sysrsv (md5)"))
        .noneMatch(line -> line.matches(".*([0-9a-f]{32}|Secret9).*"));
  }

  @ParameterizedTest
  @CsvSource({
    "FULL, false, machine-id: other, MD5 code is wrong",
    "SIMPLE, false, machine-id: 1, frame-format 0",
    "BINARY, true, '', frame-scramble 0"
  })
  void saysWhyEventsAreDropped(
      EventFormat format, boolean scrambled, String settings, String remedy) {
    Rig rig = rig(SIGNALLING.withEventFormat(format).withScrambledEvents(scrambled), settings);
    rig.unit().setInput(1, true);
    rig.run(6000);
    assertThat((String) rig.bench().value("Events.LastRejection")).contains(remedy);
    assertThat(rig.bench().value("Events.Received")).isEqualTo(0L);
    assertThat(rig.bench().value("Events.Missing")).isEqualTo(true);
    assertThat(rig.unit().eventsAcknowledged()).isZero();
  }

  @Test
  void dropsRepeatsCountsGapsAndFollowsTheWrap() {
    Rig rig = rig(NetboxOptions.defaults(), "");
    long now = rig.unit().cpuTime().toMillis();
    inject(rig, 9998, "0", now);
    inject(rig, 9998, "0", now);
    inject(rig, 9999, "0", now + 1);
    inject(rig, 2, "0", now + 3);
    inject(rig, 1, "0", now + 2);
    rig.run(1100);
    assertThat(
            Stream.of("Received", "Repeated", "Lost", "Late")
                .map(name -> rig.bench().value("Events." + name)))
        .containsExactly(3L, 1L, 2L, 1L);
  }

  @Test
  void anEventOlderThanAPollOrFromBeforeARestartChangesNothing() {
    Rig rig = rig(NetboxOptions.defaults(), "");
    rig.run(5000);
    List<Object> states = rig.changesOf("DI1.State");
    inject(rig, 1, "1", 4000);
    rig.unit().powerCycle();
    rig.run(500);
    inject(rig, 2, "1", 5000);
    rig.run(1100);
    assertThat(states).isEmpty();
    assertThat(rig.bench().value("Events.Late")).isEqualTo(2L);
  }

  @Test
  void anEventWithAnImpossibleTimeBlocksNeitherPollsNorEvents() {
    Rig rig = rig(SIGNALLING, "");
    inject(rig, 1, "1", 9_000_000);
    rig.run(200);
    assertThat(rig.bench().value("DI1.State")).isEqualTo(false);
    List<Object> states = rig.changesOf("DI2.State");
    rig.unit().pulse(2, Duration.ofMillis(15));
    rig.run(1100);
    assertThat(states).containsExactly(true, false);
    assertThat(rig.bench().value("Events.Late")).isEqualTo(0L);
  }

  @Test
  void eventsComeOverLanBesideRs232cButNotFromAnotherMacAddress() {
    Rig rig = Rig.of(Rig.Via.SERIAL, SIGNALLING, "events: {from: 127.0.0.1}");
    var other = new NetboxSimulation(SIGNALLING.withMacAddress("0004b9000099"));
    for (NetboxSimulation unit : List.of(rig.unit(), other)) {
      unit.udp().attach((payload, to) -> rig.network().deliver(payload, MemoryNetwork.DEVICE, to));
    }
    List<Object> states = rig.changesOf("DI1.State");
    other.setInput(1, true);
    other.advance(Duration.ofMillis(100).toNanos());
    rig.unit().pulse(1, Duration.ofMillis(30));
    rig.run(2500);
    assertThat(states).containsExactly(true, false);
    assertThat((String) rig.bench().value("Events.LastRejection")).contains("MAC address");
  }

  @Test
  void aPollOlderThanAnEventChangesNothing() {
    Rig rig = rig(SIGNALLING, "");
    List<Object> states = rig.changesOf("DI1.State");
    rig.run(150);
    rig.faults().once(Fault.LATE, Duration.ofMillis(300));
    rig.bench().clock().after(Duration.ofMillis(150), () -> rig.unit().setInput(1, true));
    rig.run(2000);
    assertThat(states).containsExactly(true);
  }

  @ParameterizedTest
  @EnumSource
  void eachRestartIsRaisedOnce(EventFormat format) {
    Rig rig = rig(SIGNALLING.withEventFormat(format), "");
    rig.run(5000);
    long before = rig.restarts();
    for (int restart = 1; restart <= 4; restart++) {
      rig.unit().powerCycle();
      rig.run(3000);
      if (restart > 2) {
        rig.unit().pulse(1, Duration.ofMillis(100));
      }
      rig.run(5000);
      assertThat(rig.restarts()).isEqualTo(before + restart);
    }
    assertThat(rig.bench().value("Events.Lost")).isEqualTo(0L);
    assertThat(rig.bench().value("Events.Late")).isEqualTo(0L);
  }

  @Test
  void showsWhoChangedAnOutputOnlyWhileThatIsKnown() {
    Rig rig =
        rig(
            SIGNALLING.withSetting("event-do-trig", "33000000").withSetting("event-ao-trig", "11"),
            "");
    rig.bench().write("DO1.State", true);
    rig.unit().setOutput(2, true);
    rig.unit().setAnalogOutput(2, 9);
    rig.run(500);
    assertThat(
            Stream.of("DO1", "DO2", "DO3", "AO2")
                .map(name -> rig.bench().value(name + ".ChangedBy")))
        .containsExactly(
            IoPoints.Operator.LAN_COMMAND,
            IoPoints.Operator.WEB_PAGE,
            IoPoints.Operator.NOBODY,
            IoPoints.Operator.WEB_PAGE);
    rig.unit().setOutput(3, true);
    rig.run(500);
    assertThat(rig.bench().status("DO3.ChangedBy")).isEqualTo(BAD_STATE_NOT_ACTIVE);
  }

  @Test
  void tellsWhatToSetWhenEventsStayAway() {
    Rig rig = rig(NetboxOptions.defaults(), "");
    rig.run(10_000);
    assertThat(rig.bench().value("Events.State")).isEqualTo(EventHealth.State.WAITING);
    rig.unit().setInput(3, true);
    rig.run(5000);
    assertThat((String) rig.bench().value("Events.Advice"))
        .contains("DI3 changed", "event-ip 127.0.0.1, event-port 20001")
        .isEqualTo(rig.bench().value("Link.LastError"));
    rig.unit().setEventRecipient(Rig.LISTENER);
    rig.unit().setInput(3, false);
    rig.run(100);
    assertThat(rig.bench().value("Events.Missing")).isEqualTo(false);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theKeepAliveShowsWhetherEventsWork(boolean work) {
    Rig rig =
        rig((work ? SIGNALLING : NetboxOptions.defaults()).withSetting("event-alive-tm", "5"), "");
    List<Object> missing = rig.changesOf("Events.Missing");
    rig.run(30_000);
    assertThat(missing).isEqualTo(work ? List.of() : List.of(true));
  }

  @Test
  void aFloodIsCountedAndStarvesNothing() {
    Rig rig = rig(SIGNALLING, "");
    List<Object> states = rig.changesOf("DI1.State");
    byte[] sound = "0005 EVT1 10000000000000 7 1.000".getBytes(ISO_8859_1);
    for (int i = 0; i < 10_000; i++) {
      rig.network().deliver(sound, new InetSocketAddress("127.0.0.2", 20000), Rig.LISTENER);
      rig.network().deliver(Arrays.copyOf(sound, 20), MemoryNetwork.DEVICE, Rig.LISTENER);
      rig.network().deliver(Arrays.copyOf(sound, 4000), MemoryNetwork.DEVICE, Rig.LISTENER);
    }
    assertThat(rig.bench().write("DO1.State", true)).isEqualTo(Outcome.DONE);
    rig.run(1100);
    assertThat(rig.bench().value("Events.Rejected")).isEqualTo(30_000L);
    assertThat(states).isEmpty();
  }

  @Test
  void theFastestStreamLosesNoSampleToPolls() {
    Rig rig = rig(SIGNALLING.withFastStream().withCountingChannel(true), "");
    rig.run(500);
    List<Object> samples = rig.changesOf("AI1.Raw");
    // Every event is then overtaken by the polls of the next 20 ms.
    rig.unit().setEventRecipient(new InetSocketAddress("127.0.0.1", 20002));
    rig.network()
        .listen(
            new InetSocketAddress("127.0.0.1", 20002),
            (payload, source) ->
                rig.bench()
                    .clock()
                    .after(
                        Duration.ofMillis(20),
                        () -> rig.network().deliver(payload, source, Rig.LISTENER)));
    rig.run(60_000);
    int first = (Integer) samples.get(0);
    assertThat(samples)
        .hasSizeGreaterThan(19_900)
        .isEqualTo(IntStream.range(first, first + samples.size()).boxed().toList());
  }

  @ParameterizedTest
  @CsvSource({"127.0.0.2, 20000", "127.0.0.1, 20010"})
  void unitsShareAPortWithoutBlamingEachOther(String host, int port) {
    var kind = new NetboxKind();
    var clock = new FakeClock();
    var unit = new NetboxSimulation(NetboxOptions.defaults());
    clock.drive(unit::advance);
    var network = MemoryNetwork.ofDatagrams(unit.udp());
    Bench first =
        Bench.of(kind).line(Bench.UDP).settings(Rig.EVENTS).build(clock, network).connect();
    var elsewhere = new Endpoint.Udp(new Endpoint.Address(host, port));
    Bench second = Bench.of(kind).line(elsewhere).settings(Rig.EVENTS).build(clock, network);
    network.deliver(
        "0001 EVT1 10000000000000 7 0.900".getBytes(ISO_8859_1),
        new InetSocketAddress(host, port),
        Rig.LISTENER);
    first.run(Duration.ofMillis(1100));
    second.connect();
    assertThat(Stream.of(first, second).map(bench -> bench.value("Events.Received")))
        .containsExactly(0L, 1L);
    assertThat(Stream.of(first, second).map(bench -> bench.value("Events.Rejected")))
        .containsExactly(0L, 0L);
  }

  @Test
  void aPortInUseIsReportedAndTriedAgain() {
    var clock = new FakeClock();
    var unit = new NetboxSimulation(SIGNALLING);
    clock.drive(unit::advance);
    var memory = MemoryNetwork.ofDatagrams(unit.udp());
    List<InetSocketAddress> tries = new ArrayList<>();
    var network =
        new Network() {
          @Override
          public Transport transport(Endpoint endpoint) {
            return memory.transport(endpoint);
          }

          @Override
          public DatagramPort listen(InetSocketAddress local, DatagramListener listener)
              throws IOException {
            tries.add(local);
            if (clock.nanos() < Duration.ofSeconds(3).toNanos()) {
              throw new IOException("Address already in use");
            }
            return memory.listen(local, listener);
          }
        };
    Bench bench =
        Bench.of(new NetboxKind())
            .line(Bench.UDP)
            .settings("events: {}")
            .build(clock, network)
            .connect();
    assertThat(bench.value("Events.State")).isEqualTo(EventHealth.State.CANNOT_LISTEN);
    assertThat((String) bench.value("Link.LastError")).contains("already in use", "events.port");
    bench.run(Duration.ofSeconds(4));
    unit.setInput(1, true);
    bench.run(Duration.ofMillis(100));
    assertThat(bench.value("Events.State")).isEqualTo(EventHealth.State.RECEIVING);
    assertThat(tries).containsOnly(Rig.LISTENER);
  }

  @Test
  void aBinaryEventSpeaksOnlyForInputsThatItIsKnownToCarry() {
    Rig rig = rig(NetboxOptions.defaults(), "");
    rig.unit().setInput(9, true);
    rig.run(500);
    List<Object> third = rig.changesOf("DI3.State");
    List<Object> ninth = rig.changesOf("DI9.State");
    long now = rig.unit().cpuTime().toMillis();
    // From a unit that sends only its terminal block: DI3 is set, and DI9 is left out.
    ByteBuffer event = ByteBuffer.allocate(19).order(ByteOrder.LITTLE_ENDIAN);
    event.put("#1E\0".getBytes(ISO_8859_1)).putInt(1).putInt((int) (now / 1000));
    event.putShort((short) (now % 1000)).putShort((short) 0b100);
    rig.network().deliver(event.array(), MemoryNetwork.DEVICE, Rig.LISTENER);
    rig.run(500);

    assertThat(third).containsExactly(true, false);
    assertThat(ninth).isEmpty();
  }
}
