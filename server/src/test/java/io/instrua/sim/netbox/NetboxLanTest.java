package io.instrua.sim.netbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.wire.MemoryPeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chapter 4 of the manual. Examples that lost characters in print are given their full width. */
class NetboxLanTest {
  private final Bench bench = new Bench();
  private final NetboxSimulation unit = bench.unit;

  @Test
  void helloEchoesTheFrameIdAndTellsHowTheUnitStarted() {
    bench.millis(1_234_000);
    assertThat(bench.lan("1 hello"))
        .isEqualTo("1 HELLO GK0580A v1.00 MyCpuName 192.168.0.200 0004b9000000 H 1234.000");
    bench.serial("reset");
    bench.millis(1_234_456);
    assertThat(bench.lan("AB12 HELLO\r\n"))
        .isEqualTo("AB12 HELLO GK0580A v1.00 MyCpuName 192.168.0.200 0004b9000000 S 1234.456");
  }

  @Test
  void readsAndWritesTheInputsAndOutputs() {
    bench.millis(1_233_000);
    unit.setInput(1, true);
    bench.control("pulse 2");
    bench.millis(1000);
    unit.setAnalogInput(1, 1);
    unit.setAnalogInput(4, 1023);
    unit.setAnalogInput(8, 60_000);
    unit.setCount(1, 78);
    assertThat(bench.lan("123A di-cnt-set 2 9876")).isEqualTo("123A DI-CNT-SET");
    assertThat(bench.lan("123A aout 1 250")).isEqualTo("123A AOUT");
    bench.lan("123A aout -1 40");
    assertThat(bench.lan("123A mix 10------"))
        .isEqualTo(
            "123A MIX 10000000000000 11000000000000 78 9876 0 0 0 0 0 0 0 0 0 0 0 0 10000000"
                + " 1 0 0 1023 0 0 0 60000 1 40 NULL 1234.000");
    assertThat(bench.lan("123A dout 01------")).isEqualTo("123A DOUT");
    assertThat(bench.lan("123A din")).isEqualTo("123A DIN 10000000000000 01000000");
    assertThat(bench.lan("123A dtin")).isEqualTo("123A DTIN 30 22 0 0 0 0 0 0 0 0 0 0 0 0");
    assertThat(bench.lan("123A ain")).isEqualTo("123A AIN 1 0 0 1023 0 0 0 60000 1 40");
    assertThat(bench.lan("123A di-cnt-all0-reset")).isEqualTo("123A DI-CNT-ALL0-RESET");
    assertThat(bench.lan("123A dcin")).isEqualTo("123A DCIN" + " 0".repeat(14));
    assertThat(unit.outputCommands())
        .extracting(OutputCommand::digital)
        .containsExactly("--------", "--------", "10------", "01------");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "hello",
        "123456789 hello",
        "a-b hello",
        "1  hello",
        " 1 hello",
        "1 hello 1",
        "1 show",
        "1 reset",
        "1 dout",
        "1 dout 1111111",
        "1 dout 11111112",
        "1 dout 11111111 92",
        "1 aout 1",
        "1 aout 1 256",
        "1 aout +1 1",
        "1 aout 1.0 1",
        "1 aout 1 -2",
        "1 di-cnt-set 15 1",
        "1 di-cnt-set 1 1000000000",
        "1 msg1-set a,b",
        "1 msg1-set a b",
        "1 msglcd-set a b,",
        "1 msg1-set 12345678901234567890123456789012345678901",
        "1 wdog-do-tm-set 1 0",
        "1 wdog-do-tm-set -1 5",
        "1 wdog-do-tm-set 1 32401",
        "1 keep-alive-tm-set 10000",
        "1 log-data-get 97",
        "1 log-time-set 1 1 1 1 0",
        "1 ifconfig-set 192.0.2.1 255.0.0.0 1.2.3",
        "1 aio-event-trigger-set 1 20 10000000 2",
        "1 dout 11111111\r\n2 din"
      })
  void aBadCommandGetsNoReplyAndChangesNothing(String command) {
    String before = everything();
    assertThat(bench.lan(command)).isEmpty();
    assertThat(everything()).isEqualTo(before);
    assertThat(unit.refusedCommands()).hasSize(1);
  }

  @Test
  void dynamicSettingsAndMessagesAreLostAtPowerOff() {
    String factory = everything();
    assertThat(bench.lan("123A dio-event-trigger-set 0123---------- 3210----"))
        .isEqualTo("123A DIO-EVENT-TRIGGER-SET");
    assertThat(bench.lan("123A dio-event-trigger-get"))
        .isEqualTo("123A DIO-EVENT-TRIGGER-GET 01233333333333 32100000");
    bench.lan("123A aio-event-trigger-set 100 20 10000000 01");
    assertThat(bench.lan("123A aio-event-trigger-get"))
        .isEqualTo("123A AIO-EVENT-TRIGGER-GET 100 20 10000000 01");
    bench.lan("123A keep-alive-tm-set 60");
    assertThat(bench.lan("123A keep-alive-tm-get")).isEqualTo("123A KEEP-ALIVE-TM-GET 60");
    assertThat(bench.lan("123A msglcd-set 123-abc-ABC I-Love-Tokyo")).isEqualTo("123A MSGLCD-SET");
    bench.lan("123A msg1-set NULL");
    bench.lan("123A msg2-set NULLCLEAR");
    assertThat(bench.lan("123A msg1-get")).isEqualTo("123A MSG1-GET 123-abc-ABC");
    assertThat(bench.lan("123A msg2-get")).isEqualTo("123A MSG2-GET NULL");
    bench.lan("123A wdog-do-tm-set 1 3600");
    unit.powerCycle();
    assertThat(everything()).isEqualTo(factory);
  }

  @Test
  void aNewAddressCountsAfterARestart() {
    assertThat(bench.lan("1 ifconfig-set 192.0.2.9 255.255.255.0 192.0.2.1"))
        .isEqualTo("1 IFCONFIG-SET");
    assertThat(bench.lan("1 ifconfig-get"))
        .isEqualTo("1 IFCONFIG-GET 192.0.2.9 255.255.255.0 192.0.2.1");
    assertThat(bench.lan("1 hello")).doesNotContain("192.0.2.9");
    unit.powerCycle();
    assertThat(bench.lan("1 hello")).contains("192.0.2.9");
  }

  @Test
  void theLogClockIsSetAfterItsDelayAndThenWritesOnTheHour() {
    bench.serial("log-start 1");
    unit.setCount(1, 99);
    unit.setAnalogInput(8, 2);
    assertThat(bench.lan("123A log-time-set 1 123 1000000000 946652400 10"))
        .isEqualTo("123A LOG-TIME-SET");
    bench.millis(4000);
    assertThat(bench.lan("123A log-time-get")).isEqualTo("123A LOG-TIME-GET 0 0 5 0 6");
    bench.millis(6000);
    assertThat(bench.lan("123A log-time-get"))
        .isEqualTo("123A LOG-TIME-GET -1 123 1000000000 946652400 0");
    bench.millis(800_000);
    assertThat(bench.lan("123A log-time-get"))
        .isEqualTo("123A LOG-TIME-GET 1 124 1000000800 946652400 0");
    assertThat(bench.lan("123A log-data-set 1 2 22")).isEqualTo("123A LOG-DATA-SET");
    assertThat(bench.lan("123A log-data-get 1"))
        .isEqualTo("123A LOG-DATA-GET 1000000800 99 22 0 0 0 0 0 0 0 0 0 0 0 0 0 2");
    bench.millis(96 * 3_600_000L);
    assertThat(bench.lan("1 log-time-get")).startsWith("1 LOG-TIME-GET 1 220 ");
    unit.powerCycle();
    bench.millis(3_599_000);
    assertThat(bench.lan("1 log-time-get")).isEqualTo("1 LOG-TIME-GET 2 1 3600 0 0");
  }

  @Test
  void tcpTakesOneCommandAPacketAndAddsOnlyTheDelimiterThatIsSet() {
    var peer = new MemoryPeer(unit.tcp());
    assertThat(peer.ask("1 msg1-get")).isEqualTo("1 MSG1-GET NULL");
    assertThat(peer.ask("1 din\r\n2 din\r\n")).isEmpty();
    bench.serial("frame-data-delim 1310");
    assertThat(peer.ask("2 msg1-get\n")).isEqualTo("2 MSG1-GET NULL\r\n");
    unit.reset();
    assertThat(peer.isHungUp()).isTrue();
    bench.serial("ctl-tcp-enable 0");
    assertThat(new MemoryPeer(unit.tcp()).isHungUp()).isTrue();
  }

  @Test
  void theAddressFilterKeepsOtherHostsOut() {
    bench.serial("ipfilter1 192.0.2.*");
    assertThat(bench.lan("1 din")).isEmpty();
    bench.serial("ipfilter2 127.*.0.1");
    assertThat(bench.lan("1 din")).startsWith("1 DIN");
  }

  private String everything() {
    return String.join(
        "\n",
        bench.lan("1 mix"),
        bench.lan("1 dio-event-trigger-get"),
        bench.lan("1 aio-event-trigger-get"),
        bench.lan("1 keep-alive-tm-get"),
        bench.lan("1 wdog-do-tm-get"),
        bench.lan("1 ifconfig-get"));
  }
}
