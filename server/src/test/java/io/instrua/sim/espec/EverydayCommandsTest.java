package io.instrua.sim.espec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EverydayCommandsTest {
  private final Bench bench = new Bench(ChamberOptions.defaults());

  @Test
  void answersAsTheManualsExamples() {
    bench.chamber.setHumidity(85);
    bench.play(
        """
        ROM? => P2BTCCN 10.00STD
        ROM?, DISP => P2BTCDS 10.00STD
        ROM?, CONT => P2BTCCN 10.00STD
        TYPE? => T, T, P-200, 160.0
        DATE, 12. 03/04
        TIME, 18:00:00
        DATE? => 12.03/04
        TIME? => 18:00:00
        POWER, ON
        MODE? => CONSTANT
        MON? => 23.0, 85, CONSTANT, 0
        TEMP, S85.0 H105.0 L-45.0
        TEMP? => 23.0, 85.0, 105.0, -45.0
        HUMI, S85
        CONSTANT SET?,HUMI => 85, ON
        TEMP, S100.0
        CONSTANT SET?,TEMP => 100.0, ON
        SET, REF9
        SET? => REF9
        CONSTANT SET?,REF => AUTO
        REF? => 1, ON1
        RELAY, ON, 1, 2
        RELAY? => 2, 1, 2
        CONSTANT SET?,RELAY => 2, 1, 2
        RELAY, OFF, 1
        RELAY? => 1, 2
        KEYPROTECT, ON
        KEY PROTECT? => ON
        MODE, OFF
        REF? => 0
        RELAY? => 0
        %? => 2, 0.0, 0.0
        """);
    bench.chamber.setHumidity(25);
    bench.play("HUMI? => 25, 85, 100, 0");
  }

  @Test
  void ignoresCaseSpacesAndExtraDecimals() {
    bench.play(
        """
        t e m p , s -24.99
        TEMP? => 23.0, -24.9, 160.0, -45.0
        TEMP,S-0.04
        TEMP? => 23.0, 0.0, 160.0, -45.0
        HUMI,S60.9
        HUMI,SOFF
        HUMI? => 50, OFF, 100, 0
        CONSTANT SET?,HUMI => 60, OFF
        """);
    assertThat(bench.chamber.carriedOut()).startsWith("TEMP,S-24.99").hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      RUM? | CMD_ERR
      TENMP? | CMD_ERR
      TEMP | PARA_ERR
      TEMP?,1 | PARA_ERR
      TEMP, S300 | DATA OUT OF RANGE
      TEMP,S25,0 | PARA_ERR
      TEMP,S25.0 H30.0 | PARA_ERR
      TEMP,H100.0 S25.0 L0.0 | PARA_ERR
      TEMP,H22.9 | DATA OUT OF RANGE
      TEMP,L23.1 | DATA OUT OF RANGE
      TEMP,S50.0 H40.0 L0.0 | DATA OUT OF RANGE
      HUMI,S101 | DATA OUT OF RANGE
      SET,REF10 | DATA OUT OF RANGE
      RELAY,ON,1,3 | INVALID REQ
      MASK,0100 | PARA_ERR
      DATE,38.01/01 | DATA OUT OF RANGE
      DATE,13.02/29 | DATA OUT OF RANGE
      TIME,24:00:00 | DATA OUT OF RANGE
      MODE,RUN1 | DATA NOT READY
      MODE,RUN9 | DATA OUT OF RANGE
      MODE,CONST | PARA_ERR
      PRGM, PAUSE | CHB NOT READY
      PRGM,END,CONSTANT | PARA_ERR
      RUN PRGM,TEMP10.0 | PARA_ERR
      RUN PRGM,TIME1:00 TEMP10.0 | PARA_ERR
      RUN PRGM,TEMP10.0 TIME1:60 | DATA OUT OF RANGE
      RUN PRGM,TEMP10.0 TIME1:00 RELAYOFF,3 | INVALID REQ
      MON PTC? | INVALID REQ
      TEMP PTC, PTCON, DEVP10.0, DEVN-10.0 | INVALID REQ
      """)
  void refusesAndChangesNothing(String request, String error) {
    bench.play(request + " => NA:" + error);
    bench.play("TEMP? => 23.0, 23.0, 160.0, -45.0\nMODE? => STANDBY\nCONSTANT SET?,RELAY => 0");
    assertThat(bench.chamber.carriedOut()).isEmpty();
  }

  @Test
  void remoteProgramRampsHoldsAndIsInherited() {
    bench.play(
        """
        MASK, 00100000
        RUN PRGM, TEMP10.0 GOTEMP30.0 HUMI10 GOHUMI100 TIME1:00 REF9 RELAYON, 1, 2
        RUN PRGM? => TEMP10.0 GOTEMP30.0 HUMI10 GOHUMI100 TIME1:00 REF9 RELAYON,1,2
        +30
        RUN PRGM MON? => 4, 20.0, 55, 0:30, 1
        MODE? => RUN
        SRQ? => 00000000
        +600
        MON?, DETAIL => 30.0, 100, RMT RUN END HOLD, 0
        SRQ? => 00100000
        RUN PRGM, TEMP23.0 HUMI OFF TIME99:59 REF1 RELAYOFF, 1
        RUN PRGM, TEMP24.0 TIME0:01
        MODE, STANDBY
        RUN PRGM? => TEMP24.0 GOTEMP24.0 HUMI OFF TIME0:01 REF1 RELAYON,2
        """);
  }

  @Test
  void theAirLagsAndSpeedShortensThat() {
    bench.play("TEMP,S85.0\nMODE,CONSTANT\n+1");
    assertThat(bench.chamber.temperature()).isBetween(25.0, 27.0);
    bench.chamber.setSpeed(60);
    bench.play("+1\nMON? => 85.0, 50, CONSTANT, 0\nTIME? => 01:01:00");
  }

  @Test
  void anAlarmSetsTheMaskedStatusAndLiftsProtection() {
    bench.chamber.raiseAlarm(7);
    bench.play("SRQ? => 00000000\nMASK, 01000000\nMASK? => 01000000\nKEYPROTECT,ON");
    bench.chamber.setRemoteProtected(true);
    bench.play("MODE,STANDBY => NA:PROTECT ON\nRUM => NA:CMD_ERR\nMODE? => STANDBY");
    bench.chamber.raiseAlarm(1);
    bench.play(
        """
        ALARM? => 2, 1, 7
        KEYPROTECT? => OFF
        1,SRQ? => 01000000
        01,SRQ? => 01000000
        SRQ? => 00000000
        MASK, 00010000
        POWER, OFF
        SRQ? => 00010000
        SRQ, RESET
        SRQ? => 00000000
        KEYPROTECT, ON => NA:CHB NOT READY
        """);
  }

  @Test
  void timersStartAndStopTheChamber() {
    bench.play(
        """
        DATE, 12.3/3.SAT
        TIME, 09:00:00
        TIMER LIST?, 1 => NA:DATA NOT READY
        TIMER, ON, 1 => NA:DATA NOT READY
        TIMER WRITE, NO1, MODE1, 12.03/04, 10:00, CONSTANT
        TIMER WRITE, NO2, MODE2, SAT, 10:00, OFF
        TIMER WRITE, NO2, MODE3, 0:00, CONSTANT => NA:PARA_ERR
        TIMER USE? => 2, 1, 2
        TIMER LIST?, 1 => 1, MODE1, 12.03/04, 10:00, CONSTANT
        TIMER LIST?, 2 => 2, MODE2, SAT, 10:00, OFF
        TIMER, ON, 1
        TIMER, ON, 2
        TIMER ON? => 2, 1, 2
        TIMER, ON, 1 => NA:CHB NOT READY
        TIMER WRITE, NO2, MODE3, 0:00, OFF => NA:CHB NOT READY
        TIME, 18:00:00 => NA:CHB NOT READY
        +60
        MODE? => OFF
        +1440
        MODE? => CONSTANT
        TIMER ON? => 1, 2
        TIMER, OFF, 2
        TIMER ERASE, NO1
        TIMER ERASE, NO1 => NA:DATA NOT READY
        TIMER WRITE, NO0, 10:00, STANDBY
        TIMER LIST?, 0 => STANDBY, 10:00
        TIMER, ON, 0
        +599
        MODE? => CONSTANT
        +1
        MODE? => STANDBY
        """);
  }

  @Test
  void specimenControlAnswersAsTheManualsExamples() {
    var ptc =
        new Bench(
            ChamberOptions.defaults().withSpecimen(ChamberOptions.Specimen.MONITOR_AND_CONTROL));
    ptc.store(1, "STEP1, TEMP23.0, HUMI50, TIME1:00")
        .play(
            """
        SYSTEM SET?, PTS => MON
        SYSTEM SET?, PTC => ON
        SYSTEM SET?, PTCOPT => MC
        PTC, 150.0, -40.0, 1.5, 36.0, 2.0, 0.0, 0.0
        PTC? => 150.0, -40.0, 1.5, 36.0, 2.0, 0.0, 0.0
        TEMP PTC, PTCON, DEVP10.0, DEVN-10.0
        TEMP PTC, PTCON, DEVP50.1, DEVN-10.0 => NA:DATA OUT OF RANGE
        CONSTANT SET?,PTC => ON, 10.0, -10.0
        SET PTC? => OFF, OFF, OFF
        MODE, CONSTANT
        SET PTC? => ON, 10.0, -10.0
        MON PTC? => 23.0, 23.0, 50, CONSTANT, 0
        PRGM DATA PTC?, RAM:1 => 1, <PGM-1>, COUNT, A(0. 0. 0), B(0. 0. 0), END(OFF)
        TEMP,S60.0
        +15
        """);
    assertThat(ptc.chamber.temperature())
        .isGreaterThan(60)
        .isGreaterThan(ptc.chamber.specimenTemperature());
    assertThat(ptc.ask("PRGM DATA PTC?, RAM:1, STEP1"))
        .contains("RAMP OFF, PTC OFF, HUMI50")
        .endsWith("PAUSE OFF, DEVP20.0, DEVN -20.0");
    bench.play("SYSTEM SET?, PTCOPT => OFF");
  }
}
