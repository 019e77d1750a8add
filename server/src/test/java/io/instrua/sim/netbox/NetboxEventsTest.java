package io.instrua.sim.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Section 4.4 of the manual. Its digests are not real: these come from md5sum, with ABC123. */
class NetboxEventsTest {
  private static final NetboxOptions FULL =
      NetboxOptions.defaults().withEventRecipient(Bench.RECIPIENT).withMachineId("ABC123");
  private static final NetboxOptions SIMPLE = FULL.withEventFormat(EventFormat.SIMPLE);

  @Test
  void simpleEventsNameTheirNumberOfChannels() {
    var bench = new Bench(SIMPLE.withFirstEventId(1));
    assertThat(bench.takeEvents()).containsExactly("0001 RST 00000000000000 0 0 0 0 0 0 0 0 0.000");
    bench.lan("1 eventack 0001");
    bench.unit.setAnalogInput(1, 1);
    bench.unit.setAnalogInput(2, 2);
    bench.millis(149_990);
    bench.unit.setInput(1, true);
    bench.millis(10);
    assertThat(bench.takeEvents())
        .containsExactly("0002 EVT 10000000000000 1 2 0 0 0 0 0 0 150.000");
    bench.serial("frame-aichannels 2");
    bench.unit.setAnalogInput(2, 202);
    bench.millis(20);
    assertThat(bench.takeEvents()).isEmpty();
    bench.unit.setAnalogInput(2, 203);
    bench.millis(20);
    assertThat(bench.takeEvents()).containsExactly("0003 EVT2 10000000000000 1 203 150.040");
  }

  @Test
  void aBinaryEventIsLittleEndian() {
    var bench = new Bench(FULL.withEventFormat(EventFormat.BINARY));
    assertThat(bench.takeEvents().get(0)).startsWith("#1R\0");
    bench.lan("1 eventack 0000");
    bench.millis(17_992);
    bench.unit.setInput(1, true);
    bench.millis(9);
    bench.unit.setAnalogInput(2, 4095);
    bench.unit.setAnalogInput(8, 4095);
    bench.millis(1);
    assertThat(HexFormat.of().formatHex(bench.takeEvents().get(0).getBytes(ISO_8859_1)))
        .isEqualTo("23314500010000001200000002000100" + "0000ff0f00000000000000000000ff0f" + "00");
  }

  @Test
  void aFullEventShowsWhoChangedEachOutputAndIsSigned() {
    var bench = new Bench(FULL.withSetting("event-do-trig", "00300000"));
    bench.takeEvents();
    bench.unit.setOutput(1, true);
    bench.unit.setAnalogOutput(1, 133);
    bench.lan("1 dout --1-----");
    assertThat(bench.takeEvents())
        .containsExactly(
            "@GK0580A MyCpuName 0001 EVT 00000000000000 00000000000000 0 0 0 0 0 0 0 0 0 0 0 0 0 0 10"
                + "100000 w-u----- 0 0 0 0 0 0 0 0 133 0 w- NULL sysrsv H 0.000 192.168.0.200 0004b9000000"
                + " 9e885850dee0999d1607890765398aff");
  }

  @Test
  void anEventRepeatsUnchangedUntilAcknowledgedOrReplacedOrSpent() {
    var bench = new Bench(SIMPLE.withFirstEventId(9999));
    bench.lan("1 eventack 9998");
    bench.millis(2500);
    List<String> repeats = bench.takeEvents();
    assertThat(repeats).hasSize(3).containsOnly(repeats.get(0));
    bench.unit.setInput(1, true);
    bench.millis(10);
    bench.lan("1 eventack 9999");
    bench.lan("1 eventack 0");
    bench.millis(60_000);
    assertThat(bench.takeEvents()).hasSize(5).allMatch(event -> event.startsWith("0000 EVT"));
    bench.unit.powerCycle();
    assertThat(bench.lan("1234 eventack 0000")).isEmpty();
    bench.millis(60_000);
    assertThat(bench.unit.events())
        .containsExactly(
            new SentEvent(9999, SentEvent.Kind.RST, Duration.ZERO, 3, false),
            new SentEvent(0, SentEvent.Kind.EVT, Duration.ofMillis(2510), 5, false),
            new SentEvent(0, SentEvent.Kind.RST, Duration.ZERO, 1, true));
  }

  @Test
  void repeatsSlowDownAfterTheTenth() {
    var bench =
        new Bench(SIMPLE.withSetting("event-packets", "70").withSetting("event-packets-tm", "2"));
    bench.millis(128_999);
    assertThat(bench.takeEvents()).hasSize(69);
    bench.millis(100_000);
    assertThat(bench.takeEvents()).hasSize(1);
  }

