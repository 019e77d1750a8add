package io.instrua.runtime.failsafe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.instrument.uio.UioKind;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Disk;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Site;
import io.instrua.runtime.Thermostat;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The rules that hold for every instrument, tried on a UIO. */
class FailsafeTest {
  private static final String SAFE = "timeout: 2s, write: {Port0.Bit1: false, Port2.Value: 128}";

  private final UioSimulation unit = new UioSimulation(UioOptions.defaults());
  private Site site;

  @Test
  void tripsAfterTheTimeoutAndNeverWhileTheHeartbeatGoesOn() {
    start("");
    site.run(120_000);
    assertState(false, false);
    for (int i = 0; i < 100; i++) {
      site.beat();
      site.run(1990);
    }
    assertState(true, false);
    assertThat(unit.port(0)).isEqualTo(3);
    assertThat(site.bench().write("Heartbeat", site.value("Heartbeat"))).isEqualTo(Outcome.DONE);
    site.run(11);
    assertState(true, true);
    assertThat(List.of(unit.port(0), unit.port(2))).containsExactly(1, 128);
    int settings = unit.settings().size();
    site.beat();
    site.run(10_000);
    assertState(true, true);
    assertThat(site.value("Failsafe.Confirmed")).isEqualTo(true);
    assertThat(site.value("Failsafe.Impaired")).isEqualTo(false);
    assertThat(unit.settings()).hasSize(settings);
  }

  @Test
  void aFirstHeartbeatOfZeroArmsIt() {
    start("");
    site.bench().write("Heartbeat", 0);
    assertState(true, false);
  }

  @Test
  void resetMovesNothingAndLeavesItArmed() {
    start("");
    site.trip();
    int settings = unit.settings().size();
    site.bench().write("Commands.Failsafe.Reset.RequestId", 1);
    site.run(1900);
    assertState(true, false);
    assertThat(unit.settings()).hasSize(settings);
    assertThat(site.bench().write("Port0.Bit1", true)).isEqualTo(Outcome.DONE);
    site.run(200);
    assertState(true, true);
    assertThat(unit.port(0)).isEqualTo(1);
  }

  @Test
  void disarmLastsUntilTheNextHeartbeatEvenAcrossARestart() {
    start(", arm: start");
    site.trip();
    assertThat(site.bench().instrument().permits(Role.OPERATOR, Nodes.DISARM)).isFalse();
    site.bench().call("Failsafe.Disarm");
    site.bench().call("Failsafe.Reset");
    assertThat(site.bench().write("Port0.Bit1", true)).isEqualTo(Outcome.DONE);
    Object frozen = site.value("Heartbeat");
    site.crash();
    site.bench().write("Heartbeat", frozen);
    site.run(120_000);
    assertState(false, false);
    site.beat();
    assertState(true, false);
  }

  @Test
  void armStartTripsAfterTheGrace() {
    start(", arm: start, grace: 10s");
    site.run(9900);
    assertState(true, false);
    site.run(200);
    assertState(true, true);
  }

  @Test
  void armedAndTrippedSurviveACrash() {
    start("");
    site.beat();
    site.run(10);
    site.crash();
    site.run(59_000);
    assertState(true, false);
    assertThat(unit.port(0)).isEqualTo(3);
    site.run(1100);
    site.crash();
    assertState(true, true);
    assertThat(site.bench().write("Port0.Bit1", true).status()).isEqualTo(Status.BAD_INVALID_STATE);
    site.bench().call("Failsafe.Reset");
    site.run(50_000);
    site.crash();
    assertState(true, false);
  }

  @Test
  void runningWithoutTheKeyForgetsAnOldTrip(@TempDir Path data) throws IOException {
    Path file = Files.createDirectories(data.resolve("state/Unit1")).resolve("failsafe.txt");
    Files.writeString(file, "tripped");
    Bench.of(new UioKind())
        .extensions(new Failsafe(Disk.REAL))
        .data(data)
        .build(new FakeClock(), MemoryNetwork.ofStream(unit))
        .close();
    assertThat(file).doesNotExist();
  }

  @Test
  void aDamagedFileMeansArmed() {
    start("");
    site.trip();
    site.disk().damage(text -> text.replace("TRIPPED", "DISARMED"));
    site.crash();
    assertState(true, false);
    assertThat((String) site.value("Failsafe.Problem")).contains("damaged");
    site.bench().call("Failsafe.Reset");
    site.run(100);
    assertThat(site.value("Failsafe.Impaired")).isEqualTo(false);
  }

  @Test
  void worksWithoutADiskAndStoresWhenItIsBack() {
    start("");
    site.disk().setFull(true);
    site.trip();
    assertThat((String) site.value("Failsafe.Problem")).contains("disk");
    site.disk().setFull(false);
    site.run(6000);
    assertThat(site.value("Failsafe.Impaired")).isEqualTo(false);
    site.crash();
    assertState(true, true);
  }

