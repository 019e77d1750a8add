package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Transcript;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every byte here is from the manual's examples, or from logs of real chambers. */
class TranscriptTest {
  private final Transcript chamber = new Transcript();
  private final FakeClock clock = new FakeClock();
  private Bench bench;

  TranscriptTest() {
    """
    ROM? | P2BTCCN 10.00STD
    ROM?,DISP | P2BTCDS 10.00STD
    TYPE? | T, T, P-200, 160.0
    SYSTEM SET?,PTCOPT | MC
    DATE? | 12.03/04
    TIME? | 18:00:00
    SRQ? | 01000000
    MASK? | 01000000
    TIMER ON? | 2, 1, 2
    TIMER USE? | 3, 0, 1, 2
    TIMER LIST?,0 | RUN,RAM:1,STEP1,10:00
    TIMER LIST?,1 | 1,MODE1,12.03/04,10:00,CONSTANT
    TIMER LIST?,2 | 2,MODE2,MON/SAT,10:00,OFF
    ALARM? | 2, 1, 7
    KEYPROTECT? | ON
    MON? | 23.0, 85, CONSTANT, 0
    MON?,DETAIL | 23.0, 85, CONSTANT, 0
    TEMP? | 23.0, 85.0, 105.0, -45.0
    HUMI? | 25, 85, 100, 0
    SET? | REF9
    REF? | 1, ON1
    RELAY? | 2, 1, 2
    %? | 2, 56.2, 19.3
    CONSTANT SET?,TEMP | 85.0, ON
    CONSTANT SET?,HUMI | 85, ON
    CONSTANT SET?,REF | AUTO
    CONSTANT SET?,RELAY | 2, 1, 2
    CONSTANT SET?,PTC | ON, 20.0, -20.0
    PRGM MON? | 2, 27.0, 85, 0:58, 1, 2
    PRGM SET? | RAM:1, SAMPLE-1, END(OFF)
    PRGM USE?,RAM | 1, 1
    PRGM USE?,RAM:1 | SAMPLE-1, 12. 03/04
    PRGM DATA?,RAM:1 | NA:DATA NOT READY
    PRGM DATA?,PGM:1 | NA:DATA NOT READY
    MON PTC? | 20.0, 23.0, 85, CONSTANT, 0
    SET PTC? | ON, 20.0, -20.0
    PTC? | 150.0, -40.0, 1.0, 36.0, 2.0, 0.0, 0.0
    RUN PRGM MON? | 4, 35.9, 85, 1:00, 1
    RUN PRGM? | TEMP10.0 GOTEMP30.0 HUMI10 GOHUMI100 TIME1:00 REF9 RELAYON,1,2
    """
        .lines()
        .map(line -> line.split(" \\| ", -1))
        .forEach(pair -> answer(pair[0], pair[1]));
  }

  @AfterEach
  void nothingIsLeftOver() {
    chamber.assertDone();
  }

