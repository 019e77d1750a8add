package io.instrua.sim.espec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelsAndQuirksTest {
  @ParameterizedTest
  @CsvSource({
    "SH-662,true,true,8,99,999",
    "su241,false,true,1,9,99",
    "LHU-114,true,false,1,12,999",
    "LU-113,false,true,1,9,99",
    "MC-812,false,true,8,99,999",
    "MC-711,false,true,0,0,99",
    "CSH-112,true,false,1,12,999"
  })
  void aNameGivesTheFeatures(
      String name, boolean humidity, boolean panelPower, int programs, int steps, int cycles) {
    ChamberModel model = ChamberModel.named(name);
    assertThat(
            List.of(
                model.humidity(),
                model.panelPower(),
                model.programs(),
                model.stepsPerProgram(),
                model.maxCycles()))
        .isEqualTo(List.of(humidity, panelPower, programs, steps, cycles));
  }

  @Test
  void anUnknownNameGetsExamples() {
    assertThatThrownBy(() -> ChamberOptions.forModel("SH-649"))
        .hasMessageContaining("such as SH-642");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SU-242 | MON? | 23.0, STANDBY, 0
      SU-242 | TYPE? | T, P-200, 160.0
      SU-242 | %? | 1, 0.0
      SU-242 | HUMI? | NA:INVALID REQ
      SU-242 | RUN PRGM,TEMP10.0 HUMI OFF TIME1:00 | NA:INVALID REQ
      SU-241 | HUMI? | NA:CONTROLLER NOT READY-1
      SH-241 | ROM? | JSC-S1.00
      SH-241 | TYPE? | T, T, S-2, 160.0
      SH-241 | TEMP? | 23.0, 0.0, 160.0, -45.0
      SH-241 | HUMI? | 50, OFF, 100, 0
      SH-241 | CONSTANT SET?,TEMP | NA:COMMAND ERR
      SH-241 | MON?,DETAIL | NA:PARAMETER ERR
      SH-241 | PRGM,PAUSE | NA:CONTROLLER NOT READY-2
      SH-241 | PRGM DATA WRITE,PGM1,EDIT START | NA:PARAMETER ERR
      SH-241 | PRGM DATA?,RAM:1 | NA:PARAMETER ERR
      LHU-114 | ROM? | P2LSCCN 10.00STD
      LHU-114 | POWER,OFF | NA:INVALID REQ
      LHU-114 | PRGM,END,OFF | NA:INVALID REQ
      LHU-114 | TIMER WRITE,NO0,1:00,OFF | NA:INVALID REQ
      LHU-114 | SYSTEM SET?,PTS | NA:CMD_ERR
      LHU-113 | POWER,OFF | OK:POWER,OFF
      LH-114 | SET? | NA:INVALID REQ
      LH-114 | RUN PRGM,TEMP40.0 TIME1:00 REF9 | NA:INVALID ERR
      LH-113 | SET,REF9 | NA:CONTROLLER NOT READY-5
      MC-811 | ROM? | JMIG -S1.00
      MC-811 | PRGM MON? | NA:COMMAND ERR
      """)
  void modelsDiffer(String model, String request, String reply) {
    assertThat(new Bench(model).ask(request)).isEqualTo(reply);
  }

  @Test
  void lightSpecKeepsAutomaticRefrigeration() {
    new Bench("LHU-114").play("SET,REF0\nSET? => REF9");
    new Bench("SH-642").play("SET,REF0\nSET? => REF0\nCONSTANT SET?,REF => OFF");
  }

  @Test
  void theOldSeriesHasPlainerPrograms() {
    new Bench("SU-261")
        .play(
            """
        @EDIT START
        @STEP1,TEMP10.0,TIME1:00,PAUSE OFF => NA:PARAMETER ERR
        @STEP1,TEMP10.0,TIME1:00
        @COUNT,A(1.1.100) => NA:DATA OUT OF RANGE
        @COUNT,A(1.1.3),B(0.0.0) => NA:PARAMETER ERR
        @COUNT,A(1.1.3)
        @END,STANDBY => NA:PARAMETER ERR
        @END,HOLD
        @EDIT END
        PRGM DATA?,PGM:1 => 1, COUNT, A(1. 1. 3), END(HOLD)
        PRGM DATA?,PGM:1,STEP1 => 1, TEMP10.0, TEMP RAMP OFF, TIME1:00, GRANTY OFF, REF9
        TEMP,H90.0
        MODE,RUN1
        PRGM MON? => 1, 1, 10.0, 1:00, 2
        TEMP? => 23.0, 10.0, 90.0, -65.0
        POWER,ON => NA:CONTROLLER NOT READY-2
        """
                .replace("@", "PRGM DATA WRITE,PGM:1,"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      NO_SPACES | SH-642 | PRGM DATA?,RAM:1 | 1,<PGM-1>,COUNT,A(0.0.0),B(0.0.0),END(OFF)
      EMPTY_HUMIDITY_FIELD | SU-262 | MON? | 23.0, , RUN, 0
      OK_WITHOUT_ADDRESS | SH-642 | 1,MODE,OFF | OK:MODE,OFF
      ERRORS_WITH_SPACES | SH-642 | RUM? | NA:CMD ERR
      ERRORS_WITH_UNDERSCORES | SH-642 | TEMP,S300 | NA:DATA_OUT_OF_RANGE
      SHORT_NOT_READY | SU-661 | HUMI? | NA:CONT NOT READY-1
      REFUSES_POINT_ZERO | SH-662 | TEMP,S25.0 | NA:PARA ERR
      PRGM_MON_WITH_NUMBER | SU-262 | PRGM MON? | 1, 1, 27.0, 0:58, 0, 0
      PRGM_MON_WITHOUT_NUMBER | SU-261 | PRGM MON? | 1, 27.0, 0:58, 0
      PRGM_MON_ONE_COUNTER | SU-262 | PRGM MON? | 1, 27.0, 0:58, 0
      OTHER_CONTROLLER_SPELLING | SU-261 | TYPE? | T, S2, 160.0
      TWO_REFRIGERATORS | SH-642 | REF? | 2, ON1, ON2
      EMPTY_PROGRAM_NAME | SH-642 | PRGM SET? | RAM:1, , END(OFF)
      NO_RAMP_AFTER_HUMIDITY_OFF | SH-641 | PRGM DATA?,PGM:1,STEP1 | 1, TEMP27.0, TEMP RAMP OFF, HUMI OFF, TIME0:58, GRANTY OFF, REF9
      SPACE_IN_RELAY_ON | SU-262 | RUN PRGM,TEMP1 TIME1:00 RELAYON,1;RUN PRGM? | TEMP1.0 GOTEMP1.0 TIME1:00 REF9 RELAY ON,1
      NO_REMOTE_PROGRAM_AT_FIRST | SH-642 | RUN PRGM? | NA:DATA NOT READY
      REFUSES_PGM_COLON | SU-262 | PRGM DATA WRITE,PGM:2,EDIT START | NA:PARA_ERR
      REFUSES_SPACES_IN_PROGRAMS | SH-641 | PRGM, PAUSE | NA:PARAMETER ERR
      NO_MONITORING_DURING_EDIT | SH-642 | PRGM DATA WRITE,PGM2,EDIT START;MON? | NA:CHB NOT READY
      ADDRESS_1_CLEARS_STATUS | SH-642 | MASK,00010000;MODE,OFF;1,SRQ?;SRQ? | 00000000
      """)
  void aQuirkChangesTheReply(Quirk quirk, String model, String requests, String reply) {
    ChamberOptions plain = ChamberOptions.forModel(model);
    assertThat(lastReply(plain.with(quirk), requests)).isEqualTo(reply);
    assertThat(lastReply(plain, requests)).isNotEqualTo(reply);
  }

  @Test
  void answersAsRealChambersWereSeenTo() {
    var bench =
        new Bench(
            ChamberOptions.forModel("SU-661")
                .with(Quirk.NO_SPACES, Quirk.EMPTY_HUMIDITY_FIELD, Quirk.REFUSES_POINT_ZERO));
    bench.chamber.setTemperature(21.5);
    bench.play("MON? => 21.5,,STANDBY,0\nTEMP,S25");
  }

  @Test
  void aSettingShowsOnlyAfterTheLag() {
    var bench =
        new Bench(ChamberOptions.defaults().withReportLag(Duration.ofSeconds(2)).withSpeed(0));
    bench.play("TEMP,S30.0");
    bench.simulation.advance(1_000_000_000);
    bench.play("MODE,CONSTANT\nTEMP? => 23.0, 23.0, 160.0, -45.0");
    assertThat(bench.chamber.constantTemperature().setpoint()).isEqualTo(30);
    bench.simulation.advance(1_000_000_000);
    bench.play("TEMP? => 23.0, 30.0, 160.0, -45.0\nMON? => 23.0, 50, STANDBY, 0");
    bench.simulation.advance(1_000_000_000);
    bench.play("MON? => 23.0, 50, CONSTANT, 0");
  }

  /** Commands with one character changed get a reply, and a refused one is not carried out. */
  @Property(tries = 100, seed = "1")
  void aDamagedCommandIsTakenOrRefused(@ForAll long seed) {
    var random = new Random(seed);
    var bench = new Bench(ChamberOptions.forModel(random.nextBoolean() ? "SH-642" : "SU-241"));
    String alphabet = "0123456789,.:-/()AS";
    for (String command :
        List.of(
            "PRGM DATA WRITE,PGM:1,EDIT START",
            "PRGM DATA WRITE,PGM:1,STEP1,TEMP10.0,TIME1:00,RELAY ON1.2",
            "PRGM DATA WRITE,PGM:1,COUNT,A(1.1.10)",
            "PRGM DATA WRITE,PGM:1,EDIT END",
            "PRGM DATA?,PGM:1,STEP1",
            "PRGM,RUN,RAM:1,STEP1",
            "TIMER WRITE,NO1,MODE1,12.03/04,10:00,RUN,RAM:1,STEP1",
            "TEMP,S23.0 H100.0 L-40.0",
            "RUN PRGM,TEMP10.0 GOTEMP23.0 TIME1:00 REF9 RELAYON,1,2",
            "DATE,12.03/04",
            "TIME,18:00:00")) {
      var damaged = new StringBuilder(command);
      damaged.setCharAt(
          random.nextInt(command.length()), alphabet.charAt(random.nextInt(alphabet.length())));
      int before = bench.chamber.carriedOut().size();
      boolean taken = bench.ask(damaged.toString()).startsWith("OK:");
      assertThat(bench.chamber.carriedOut()).hasSize(before + (taken ? 1 : 0));
      bench.ask(command);
      bench.play("+1");
    }
  }

  private static String lastReply(ChamberOptions options, String requests) {
    var bench = new Bench(options);
    String write = options.model().oldSeries() ? "PRGM DATA WRITE,PGM:1," : "PRGM DATA WRITE,PGM1,";
    String humidity = options.model().humidity() ? "HUMI OFF," : "";
    bench.play(
        write
            + "EDIT START\n"
            + write
            + "STEP1,TEMP27.0,"
            + humidity
            + "TIME0:58\n"
            + write
            + "EDIT END\nMODE,RUN1");
    List<String> replies = Arrays.stream(requests.split(";")).map(bench::ask).toList();
    return replies.get(replies.size() - 1);
  }
}
