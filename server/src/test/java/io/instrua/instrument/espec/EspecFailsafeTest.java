package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Site;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class EspecFailsafeTest {
  private final EspecSimulation unit =
      EspecSimulation.rs232(ChamberOptions.defaults().withReportLag(Duration.ofSeconds(3)));

  @Test
  void stopsOnceAndForbidsEveryStart() {
    Site site = running("Stop");
    Bench bench = site.bench();
    site.trip();
    site.run(20_000);
    assertThat(site.value("Mode")).isEqualTo(Mode.STANDBY);
    assertThat(site.network().sent()).containsOnlyOnce("MODE,STANDBY\r\n");
    assertThat(
            List.of(
                bench.call("RunConstant"),
                bench.call("PowerOn"),
                bench.call("RunPrgm", 20, 30, false, 0, 0, 10),
                bench.call("Program.Start", 1, 1),
                bench.call("Program.Continue"),
                bench.call("Program.End", Ending.CONSTANT),
                bench.call("Timers.Start.Enable"),
                bench.call("Timers.Quick.Enable"),
                bench.call("Timers.Quick.Write", 1, TimerSetting.Action.CONSTANT, 0, 0)))
        .allMatch(outcome -> outcome.status() == Status.BAD_INVALID_STATE)
        .allMatch(outcome -> outcome.message().contains("failsafe"));
    assertThat(
            List.of(
                bench.write("Temperature.Setpoint", 30),
                bench.call("Timers.Quick.Write", 1, TimerSetting.Action.STANDBY, 0, 0),
                bench.call("Stop")))
        .containsOnly(Outcome.DONE);
    assertThat(unit.pauseViolations()).isZero();
  }

  @Test
  void aTimerThatWasAlreadyOnDoesNotKeepTheChamberRunning() {
    Site site = running("Stop");
    site.bench().call("Timers.Quick.Write", 1, TimerSetting.Action.CONSTANT, 0, 0);
    assertThat(site.bench().call("Timers.Quick.Enable")).isEqualTo(Outcome.DONE);
    site.trip();
    site.bench().runUntil(() -> site.value("Mode") == Mode.CONSTANT);
    site.run(6000);
    assertThat(site.value("Mode")).isEqualTo(Mode.STANDBY);
  }

  @Test
  void keepsTryingWhileTheChamberRefuses() {
    Site site = running("PowerOff");
    unit.chamber().setRemoteProtected(true);
    site.beat();
    site.run(60_000);
    assertThat((String) site.value("Failsafe.Problem")).contains("Bad_RequestNotAllowed");
    assertThat(site.bench().instrument().pollAge().orElseThrow()).isLessThan(Duration.ofSeconds(3));
    unit.chamber().setRemoteProtected(false);
    site.run(16_000);
    assertThat(site.value("Mode")).isEqualTo(Mode.OFF);
    assertThat(site.value("Failsafe.Impaired")).isEqualTo(false);
  }

  private Site running(String call) {
    var site =
        new Site(
            new EspecKind(),
            Bench.SERIAL,
            "failsafe: {timeout: 5s, call: [" + call + "]}",
            unit,
            wire -> MemoryNetwork.ofStream(wire.stream(unit)));
    site.bench().call("RunConstant");
    site.bench().runUntil(() -> site.value("Mode") == Mode.CONSTANT);
    return site;
  }
}
