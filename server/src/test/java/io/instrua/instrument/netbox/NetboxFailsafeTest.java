package io.instrua.instrument.netbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Disk;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Site;
import io.instrua.runtime.failsafe.Failsafe;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class NetboxFailsafeTest {
  private static final String WATCHDOG = ", watchdog: 5s";

  private NetboxSimulation unit;

  @ParameterizedTest
  @EnumSource
  void setsTheOutputsAndForbidsEveryWayToThem(Rig.Via via) {
    Site site = site(via, "22222222", "");
    Bench bench = site.bench();
    bench.call("SetOutputs", 0b111, 0b011);
    bench.write("AO1.Raw", 200);
    site.trip();
    assertThat(List.of(unit.output(1), unit.output(2), unit.output(3)))
        .containsExactly(false, true, true);
    assertThat(unit.analogOutput(1)).isEqualTo(26);
    long commands = unit.outputCommandCount();
    assertThat(
            List.of(
                bench.write("DO1.State", true),
                bench.write("DO3.Mode", 1),
                bench.write("AO1.Raw", 1),
                bench.write("AO1.Scaled", 50),
                bench.write("Watchdog.Mode", 1),
                bench.write("Settings.Watchdog.Pattern", "11111111"),
                bench.call("SetOutputs", 0b110, 0),
                bench.call("SetFlicker", 3, 1, 1, 0),
                bench.call("ResetUnit")))
        .allMatch(outcome -> outcome.status() == Status.BAD_INVALID_STATE)
        .allMatch(outcome -> outcome.message().contains("failsafe"));
    site.run(10_000);
    assertThat(unit.outputCommandCount()).isEqualTo(commands);
    assertThat(List.of(bench.call("SetOutputs", 0b010, 0), bench.write("AO2.Raw", 9)))
        .containsOnly(Outcome.DONE);

    unit.setOutput(1, true);
    site.run(3000);
    assertThat(unit.output(1)).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void theWatchdogCoversACrashButNotAShutdown(Rig.Via via) {
    Site site = site(via, "02122222", WATCHDOG);
    site.bench().write("DO1.State", true);
    site.run(30_000);
    assertThat(unit.watchdog().mode()).isEqualTo(1);
    assertThat(site.bench().write("Watchdog.Mode", 0).status()).isEqualTo(Status.BAD_NOT_WRITABLE);
    site.shutDown();
    site.bench().clock().advance(Duration.ofSeconds(10));
    assertThat(unit.output(1)).isTrue();

    site.start();
    site.bench().clock().advance(Duration.ofSeconds(6));
    assertThat(unit.output(1)).isFalse();
    site.crash();
    assertThat(unit.watchdog().remainingSeconds()).isPositive();
    unit.powerCycle();
    site.run(20_000);
    assertThat(unit.watchdog().mode()).isEqualTo(1);
    assertThat(site.value("Failsafe.Impaired")).isEqualTo(false);
  }

  @ParameterizedTest
  @EnumSource
  void aWatchdogWithAnotherPatternIsNotArmed(Rig.Via via) {
    Site site = site(via, "02122221", WATCHDOG);
    site.run(3000);
    assertThat(unit.watchdog().mode()).isZero();
    assertThat((String) site.value("Failsafe.Problem")).contains("is 02122221", "needs 02122222");
  }

  @ParameterizedTest
  @CsvSource({"2s", "3500ms", "10h"})
  void refusesATimeThatTheUnitCannotKeep(String time) {
    assertThatThrownBy(() -> site(Rig.Via.UDP, "22222222", ", watchdog: " + time))
        .hasMessageContaining("whole number of seconds");
  }

  @ParameterizedTest
  @CsvSource({"2s, 500ms, 6", "100ms, 5s, 7"})
  void refusesATimeThatCouldPassBetweenPolls(String poll, String timeout, int shortest) {
    String settings =
        "{poll: "
            + poll
            + ", timeout: "
            + timeout
            + ", failsafe: {timeout: 1s, write: {DO1.State: false}, watchdog: ";
    var bench = Bench.of(new NetboxKind()).line(Bench.UDP).extensions(new Failsafe(Disk.REAL));
    assertThatThrownBy(() -> bench.settings(settings + (shortest - 1) + "s}}").plan())
        .hasMessageContaining("at least " + shortest + "s");
    assertThat(bench.settings(settings + shortest + "s}}").plan().features()).hasSize(1);
  }

  private Site site(Rig.Via via, String pattern, String more) {
    unit =
        new NetboxSimulation(
            NetboxOptions.defaults().withSetting("wdog-do-config", "0 1200 " + pattern));
    return new Site(
        new NetboxKind(),
        List.of(Bench.UDP, Bench.TCP, Bench.SERIAL).get(via.ordinal()),
        "analog: {AO1: {scaled: [0, 100]}}\n"
            + "failsafe: {timeout: 1s, write: {DO1.State: false, DO3.State: true, AO1.Scaled: 10}"
            + more
            + "}",
        unit,
        wire ->
            switch (via) {
              case UDP -> MemoryNetwork.ofDatagrams(wire.datagrams(unit.udp()));
              case TCP -> MemoryNetwork.ofStream(wire.stream(unit.tcp()));
              case SERIAL -> MemoryNetwork.ofStream(wire.serial(unit.serial(), 9600));
            });
  }
}
