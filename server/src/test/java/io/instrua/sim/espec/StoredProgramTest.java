package io.instrua.sim.espec;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoredProgramTest {
  private static final String WRITE = "PRGM DATA WRITE, PGM1, ";

  private final Bench bench =
      new Bench(ChamberOptions.defaults().withClock(LocalDateTime.of(2012, 3, 4, 0, 0)));

  @Test
  void storesAndRunsTheManualsExample() {
    bench.store(
        1,
        "STEP1, TEMP10.0, TIME1:00",
        "STEP2, HUMI100, TIME1:00",
        "COUNT, A(1. 2. 10), B(0. 0. 0)",
        "NAME, SAMPLE-1",
        "END, OFF");
    bench.play(
        """
        PRGM USE?, RAM => 1, 1
        PRGM USE?, RAM:1 => SAMPLE-1, 12. 03/04
        PRGM DATA?, RAM:1 => 2, <SAMPLE-1>, COUNT, A(1. 2. 10), B(0. 0. 0), END(OFF)
        PRGM DATA?, PGM:1, STEP2 => 2, TEMP10.0, TEMP RAMP OFF, HUMI100, HUMI RAMP OFF, TIME1:00, GRANTY OFF, REF9, PAUSE OFF
        PRGM DATA?, RAM:1, STEP3 => NA:DATA NOT READY
        PRGM, RUN, RAM:1, STEP3 => NA:DATA NOT READY
        PRGM, RUN, RAM:1, STEP1
        PRGM SET? => RAM:1, SAMPLE-1, END(OFF)
        +62
        PRGM MON? => 2, 10.0, 100, 0:58, 9, 0
        PRGM ERASE, RAM:1 => NA:CHB NOT READY
        PRGM DATA WRITE, PGM1, EDIT START => NA:CHB NOT READY
        +1137
        PRGM MON? => 2, 10.0, 100, 0:01, 0, 0
        +1
        MODE? => OFF
        PRGM ERASE, RAM:1
        PRGM ERASE, RAM:1 => NA:DATA NOT READY
        """);
  }

  @Test
  void aStepInheritsWhatItOmits() {
    bench.store(
        1,
        "STEP1, TEMP23.0, TRAMPON, HUMI50, TIME99:59, REF1, RELAY ON1.2, PAUSE ON",
        "STEP2, TEMP30.0",
        "STEP3, HUMI OFF, RELAY OFF1");
    bench.play(
        """
        PRGM DATA?, RAM:1, STEP2 => 2, TEMP30.0, TEMP RAMP ON, HUMI50, HUMI RAMP OFF, TIME99:59, GRANTY OFF, REF1, RELAY ON1.2, PAUSE ON
        PRGM DATA?, RAM:1, STEP3 => 3, TEMP30.0, TEMP RAMP ON, HUMI OFF, HUMI RAMP OFF, TIME99:59, GRANTY OFF, REF1, RELAY ON2, PAUSE ON
        """);
  }

  @Test
  void aProgramHasItsOwnLimitsAndStart() {
    bench.store(
        1,
        "STEP1, TEMP40.0, TRAMPON, HUMI50, TIME1:00",
        "HTEMP, 90.0",
        "LTEMP, -10.0",
        "PRE MODE, TEMP, SV",
        "PRE TSV, 80.0",
        "PRE MODE, HUMI, SV",
        "PRE HSV, 50",
        "NAME, hot soak",
        "END, HOLD");
    bench.play(
        """
        PRGM DATA?, RAM:1, DETAIL => 90.0, -10.0, 100, 0, TEMPSV, 80.0, HUMISV, 50
        MODE, RUN1
        TEMP, S0.0
        TEMP? => 23.0, 80.0, 90.0, -10.0
        PRGM SET? => RAM:1, HOTSOAK, END(HOLD)
        +30
        PRGM MON? => 1, 60.0, 50, 0:30, 0, 0
        +60
        MODE?, DETAIL => RUN END HOLD
        PRGM MON? => 1, 40.0, 50, 0:00, 0, 0
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A(2.3.2),B(1.3.2)", "A(1.3.2),COUNT,B(2.3.2)"})
  void loopsNest(String counters) {
    bench.store(
        1, "STEP1,TIME0:01", "STEP2,TEMP1.0", "STEP3,TEMP2.0", "COUNT," + counters, "END,RUN,PTN2");
    bench.store(2, "STEP1,TIME0:01", "END,CONSTANT");
    bench.play("PRGM ERASE,RAM:2 => NA:CHB NOT READY\nMODE,RUN1");
    var steps = new ArrayList<Integer>();
    while (bench.chamber.runningProgram() == 1) {
      steps.add(bench.chamber.runningStep());
      bench.play("+1");
    }
    assertThat(steps).containsExactly(1, 2, 3, 2, 3, 1, 2, 3, 2, 3);
    assertThat(bench.chamber.program(1).orElseThrow().duration()).hasMinutes(10);
    bench.play("PRGM SET? => RAM:2, PGM-2, END(CONSTANT)\n+1\nMODE? => CONSTANT");
  }

  @Test
  void soakAndPausesHoldTheClock() {
    bench.store(
        1,
        "STEP1,TEMP85.0,HUMI OFF,TIME0:10,GRANTY ON,PAUSE ON",
        "STEP2,GRANTY OFF,PAUSE OFF",
        "END,STANDBY");
    bench.play(
        """
        MODE,RUN1
        +15
        PRGM MON? => 1, 85.0, OFF, 0:10, 0, 0
        +60
        MODE?,DETAIL => RUN PAUSE
        PRGM, CONTINUE
        +1
        PRGM, PAUSE
        +60
        PRGM MON? => 2, 85.0, OFF, 0:09, 0, 0
        PRGM, ADVANCE
        MODE? => STANDBY
        """);
  }

  @Test
  void aProgramOfNoLengthThatFollowsItselfStallsNothing() {
    bench.store(1, "STEP1,TIME0:00", "END,RUN,PTN1").play("MODE,RUN1\n+1\nMODE? => RUN");
  }

  @Test
  void anEditCountsOnlyOnceItIsEnded() {
    bench.store(1, "STEP1,TEMP10.0", "STEP2,TEMP20.0");
    for (String ending : List.of("CANCEL", "END")) {
      bench.play(WRITE + "OVER WRITE START\n" + WRITE + "STEP2,TEMP30.0");
      assertThat(bench.chamber.program(1).orElseThrow().step(2).temperature()).isEqualTo(20);
      bench.play(WRITE + "OVER WRITE " + ending);
    }
    assertThat(bench.chamber.program(1).orElseThrow().step(2).temperature()).isEqualTo(30);
    assertThat(bench.chamber.isEditing()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      STEP1,TEMP1.0 | INVALID REQ | PRGM WRITE ERR-1
      EDIT END | INVALID REQ | PRGM WRITE ERR-2
      EDIT START;OVER WRITE START | INVALID REQ | PRGM WRITE ERR-3
      EDIT START;STEP1,TEMP1.0;EDIT END;OVER WRITE START;EDIT END | INVALID REQ | PRGM WRITE ERR-4
      OVER WRITE CANCEL | INVALID REQ | PRGM WRITE ERR-5
      EDIT START;STEP2,TEMP1.0 | INVALID REQ | PRGM WRITE ERR-7
      EDIT START;STEP1,TEMP1.0;COUNT,A(2.1.5) | INVALID REQ | PRGM WRITE ERR-8
      EDIT START;STEP1,TRAMPON;STEP2,GRANTY ON | INVALID REQ | PRGM WRITE ERR-12
      EDIT START;STEP1,HRAMPON;STEP2,HUMI OFF | INVALID REQ | PRGM WRITE ERR-13
      EDIT START;STEP1,RELAY OFF3 | INVALID REQ | CONTROLLER NOT READY-4
      EDIT START;STEP1,TIME1:00,TEMP1.0 | PARA_ERR | PARAMETER ERR
      EDIT START;EDIT END | DATA NOT READY | DATA NOT READY
      EDIT START;STEP1,TEMP1.0;COUNT,A(1.1.1000) | DATA OUT OF RANGE | DATA OUT OF RANGE
      EDIT START;STEP1,TEMP1.0;HTEMP,0.9 | DATA OUT OF RANGE | PARAMETER ERR
      EDIT START;STEP1,TEMP1.0;NAME,ABC@@DE | PARA_ERR | PARAMETER ERR
      EDIT START;STEP1,TEMP1.0;PRE TSV,5.0 | PARA ERR | PARAMETER ERR
      """)
  void refusesMistakesInEditing(String lines, String newError, String oldError) {
    String transcript =
        "PRGM DATA WRITE,PGM:1," + lines.replace(";", "\nPRGM DATA WRITE,PGM:1,") + " => NA:";
    bench.play(transcript + newError);
    new Bench("SH-641").play(transcript + oldError);
  }

  @Test
  void checksCountersAndTotalTimeAtTheEnd() {
    bench.play(
        """
        @EDIT START
        PRGM DATA WRITE, PGM2, STEP1, TIME1:00 => NA:INVALID REQ
        @STEP1, TIME9999:59
        @COUNT, A(1. 2. 3)
        @EDIT END => NA:INVALID REQ
        @COUNT, A(1. 1. 120)
        @EDIT END => NA:DATA OUT OF RANGE
        @COUNT, A(1. 1. 119)
        @EDIT END
        """
            .replace("@", WRITE));
  }

  /** Table 3.11. Its columns: off, standby, constant, then run, pause and hold of both programs. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      DATE, 12. 03/04 | oooxxxooo
      TIME, 18:00:00 | oooxxxooo
      KEYPROTECT, ON | xoooooooo
      POWER, ON | ooooooooo
      POWER, OFF | ooooooooo
      TEMP, S23.0 | ooooooooo
      MODE, RUN1 | ooooooooo
      PRGM, PAUSE | xxxoxxoxx
      PRGM, CONTINUE | xxxxoxxox
      PRGM, ADVANCE | xxxooxxxx
      PRGM, END, HOLD | xxxoooooo
      PRGM, END, OFF | xxxoooooo
      PRGM, END, STANDBY | xxxoooooo
      PRGM, END, CONST | xxxoooooo
      RUN PRGM, TEMP10.0 TIME1:00 | ooooooooo
      PRGM MON? | xxxoooxxx
      RUN PRGM MON? | xxxxxxooo
      """)
  void acceptsACommandOnlyInItsStates(String request, String accepted) {
    String stored = "MODE,RUN1\n";
    String remote = "RUN PRGM,TEMP10.0 TIME1:00\n";
    List<String> ways =
        List.of(
            "MODE,OFF",
            "MODE,STANDBY",
            "MODE,CONSTANT",
            stored,
            stored + "PRGM,PAUSE",
            stored + "PRGM,END,HOLD",
            remote,
            remote + "PRGM,PAUSE",
            remote + "PRGM,END,HOLD");
    bench.store(1, "STEP1,TIME1:00");
    for (ChamberMode mode : ChamberMode.values()) {
      bench.play(ways.get(mode.ordinal()));
      assertThat(bench.chamber.mode()).isEqualTo(mode);
      if (accepted.charAt(mode.ordinal()) == 'o') {
        assertThat(bench.ask(request)).as(mode.name()).doesNotStartWith("NA:");
      } else {
        assertThat(bench.ask(request)).as(mode.name()).isEqualTo("NA:CHB NOT READY");
      }
    }
  }
}
