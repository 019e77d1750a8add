package io.instrua.sim.netbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetboxIoTest {
  private final Bench bench = new Bench();
  private final NetboxSimulation unit = bench.unit;

  @Test
  void theFilterHidesAShortPulseAndTheHoldShowsALongerOne() {
    bench.control("pulse 1 9ms");
    bench.control("pulse 2 20ms");
    bench.millis(3029);
    assertThat(bench.lan("1 mix")).startsWith("1 MIX 00000000000000 01000000000000 0 1 0 ");
    bench.millis(1);
    assertThat(unit.heldInput(2)).isFalse();
  }

  @Test
  void aCounterRollsOverAfterItsMaximum() {
    bench.control("set di-cnt-max 9");
    bench.control("count 1 8");
    for (int expected : new int[] {9, 0, 1}) {
      unit.pulse(1, Duration.ofMillis(20));
      bench.millis(40);
      assertThat(unit.count(1)).isEqualTo(expected);
    }
  }

  @Test
  void momentaryAndFlickeringOutputsEndByThemselves() {
    bench.serial("do-act-mode 012-----");
    assertThat(bench.serial("docnf 3 20 30 2 ")).isEqualTo("DOCNF SET");
    bench.lan("1 dout 111-----");
    bench.millis(999);
    assertThat(bench.lan("1 din")).endsWith(" 11100000");
    bench.millis(1001);
    assertThat(bench.lan("1 din")).endsWith(" 10200000");
    assertThat(bench.serial("dout")).startsWith("DOUT 10000000");
    assertThat(bench.serial("docnf 3")).isEqualTo("DOCNF 20 30 2 1");
    bench.millis(3000);
    assertThat(unit.output(3)).isTrue();
    bench.millis(2000);
    assertThat(bench.lan("1 din")).endsWith(" 10000000");
  }

  @Test
  void pollsFeedTheWatchdogAndOtherCommandsDoNot() {
    bench.serial("wdog-do-config 0 1200 01222222");
    bench.lan("1 dout 1-1-----");
    assertThat(bench.lan("1 wdog-do-tm-set 1 5")).isEqualTo("1 WDOG-DO-TM-SET");
    bench.millis(4000);
    bench.lan("1 din");
    bench.millis(4000);
    assertThat(bench.serial("wdog-do-tm-set")).isEqualTo("WDOG-DO-TM-SET 1 5 1");
    bench.millis(4000);
    bench.lan("1 din 1");
    bench.serial("nonsense");
    assertThat(bench.lan("1 wdog-do-tm-get")).isEqualTo("1 WDOG-DO-TM-GET 1 5 1 01222222");
    bench.millis(1000);
    assertThat(bench.lan("1 din")).endsWith(" 01100000");
    assertThat(unit.outputOperator(1)).isEqualTo(Operator.WATCHDOG);
    bench.millis(60_000);
    assertThat(unit.watchdog()).isEqualTo(new WatchdogState(1, 5, 0, "01222222", 1));
    bench.lan("1 wdog-do-tm-set 2 -1");
    bench.millis(15_000);
    assertThat(unit.watchdog().trips()).isEqualTo(4);
  }

  @Test
  void aPowerCycleKeepsOnlyWhatTheSettingsAskFor() {
    bench.serial("do-memory 1");
    bench.serial("ao-memory 1");
    bench.serial("di-cnt-mode 2");
    bench.lan("1 dout -1------");
    bench.lan("1 aout 7 8");
    unit.setCount(1, 5);
    unit.powerCycle();
    assertThat(bench.lan("1 mix")).contains(" 5 0 ", " 01000000 ", " 7 8 NULL");
    bench.serial("do-memory 0");
    bench.serial("ao-memory 0");
    bench.serial("di-cnt-mode 1");
    bench.serial("boot-do-config 1 60 10222222");
    unit.powerCycle();
    assertThat(bench.lan("1 mix")).matches("1 MIX [0 ]+NULL 0.000");
    bench.millis(60_000);
    assertThat(unit.outputCommands())
        .endsWith(new OutputCommand(Duration.ofSeconds(60), Operator.BOOT, "10------", -1, -1));
  }

  @Test
  void theRangeAndTheFilterDecideWhatAVoltageReads() {
    bench.serial("ai-range 01234000");
    for (int channel = 1; channel <= 5; channel++) {
      bench.control("analog " + channel + " 3.072V");
    }
    bench.control("analog 6 -1V");
    assertThat(bench.lan("1 ain")).isEqualTo("1 AIN 32768 16384 65535 49152 40960 0 0 0 0 0");
    bench.serial("ai-filter 2");
    bench.control("analog 8 1000");
    bench.millis(500);
    assertThat(unit.analogInput(8)).isEqualTo(500);
    bench.millis(500);
    assertThat(unit.analogInput(8)).isEqualTo(1000);
  }

  @Test
  void livelyInputsFollowTheSeedAndSpareWhatWasSetByHand() {
    assertThat(livelyMinute(1)).isEqualTo(livelyMinute(1)).isNotEqualTo(livelyMinute(2));
    assertThat(livelyMinute(1)).contains(" 77 0 0 NULL");
  }

  @ParameterizedTest
  @CsvSource({
    "input 15 on, 1 to 14",
    "input 1, input CHANNEL on|off",
    "analog 1 65536, 0 to 65535",
    "set di-filter 31, value(0-30)",
    "set filter 3, di-filter",
    "events 0.0.0.0 20001, one host",
    "events localhost 20001, ipaddress",
    "stream din, dins",
    "dance, not a control"
  })
  void aBadControlNamesTheRemedy(String line, String remedy) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bench.control(line))
        .withMessageContaining(remedy);
  }

  private static String livelyMinute(long seed) {
    var lively = new Bench(NetboxOptions.defaults().withLively(seed));
    lively.unit.setAnalogInput(8, 77);
    lively.millis(60_000);
    return lively.lan("1 mix");
  }
}
