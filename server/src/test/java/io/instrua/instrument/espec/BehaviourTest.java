package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.model.Range;
import io.instrua.model.Status;
import io.instrua.runtime.DeviceHealth;
import io.instrua.runtime.Outcome;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.espec.Quirk;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BehaviourTest {
  private static Rig lagging(String model, String settings) {
    return Rig.of(ChamberOptions.forModel(model).withReportLag(Duration.ofSeconds(3)), settings);
  }

  private static List<Object> valuesOf(Rig rig, String path) {
    List<Object> seen = new ArrayList<>();
    rig.bench().cell(path).listen((sample, changed) -> seen.add(sample.value()));
    return seen;
  }

  private static void storeProgram(Rig rig, int number, String end) {
    for (String part :
        List.of(
            "EDIT START",
            "STEP1,TEMP30.0,TIME0:01",
            "STEP2,TEMP40.0,TIME0:01",
            "END," + end,
            "EDIT END")) {
      rig.atPanel("PRGM DATA WRITE,PGM:" + number + "," + part);
    }
  }

  @Test
  void setpointFollowsTheChamberNotTheWrite() {
    Rig rig = lagging("SH-642", "poll: 1min");
    Object before = rig.value("Temperature.Setpoint");
    assertThat(rig.bench().write("Temperature.Setpoint", 41.0)).isEqualTo(Outcome.DONE);
    rig.run(2);
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(before);
    rig.run(2);
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(41.0);
  }

  @Test
  void limitThatWasJustWidenedDoesNotRefuseTheSetpoint() {
    Rig rig = lagging("SH-642", "");
    rig.call("Temperature.SetWithLimits", 25.0, 30.0, 20.0);
    rig.call("RunConstant");
    List<Status> statuses = new ArrayList<>();
    rig.bench()
        .cell("Temperature.HighLimit")
        .listen((sample, changed) -> statuses.add(sample.status()));
    assertThat(rig.bench().write("Temperature.Setpoint", 50.0).message())
        .contains("20.0 to 30.0 °C");

    assertThat(rig.bench().write("Temperature.HighLimit", 60.0)).isEqualTo(Outcome.DONE);
    rig.write("Temperature.Setpoint", 50.0);
    assertThat(rig.value("Temperature.HighLimit")).isEqualTo(60.0);
    assertThat(statuses).containsOnly(Status.GOOD);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 700, 1400, 2100, 2800, 3500})
  void stoppedOldChambersZeroIsNeverItsSetpoint(int millis) {
    Rig rig = lagging("SH-641", "");
    List<Object> setpoints = valuesOf(rig, "Temperature.Setpoint");
    List<Object> active = valuesOf(rig, "Temperature.ActiveSetpoint");
    rig.write("Temperature.Setpoint", 40.0);
    assertThat(rig.status("Temperature.Setpoint")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    rig.call("RunConstant");
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(40.0);

    rig.bench().clock().after(Duration.ofMillis(millis), () -> rig.atPanel("MODE,STANDBY"));
    rig.run(14);
    assertThat(rig.status("Temperature.Setpoint")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
    assertThat(rig.status("Temperature.ActiveSetpoint")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    assertThat(setpoints).doesNotContain(0.0);
    assertThat(active).doesNotContain(0.0);
  }

  @Test
  void runningOldChambersZeroIsItsSetpoint() {
    Rig rig = lagging("SH-641", "");
    rig.call("RunConstant");
    rig.write("Temperature.Setpoint", 0.0);
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(0.0);
    assertThat(rig.value("Temperature.ActiveSetpoint")).isEqualTo(0.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"SH-642", "SH-641"})
  void humidityControlComesBackAtItsSetpoint(String model) {
    Rig rig = lagging(model, "");
    rig.call("RunConstant");
    rig.write("Humidity.Setpoint", 70.0);
    rig.write("Humidity.Enabled", false);
    assertThat(rig.value("Humidity.Enabled")).isEqualTo(false);
    assertThat(rig.status("Humidity.ActiveSetpoint")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    rig.write("Humidity.Enabled", true);
    assertThat(rig.value("Humidity.ActiveSetpoint")).isEqualTo(70.0);
  }

  @Test
  void whatAChamberLacksIsAskedForOnce() {
    Rig rig = Rig.of("LU-113");
    rig.network().unplug();
    rig.run(2);
    rig.network().plugIn();
    rig.run(70);
    assertThat(rig.network().sent())
        .noneMatch(sent -> sent.matches("(?s)(HUMI|DATE|TIMER|CONSTANT|.*PTC).*"));
    assertThat(
            rig.simulation().chamber().exchanges().stream()
                .filter(each -> each.reply().matches("NA:(?!DATA NOT READY).*"))
                .toList())
        .doesNotHaveDuplicates();
    assertThat(rig.bench().write("Humidity.Setpoint", 50.0).status())
        .isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.bench().call("RunPrgm", 20.0, 20.0, true, 50.0, 50.0, 1).status())
        .isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.bench().call("Timers.Quick.Enable").status())
        .isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.settings()).isEmpty();
  }

  @Test
  void lightSpecRefusesWhatItWouldIgnore() {
    Rig rig = Rig.of("LHU-114");
    assertThat(rig.bench().write("Refrigeration.Setting", Cooling.OFF).status())
        .isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.bench().call("PowerOff").status()).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.bench().call("Program.Start", 2, 1).status()).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.settings()).isEmpty();
  }

  @Test
  void signalThatIsNotFittedIsLearnt() {
    Rig rig = Rig.of("SH-642");
    rig.write("TimeSignals.Signal2.Setting", true);
    assertThat(rig.value("TimeSignals.Signal2.Setting")).isEqualTo(true);
    for (int i = 0; i < 2; i++) {
      assertThat(rig.bench().write("TimeSignals.Signal3.Setting", true).status())
          .isEqualTo(Status.BAD_NOT_SUPPORTED);
    }
    assertThat(rig.timesSent("RELAY,ON,3")).isOne();
    assertThat(rig.status("TimeSignals.Signal3.Active")).isEqualTo(Status.BAD_NOT_SUPPORTED);
  }

  @Test
  void remoteProgramInheritsNothing() {
    Rig rig = lagging("SH-642", "");
    rig.call("RunPrgmWithOutputs", 20.0, 30.0, true, 50.0, 50.0, 10, Cooling.OFF, 2);
    assertThat(rig.value("TimeSignals.Signal2.Active")).isEqualTo(true);
    rig.call("RunPrgm", 20.0, 30.0, false, 0.0, 0.0, 10);
    assertThat(rig.value("TimeSignals.Signal2.Active")).isEqualTo(false);
    assertThat(rig.value("Refrigeration.ActiveSetting")).isEqualTo(Cooling.AUTOMATIC);
    assertThat(rig.value("Humidity.ActiveEnabled")).isEqualTo(false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"SH-642", "SH-641"})
  void remoteProgramEndsOnce(String model) {
    Rig rig = lagging(model, "");
    rig.call("RunPrgm", 20.0, 30.0, false, 0.0, 0.0, 1);
    rig.run(45);
    assertThat(rig.events()).hasSize(1);
    rig.run(80);
    rig.call("Stop");
    assertThat(rig.events())
        .containsExactly(
            "The remote program started", "The remote program ended and holds its last setpoints");
  }

  @Test
  void chainedProgramsRaiseTheirEvents() {
    Rig rig = Rig.of("SH-642");
    storeProgram(rig, 2, "STANDBY");
    storeProgram(rig, 1, "RUN,PTN2");
    rig.atPanel("MODE,RUN1");
    rig.run(15);
    assertThat(rig.status("Temperature.HighLimit")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
    rig.run(240);
    assertThat(rig.events())
        .containsExactly(
            "Program 1 started at step 1",
            "Program 1 went on to step 2",
            "Program 1 ended; another begins",
            "Program 2 started at step 1",
            "Program 2 went on to step 2",
            "Program 2 ended; the mode is Standby");
    assertThat(rig.status("Temperature.HighLimit")).isEqualTo(Status.GOOD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"SH-642", "SH-641"})
  void storedProgramIsSteered(String model) {
    Rig rig = lagging(model, "");
    assertThat(rig.bench().call("Program.Start", 1, 1).status()).isEqualTo(Status.BAD_NOT_FOUND);
    assertThat(rig.bench().call("Program.Pause").status()).isEqualTo(Status.BAD_INVALID_STATE);
    storeProgram(rig, 1, "OFF");
    rig.call("Program.Start", 1, 1);
    rig.call("Program.Pause");
    rig.run(70);
    assertThat(rig.value("Program.Step")).isEqualTo(1);
    rig.call("Program.Continue");
    rig.call("Program.Advance");
    assertThat(rig.value("Program.Step")).isEqualTo(2);
    rig.call("Program.End", Ending.STANDBY);
    assertThat(rig.value("Program.Running")).isEqualTo(false);
    assertThat(rig.events())
        .containsExactly(
            "Program 1 started at step 1",
            "Program 1 went on to step 2",
            "Program 1 ended; the mode is Standby");
    assertThat(rig.simulation().pauseViolations()).isZero();
  }

  @Test
  void alarmsShowWithinThreeSecondsAndOutlastTheLink() {
    Rig rig =
        Rig.of(ChamberOptions.defaults(), "alarm-texts: {7: {text: Overheat, severity: 950}}");
    assertThat(rig.bench().instrument().model().alarms())
        .anyMatch(
            rule ->
                rule.name().equals("ChamberAlarm7")
                    && rule.severity() == 950
                    && rule.message().equals("Overheat"));
    rig.simulation().chamber().raiseAlarm(7);
    rig.simulation().chamber().raiseAlarm(12);
    rig.run(3);
    assertThat(rig.value("ChamberAlarms.Alarm7")).isEqualTo(true);
    assertThat(rig.value("ChamberAlarms.Text")).isEqualTo("Alarm 7: Overheat; Alarm 12");
    assertThat(rig.value("DeviceHealth")).isEqualTo(DeviceHealth.FAILURE);

    rig.simulation().chamber().clearAlarm(12);
    rig.simulation().chamber().raiseAlarm(13);
    rig.run(3);
    assertThat(rig.value("ChamberAlarms.OtherText")).isEqualTo("Alarm 13");

    List<Object> seen = valuesOf(rig, "ChamberAlarms.Alarm7");
    rig.network().unplug();
    rig.run(3);
    rig.network().plugIn();
    rig.bench().connect();
    assertThat(seen).containsOnly(true);

    rig.simulation().chamber().clearAlarm(7);
    rig.simulation().chamber().clearAlarm(13);
    rig.run(3);
    assertThat(rig.value("ChamberAlarms.Other")).isEqualTo(false);
    assertThat(rig.value("DeviceHealth")).isEqualTo(DeviceHealth.NORMAL);
  }

  @Test
  void timersClockAndSpecimenReadBack() {
    Rig rig =
        Rig.of(
            ChamberOptions.defaults().withSpecimen(ChamberOptions.Specimen.MONITOR_AND_CONTROL),
            "");
    rig.call("Clock.Set", "2030-01-02", "3:04");
    assertThat(rig.value("Clock.Date")).isEqualTo("2030-01-02");
    rig.write("Specimen.Enabled", true);
    rig.write("Specimen.Filter", 12.5);
    assertThat(rig.value("Specimen.Filter")).isEqualTo(12.5);
    rig.call("Timers.End.Write", 2, "", "", "23:30", 1);
    assertThat(rig.value("Timers.End.Time")).isEqualTo("23:30");
    rig.call("Timers.End.Erase");
    assertThat(rig.status("Timers.End.Time")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    rig.call("Timers.Quick.Write", 1, 2, 0, 0);
    rig.call("Timers.Quick.Enable");
    assertThat(rig.value("Timers.Quick.Minutes")).isEqualTo(1L);
    assertThat(rig.value("Timers.Quick.Enabled")).isEqualTo(true);
    rig.run(65);
    assertThat(rig.value("Mode")).isEqualTo(Mode.CONSTANT);
    assertThat(rig.value("Specimen.ActiveEnabled")).isEqualTo(true);
    assertThat(rig.bench().unfedPoints()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Quirk.class)
  void everyKnownQuirkIsUnderstood(Quirk quirk) {
    for (String model : List.of("SH-642", "SU-241")) {
      Rig rig = Rig.of(ChamberOptions.forModel(model).with(quirk), "");
      rig.write("Temperature.Setpoint", 25.0);
      rig.call("RunPrgmWithOutputs", 20.0, 30.0, false, 0.0, 0.0, 10, Cooling.AUTOMATIC, 1);
      assertThat(rig.value("RemoteProgram.TimeSignals")).isEqualTo(1);
      assertThat(rig.value("Link.LastError")).isEqualTo("");
      assertThat(rig.bench().instrument().port().statistics().badFrames()).isZero();
    }
  }

  @Test
  void temperatureStaysFreshWhileEverythingElseIsDue() {
    Rig rig = Rig.of("SH-642");
    List<Instant> times = new ArrayList<>();
    rig.network().unplug();
    rig.run(1);
    rig.bench()
        .cell("Temperature.Actual")
        .listen(
            (sample, changed) -> {
              if (sample.status().isGood()) {
                times.add(sample.time());
              }
            });
    rig.network().plugIn();
    rig.bench().connect();
    rig.call("RunConstant");
    assertThat(times).hasSizeGreaterThan(8);
    for (int i = 1; i < times.size(); i++) {
      assertThat(Duration.between(times.get(i - 1), times.get(i)))
          .isLessThan(Duration.ofMillis(2200));
    }
  }

  @Test
  void setpointsHaveTheConfiguredRange() {
    Rig rig = lagging("SH-642", "{min-temperature: -40, max-temperature: 150}");
    for (String path : List.of("Temperature.Setpoint", "Temperature.ActiveSetpoint")) {
      assertThat(rig.bench().cell(path).point().range()).isEqualTo(new Range(-40, 150));
    }
    assertThat(
            List.of(
                rig.bench().write("Temperature.Setpoint", 150.1),
                rig.bench().call("Temperature.SetWithLimits", 150.1, 160.0, 0.0),
                rig.bench().call("RunPrgm", 20.0, 150.1, false, 0.0, 0.0, 1),
                rig.bench().call("StoredPrograms.Check", "Temperature,Time\n150.1,1:00")))
        .extracting(Outcome::status)
        .containsOnly(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.settings()).isEmpty();

    rig.call("Temperature.SetWithLimits", 150.0, 160.0, -45.0);
    assertThat(rig.value("Temperature.HighLimit")).isEqualTo(160.0);
    assertThatThrownBy(() -> lagging("SH-642", "{min-temperature: 20, max-temperature: 20}"))
        .hasMessageContaining("must be above min-temperature");
  }

  @Test
  void outputsInForceFollowTheStep() {
    Rig rig = Rig.of(EspecSimulation.bus(ChamberOptions.defaults(), 1), "address: 1");
    for (String part :
        List.of(
            "EDIT START",
            "STEP1,TEMP30.0,TIME1:00",
            "STEP2,TEMP40.0,TIME1:00,REF0,RELAY ON1",
            "EDIT END")) {
      rig.atPanel("PRGM DATA WRITE,PGM1," + part);
    }
    rig.call("Program.Start", 1, 1);
    rig.run(10);
    rig.atPanel("PRGM,ADVANCE");
    rig.bench().runUntil(() -> rig.value("Program.Step").equals(2));
    rig.run(4);
    assertThat(rig.value("TimeSignals.Signal1.Active")).isEqualTo(true);
    assertThat(rig.value("Refrigeration.ActiveSetting")).isEqualTo(Cooling.OFF);
    assertThat(rig.value("Temperature.ActiveSetpoint")).isEqualTo(40.0);
  }

  @Test
  void clockIsSynchronizedToTheServersLocalTime() {
    Rig rig = Rig.of(ChamberOptions.defaults().withClock(LocalDateTime.of(2012, 3, 4, 5, 6)), "");
    rig.call("Clock.Synchronize");
    var server = LocalDateTime.ofInstant(rig.bench().clock().now(), ZoneId.systemDefault());
    assertThat(Duration.between(server, rig.simulation().chamber().clock()).abs())
        .isLessThanOrEqualTo(Duration.ofSeconds(1));
  }
}