  @Test
  void keepAliveCountsFromTheLastEvent() {
    var bench = new Bench(SIMPLE.withSetting("frame-aichannels", "1"));
    bench.lan("1 eventack 0000");
    bench.lan("1 keep-alive-tm-set 60");
    bench.millis(29_990);
    bench.unit.setInput(1, true);
    bench.millis(10);
    bench.lan("1 eventack 0001");
    bench.takeEvents();
    bench.millis(60_000);
    assertThat(bench.takeEvents()).containsExactly("0002 LIV 10000000000000 0 90.000");
  }

  @Test
  void triggersChooseTheEdgesAndTheEndOfAHoldCountsAsOff() {
    var bench = new Bench(SIMPLE.withSetting("event-di-trig", "01200000000000"));
    for (int channel = 1; channel <= 3; channel++) {
      bench.control("pulse " + channel);
    }
    bench.millis(5000);
    bench.lan("1 dio-event-trigger-set 00000000000000 --------");
    bench.control("pulse 1");
    bench.millis(5000);
    assertThat(bench.unit.events())
        .extracting(event -> event.cpuTime().toMillis())
        .containsExactly(0L, 10L, 110L, 3110L, 5010L);
  }

  @Test
  void theSignedAcknowledgementWritesOutputsOnlyWithTheRightDigest() {
    var bench = new Bench(FULL);
    String frame = "@GK0580A@ MyCpuName 1 eventack 0000 1-0----- 123 -1 NULL sysrsv ";
    bench.lan(frame + "f432e6741682ac123abcABCD4cac2bf0");
    assertThat(bench.unit.outputCommands()).isEmpty();
    assertThat(bench.lan(frame + "d6b25238a2485d2ad96cceae69064b25")).isEmpty();
    assertThat(bench.unit.eventsAcknowledged()).isOne();
    assertThat(bench.unit.outputCommands())
        .containsExactly(
            new OutputCommand(Duration.ZERO, Operator.ACKNOWLEDGEMENT, "1-0-----", 123, -1));
  }

  @Test
  void theCommandFilterTakesOnlyTheSignedForm() {
    var bench = new Bench(FULL.withSetting("evtfilter-cmd", "1"));
    bench.lan("1 eventack 0000");
    assertThat(bench.unit.eventsAcknowledged()).isZero();
    bench.lan(
        "@GK0580A@ MyCpuName 1 eventack 0000 -------- -1 -1 NULL sysrsv"
            + " 0203c28dcbfbbb5a04957587c97eaf2d");
    assertThat(bench.unit.eventsAcknowledged()).isOne();
    assertThat(bench.unit.outputCommands()).isEmpty();
  }

  @Test
  void aScrambledEventEndsInItsMarkAfterTheDelimiter() {
    var options = SIMPLE.withSetting("frame-data-delim", "1310");
    String plain = new Bench(options).takeEvents().get(0);
    assertThat(plain).endsWith("0.000\r\n");
    assertThat(new Bench(options.withScrambledEvents(true)).takeEvents().get(0))
        .hasSize(plain.length() + 2)
        .endsWith("\u0081")
        .doesNotContain("RST");
  }

  @Test
  void eventsGoOnlyToTheRecipientThatTheOwnerGave() {
    var bench = new Bench();
    bench.serial("event-mode 1");
    bench.serial("event-ip 127.0.0.1");
    bench.serial("reset");
    assertThat(bench.unit.eventsSent()).isZero();
    bench.control("events 127.0.0.1 " + Bench.RECIPIENT.getPort());
    bench.unit.setInput(1, true);
    bench.millis(10);
    assertThat(bench.takeEvents()).hasSize(1);
    bench.serial("event-port 40002");
    bench.unit.setInput(1, false);
    bench.millis(1_000_000);
    assertThat(bench.takeEvents()).isEmpty();
  }

  @Test
  void theFastStreamCountsEverySampleForAMinute() {
    var bench = new Bench(FULL.withFastStream().withCountingChannel(true));
    bench.millis(60_000);
    List<String> frames = bench.takeEvents();
    assertThat(frames).hasSize(20_001).allMatch(frame -> frame.length() == 19);
    for (int sample = 0; sample < frames.size(); sample++) {
      String frame = frames.get(sample);
      assertThat(frame.charAt(4) + 256 * frame.charAt(5)).isEqualTo(sample % 10_000);
      assertThat(frame.charAt(16) + 256 * frame.charAt(17)).isEqualTo(sample);
    }
    assertThat(bench.unit.eventsSent()).isEqualTo(20_001);
  }
}