  @Test
  void actsAsSoonAsTheLinkIsBack() {
    start("");
    site.beat();
    site.network().unplug();
    site.run(60_000);
    assertState(true, true);
    assertThat(site.value("Failsafe.Confirmed")).isEqualTo(false);
    assertThat(site.value("Failsafe.Impaired")).isEqualTo(true);
    site.network().plugIn();
    site.bench().runUntil(() -> site.value("Link.Connected").equals(true));
    site.run(60);
    assertThat(unit.port(0)).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(names = {"SILENCE", "LOST_REPLY", "GARBAGE", "DISCONNECT"})
  void repeatsUntilItReadsBack(Fault fault) {
    start("");
    site.beat();
    site.run(1995);
    site.faults().hold(fault);
    site.run(5000);
    site.faults().clearAll();
    site.run(4000);
    assertThat(List.of(unit.port(0), unit.port(2))).containsExactly(1, 128);
    assertThat(site.value("Failsafe.Confirmed")).isEqualTo(true);
  }

  @Test
  void holdsTheOutputsThroughAPowerCycle() {
    start("");
    site.trip();
    unit.powerCycle();
    site.run(3000);
    assertThat(unit.port(2)).isEqualTo(128);
  }

  @Test
  void goesAheadOfAFullQueueAndDropsWhatItForbids() {
    start("");
    site.beat();
    site.run(1999);
    var forbidden = site.bench().submitWrite("Port2.Value", 1);
    for (int i = 1; i < 32; i++) {
      site.bench().submitWrite("Port1.Value", i);
    }
    for (int i = 0; i < 32; i++) {
      site.bench().submitCall("Playback.StopTarget", "BYTE1");
    }
    assertThat(site.bench().instrument().queueDepth()).isEqualTo(64);
    int before = unit.settings().size();
    site.bench().clock().advance(Duration.ofMillis(2));
    site.bench().submitCall("Failsafe.Reset");
    site.run(500);
    assertThat(unit.settings().subList(before, before + 3))
        .containsExactly(":ABORT", ":OUTPUT BIT01,0", ":OUTPUT BYTE2,128");
    assertThat(forbidden.join().status()).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(List.of(unit.port(1), unit.port(2))).containsExactly(31, 128);
  }

  @Test
  void saysBeforeAnyTripThatAnOutputIsWiredAsAnInput() {
    site = Site.of(unit, "failsafe: {timeout: 1s, write: {Port3.Bit0: true, Port0.Bit0: true}}");
    site.run(100);
    assertThat((String) site.value("Failsafe.Problem")).contains("Port3.Bit0 is not an output");
    site.beat();
    site.run(2000);
    assertThat(unit.port(0)).isEqualTo(1);
    assertThat(site.value("Failsafe.Confirmed")).isEqualTo(false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "timeout: 1s, write: {Port0.IsInput: true} | Port0.IsInput cannot be written",
        "timeout: 1s, write: {InputFormat: Binary} | is not an output",
        "timeout: 1s, write: {Port0.Bit8: true} | has no variable",
        "timeout: 1s, write: {Port0.Value: 256} | 0 to 255",
        "timeout: 1s, write: {Port0.Value: 0, Port0.Bit3: true} | set the same output",
        "timeout: 1s, call: [ResetUnit] | cannot call",
        "timeout: 1s | would do nothing",
        "call: [Abort] | needs the key 'timeout'",
        "timeout: 1s, call: Abort, watchdog: 5s | no watchdog"
      })
  void refusesAFailsafeThatCannotWork(String keys, String complaint) {
    assertThatThrownBy(() -> Site.of(unit, "\nfailsafe: {" + keys + "}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("test.yaml:2")
        .hasMessageContaining(complaint);
  }

  @Test
  void refusesAnInstrumentThatItCannotMove() {
    String failsafe = "failsafe: {" + SAFE + "}";
    assertThatThrownBy(() -> Site.of(unit, "read-only: true\n" + failsafe))
        .hasMessageContaining("read-only");
    assertThatThrownBy(
            () ->
                Bench.of(new Thermostat())
                    .extensions(new Failsafe(Disk.REAL))
                    .settings(failsafe)
                    .plan())
        .hasMessageContaining("has no outputs");
  }

  private void start(String more) {
    site = Site.of(unit, "failsafe: {" + SAFE + more + "}");
    site.bench().write("Port0.Value", 3);
  }

  private void assertState(boolean armed, boolean tripped) {
    assertThat(List.of(site.value("Failsafe.Armed"), site.value("Failsafe.Tripped")))
        .as("Armed and Tripped")
        .containsExactly(armed, tripped);
  }
}