  @Test
  void monitorRepliesReachTheirNodes() {
    connect("");
    assertThat(bench.unfedPoints()).isEmpty();
    shows(
        """
        Model=SH series; SoftwareRevision=P2BTCCN 10.00STD; Identity.Controller=P-200
        Identity.DisplayRevision=P2BTCDS 10.00STD; Identity.MaxTemperature=160.0
        Mode=CONSTANT; AlarmCount=0; KeyProtection=true; Clock.Date=2012-03-04; Clock.Time=18:00:00
        Temperature.Actual=23.0; Temperature.ActiveSetpoint=85.0; Temperature.Setpoint=85.0
        Temperature.HighLimit=105.0; Temperature.LowLimit=-45.0; Temperature.HeaterOutput=56.2
        Humidity.Actual=85.0; Humidity.Setpoint=85.0; Humidity.Enabled=true
        Humidity.ActiveHighLimit=100.0; Humidity.LowLimit=0.0; Humidity.HeaterOutput=19.3
        Refrigeration.Setting=AUTOMATIC; Refrigeration.ActiveSetting=AUTOMATIC
        Refrigeration.RunningCount=1; TimeSignals.Signal2.Active=true
        TimeSignals.Signal2.Setting=true; TimeSignals.Signal3.Active=false
        StatusRegister.Alarm=true; StatusRegister.PowerChanged=false; StatusRegister.Mask.Alarm=true
        Timers.Quick.Enabled=false; Timers.Quick.Action=PROGRAM; Timers.Quick.Minutes=600
        Timers.Start.Enabled=true; Timers.Start.Date=2012-03-04; Timers.Start.Time=10:00
        Timers.End.Repeat=WEEKLY; Timers.End.Weekdays=MON/SAT; Timers.End.Action=OFF
        Specimen.Temperature=20.0; Specimen.ActiveLowerDeviation=-20.0; Specimen.Enabled=true
        Specimen.HighLimit=150.0; Specimen.Filter=36.0; Specimen.Integral=2.0
        RemoteProgram.EndTemperature=30.0; RemoteProgram.StartHumidity=10.0
        RemoteProgram.Minutes=60; RemoteProgram.TimeSignals=3; Program.Running=false
        """);
    assertThat(bench.status("Program.Step")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
  }

  @Test
  void programsAndAlarmsReachTheirNodes() {
    answer("MON?,DETAIL", "23.0, 85, RUN PAUSE, 2");
    connect("");
    shows(
        """
        Mode=RUN; Program.Paused=true; Program.Number=1; Program.Name=SAMPLE-1; Program.Ending=OFF
        Program.Step=2; Program.StepMinutesLeft=58; Program.CounterA=1; Program.CounterB=2
        ChamberAlarms.Numbers=[1, 7]
        """);
    assertThat(bench.events()).as("it was running before the server").isEmpty();

    answer("MON?,DETAIL", "23.0, 85, RMT RUN, 0");
    bench.run(Duration.ofSeconds(3));
    shows("ModeDetail=REMOTE_RUN; RemoteProgram.MinutesLeft=60; Program.Running=false");
  }

  @Test
  void writesAreTheManualsCommands() {
    connect("");
    writes("TEMP,S23.0", "Temperature.Setpoint", 22.96);
    writes("TEMP,H100.0", "Temperature.HighLimit", 100.0);
    writes("TEMP,L-40.0", "Temperature.LowLimit", -40.0);
    writes("HUMI,S85", "Humidity.Setpoint", 84.5);
    writes("HUMI,H100", "Humidity.HighLimit", 100.0);
    writes("HUMI,L0", "Humidity.LowLimit", 0.0);
    writes("HUMI,SOFF", "Humidity.Enabled", false);
    writes("HUMI,S85", "Humidity.Enabled", true);
    writes("SET,REF9", "Refrigeration.Setting", Cooling.AUTOMATIC);
    writes("RELAY,ON,1", "TimeSignals.Signal1.Setting", true);
    writes("RELAY,OFF,1", "TimeSignals.Signal1.Setting", false);
    writes("KEYPROTECT,ON", "KeyProtection", true);
    writes("MASK,01100000", "StatusRegister.Mask.RemoteProgramEnded", true);
    // The second write of each pair must keep the first, though the chamber still reports the old.
    writes("MASK,00100000", "StatusRegister.Mask.Alarm", false);
    writes("TEMP PTC,PTCON,DEVP10.0,DEVN-20.0", "Specimen.UpperDeviation", 10.0);
    writes("TEMP PTC,PTCON,DEVP10.0,DEVN-10.0", "Specimen.LowerDeviation", -10.0);
    writes("PTC,150.0,-40.0,1.0,36.0,2.5,0.0,0.0", "Specimen.Integral", 2.5);
  }

  @Test
  void callsAreTheManualsCommands() {
    connect("");
    calls("TEMP,S23.0 H100.0 L-40.0", "Temperature.SetWithLimits", 23.0, 100.0, -40.0);
    calls("HUMI,S23 H100 L0", "Humidity.SetWithLimits", 23.0, 100.0, 0.0);
    calls("MODE,CONSTANT", "RunConstant");
    calls("MODE,STANDBY", "Stop");
    calls("POWER,ON", "PowerOn");
    calls("POWER,OFF", "PowerOff");
    calls("SRQ,RESET", "StatusRegister.Reset");
    calls("PRGM,RUN,RAM:1,STEP1", "Program.Start", 1, 1);
    calls("PRGM,PAUSE", "Program.Pause");
    calls("PRGM,CONTINUE", "Program.Continue");
    calls("PRGM,ADVANCE", "Program.Advance");
    calls("PRGM,END,HOLD", "Program.End", Ending.HOLD);
    calls("PRGM,END,CONST", "Program.End", Ending.CONSTANT);
    calls(
        "RUN PRGM,TEMP10.0 GOTEMP23.0 HUMI85 GOHUMI100 TIME1:00 REF9 RELAYOFF,1,2",
        "RunPrgm",
        10.0,
        23.0,
        true,
        85.0,
        100.0,
        60);
    calls(
        "RUN PRGM,TEMP0.0 GOTEMP-5.5 HUMIOFF TIME99:59 REF0 RELAYON,1,3 RELAYOFF,2",
        "RunPrgmWithOutputs",
        -0.04,
        -5.5,
        false,
        0.0,
        0.0,
        5999,
        Cooling.OFF,
        5);
    calls("TIMER WRITE,NO0,10:00,CONSTANT", "Timers.Quick.Write", 600, 2, 0, 0);
    calls(
        "TIMER WRITE,NO1,MODE1,12.03/04,10:00,CONSTANT",
        "Timers.Start.Write",
        0,
        "2012-03-04",
        "",
        "10:00",
        2,
        0,
        0);
    calls(
        "TIMER WRITE,NO1,MODE3,0:00,RUN,RAM:1,STEP1",
        "Timers.Start.Write",
        2,
        "",
        "",
        "00:00",
        3,
        1,
        1);
    calls(
        "TIMER WRITE,NO2,MODE2,FRI/SAT,10:00,OFF",
        "Timers.End.Write",
        1,
        "",
        "sat, fri",
        "10:00",
        0);
    calls("TIMER ERASE,NO1", "Timers.Start.Erase");
    calls("TIMER,ON,1", "Timers.Start.Enable");
    calls("TIMER,OFF,2", "Timers.End.Disable");
    expect("DATE,12.03/04", "OK:DATE,12.03/04");
    calls("TIME,18:00:00", "Clock.Set", "2012-03-04", "18:00");
  }

  @Test
  void specimenSettingsOfAStepAreRead() {
    connect("");
    expect(
        "PRGM DATA PTC?,RAM:1,STEP5",
        "5, TEMP23.0, TEMP RAMP ON, PTC ON, HUMI50, HUMI RAMP OFF, TIME99:59, GRANTY ON, REF9, RELAY ON1.2, PAUSE OFF, DEVP10.0, DEVN -10.0");
    assertThat(bench.call("Specimen.ReadProgramStep", 1, 5).results().byName().values())
        .containsExactly(true, 10.0, -10.0);
  }

  @Test
  void badArgumentsSendNothing() {
    connect("min-temperature: -40");
    refused(Status.BAD_OUT_OF_RANGE, bench.write("Temperature.Setpoint", -40.1));
    refused(Status.BAD_OUT_OF_RANGE, bench.write("Temperature.HighLimit", 84.0));
    refused(Status.BAD_OUT_OF_RANGE, bench.write("Refrigeration.Setting", Cooling.OTHER));
    refused(Status.BAD_OUT_OF_RANGE, bench.call("Temperature.SetWithLimits", 50.0, 40.0, 0.0));
    refused(Status.BAD_OUT_OF_RANGE, bench.call("RunPrgm", 20.0, 160.1, false, 0.0, 0.0, 1));
    refused(Status.BAD_OUT_OF_RANGE, bench.call("RunPrgm", 20.0, Double.NaN, false, 0.0, 0.0, 1));
    refused(Status.BAD_OUT_OF_RANGE, bench.call("Program.End", Ending.NEXT_PROGRAM));
    refused(Status.BAD_OUT_OF_RANGE, bench.call("Clock.Set", "2038-01-01", "0:00"));
    refused(Status.BAD_OUT_OF_RANGE, bench.call("Timers.End.Write", 2, "", "", "1:00", 2));
    refused(Status.BAD_INVALID_ARGUMENT, bench.call("Clock.Set", "2026-02-30", "0:00"));
    refused(Status.BAD_INVALID_ARGUMENT, bench.call("Clock.Set", "2026-02-01", "1:00\r\nPOWER,ON"));
    refused(
        Status.BAD_INVALID_ARGUMENT,
        bench.call("Timers.End.Write", 1, "", "MON\r\nPOWER,ON", "1:00", 1));
    assertThat(bench.write("Temperature.Setpoint", 105.1).message()).contains("-45.0 to 105.0 °C");
  }

  @ParameterizedTest
  @CsvSource({
    "CMD_ERR, BAD_NOT_SUPPORTED", "CMD ERR, BAD_NOT_SUPPORTED", "COMMAND ERR, BAD_NOT_SUPPORTED",
    "PARA_ERR, BAD_INVALID_ARGUMENT", "PARA ERR, BAD_INVALID_ARGUMENT",
        "PARAMETER ERR, BAD_INVALID_ARGUMENT",
    "DATA NOT READY, BAD_NOT_FOUND", "DATA_OUT_OF_RANGE, BAD_OUT_OF_RANGE",
        "PROTECT ON, BAD_REQUEST_NOT_ALLOWED",
    "INVALID REQ, BAD_NOT_SUPPORTED", "INVALID ERR, BAD_NOT_SUPPORTED",
        "CHB NOT READY, BAD_INVALID_STATE",
    "CONT NOT READY-1, BAD_NOT_SUPPORTED", "CONTROLLER NOT READY-2, BAD_INVALID_STATE",
        "CONTROLLER NOT READY-3, BAD_INVALID_STATE",
    "CONT NOT READY-4, BAD_NOT_SUPPORTED", "CONT NOT READY-5, BAD_NOT_SUPPORTED",
        "PRGM WRITE ERR-1, BAD_INVALID_STATE",
    "PRGM WRITE ERR-12, BAD_INVALID_ARGUMENT", "SOMETHING NEW, BAD_DEVICE_FAILURE"
  })
  void eachRefusalHasItsStatus(String text, Status status) {
    connect("");
    expect("MODE,CONSTANT", "NA:" + text);
    Outcome outcome = bench.call("RunConstant");
    refused(status, outcome);
    assertThat(outcome.message()).contains(text);
  }

  @Test
  void anotherCommandsOkConfirmsNothing() {
    connect("");
    expect("TEMP,S25.0", "OK:TEMP,S24.0");
    refused(Status.BAD_TIMEOUT, bench.write("Temperature.Setpoint", 25.0));
  }

  @Test
  void shortFormIsTriedOnceAndKept() {
    connect("");
    expect("TEMP,S25.0", "NA:PARA ERR");
    writes("TEMP,S25", "Temperature.Setpoint", 25.0);
    writes("TEMP,S30", "Temperature.Setpoint", 30.0);
    expect("TEMP,S30.5", "NA:PARA ERR");
    refused(Status.BAD_INVALID_ARGUMENT, bench.write("Temperature.Setpoint", 30.5));
  }

  @Test
  void limitsOfAnotherConstantOperationAreNotNumberOnes() {
    connect("");
    answer("TEMP?", "23.0, 50.0, 60.0, 40.0");
    bench.run(Duration.ofSeconds(15));
    shows("Temperature.Setpoint=85.0; Temperature.ActiveHighLimit=60.0");
    assertThat(bench.sample("Temperature.HighLimit").value()).isEqualTo(105.0);
    assertThat(bench.status("Temperature.HighLimit")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
    assertThat(bench.status("Humidity.HighLimit")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
  }

  @Test
  void refusalOfAQueryThatWorkedIsAFaultAndPasses() {
    connect("");
    answer("%?", "NA:CMD_ERR");
    bench.run(Duration.ofSeconds(15));
    assertThat(bench.status("Temperature.HeaterOutput")).isEqualTo(Status.BAD_DEVICE_FAILURE);
    answer("%?", "2,1.0,2.0");
    bench.run(Duration.ofSeconds(15));
    shows("Temperature.HeaterOutput=1.0");
  }

  @Test
  void oneDamagedNameplateIsNoOtherChamber() {
    connect("");
    chamber.expect("TYPE?\r\n", "T, T, P-200, 120.0\r\n");
    bench.instrument().port().lineLost("The cable is out");
    bench.run(Duration.ofSeconds(15));
    assertThat(bench.instrument().reconnects()).isEqualTo(1);
    shows("Identity.MaxTemperature=160.0");
  }

  @Test
  void oldDryChamberAsLogged() {
    answer("ROM?", "JSC-S1.00");
    answer("TYPE?", "T,S2,155.0");
    answer("MON?", "21.5,,STANDBY,0");
    answer("TEMP?", "21.5,0.0,155.0,-45.0");
    answer("%?", "1,0.0");
    answer("REF?", "2,ON1,OFF2");
    connect("");
    shows(
        "Temperature.Actual=21.5; Mode=STANDBY; Temperature.HighLimit=155.0; Refrigeration.RunningCount=1");
    assertThat(bench.status("Temperature.Setpoint")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);

    answer("MON?", "21.5,,RUN,0");
    answer("PRGM MON?", "1,3,27.0,0:58,7");
    answer("RUN PRGM MON?", "NA:CONT NOT READY-2");
    bench.run(Duration.ofSeconds(5));
    shows("Program.Running=true; Program.Number=1; Program.Step=3; Program.CounterA=7");
    assertThat(bench.status("Program.CounterB")).isEqualTo(Status.BAD_NOT_SUPPORTED);
  }

  private void connect(String settings) {
    bench =
        Bench.of(new EspecKind())
            .settings(settings)
            .build(clock, MemoryNetwork.ofStream(chamber))
            .connect();
  }

  private void answer(String request, String reply) {
    chamber.answer(request + "\r\n", reply + "\r\n");
  }

  private void expect(String request, String reply) {
    chamber.expect(request + "\r\n", reply + "\r\n");
  }

  private void shows(String pairs) {
    for (String pair : pairs.strip().split("; |\n", -1)) {
      String path = pair.substring(0, pair.indexOf('='));
      assertThat(path + "=" + bench.value(path)).isEqualTo(pair);
    }
  }

  private void writes(String command, String path, Object value) {
    expect(command, "OK:" + command);
    assertThat(bench.write(path, value)).isEqualTo(Outcome.DONE);
    chamber.assertDone();
  }

  private void calls(String command, String path, Object... arguments) {
    expect(command, "OK:1, " + command);
    assertThat(bench.call(path, arguments)).isEqualTo(Outcome.DONE);
    chamber.assertDone();
  }

  private static void refused(Status status, Outcome outcome) {
    assertThat(outcome.status()).as(outcome.message()).isEqualTo(status);
  }

  @Test
  void damagedCommandDoesNotCostATimeSignal() {
    connect("");
    expect("RELAY,ON,3", "NA:CMD_ERR");
    refused(Status.BAD_NOT_SUPPORTED, bench.write("TimeSignals.Signal3.Setting", true));
    writes("RELAY,ON,3", "TimeSignals.Signal3.Setting", true);
  }

  @ParameterizedTest
  @CsvSource({"'', Set 'model'", "model: CSH-112, no manual", "model: CWH-20A, no manual"})
  void refrigerationThatMayBeIgnoredIsNotSent(String settings, String reason) {
    // The manual gives no ROM? reply for stability chambers.
    answer("ROM?", "P2XXCCN 10.00STD");
    connect(settings);
    Outcome outcome = bench.write("Refrigeration.Setting", Cooling.OFF);
    refused(Status.BAD_NOT_SUPPORTED, outcome);
    assertThat(outcome.message()).contains(reason);
  }

  @Test
  void modelAndSeriesOverrideDetection() {
    answer("ROM?", "XYZ 1.00");
    connect("{model: su-241, series: old}");
    shows("Model=su-241; Identity.Series=OLD");
    assertThat(bench.status("Clock.Date")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    refused(Status.BAD_OUT_OF_RANGE, bench.call("Program.Start", 1, 10));
    writes("SET,REF0", "Refrigeration.Setting", Cooling.OFF);
  }
}
