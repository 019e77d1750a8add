package io.instrua.instrument.espec.program;

import static io.instrua.instrument.espec.program.Samples.program;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.instrument.espec.program.DataReplies.Detail;
import io.instrua.instrument.espec.program.DataReplies.Outline;
import io.instrua.instrument.espec.program.DataReplies.Use;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The replies are the manual's examples, and the forms that real chambers are known to send. */
class ProgramWireTest {
  private static final String OUTLINE = "5, <PGM-1>, COUNT, A(1. 3. 10), B(0. 0. 0), END(OFF)";
  private static final String STEP =
      "5, TEMP23.0, TEMP RAMP ON, HUMI50, HUMI RAMP OFF, TIME99:59, GRANTY ON, REF9, RELAY ON1.2,"
          + " PAUSE OFF";
  private static final String DETAIL = "90.0, -10.0, 100, 0, TEMPSV, 80.0, HUMISV, 50";
  private static final List<String> REPLIES =
      List.of(OUTLINE, STEP, DETAIL, "5, 1, 2, 10, 15, 17 ", "SAMPLE-1, 12. 03/04 ");

  @Test
  void readsTheListAndTheNames() {
    assertThat(DataReplies.list(REPLIES.get(3))).hasValue(List.of(1, 2, 10, 15, 17));
    assertThat(DataReplies.list("0")).hasValue(List.of());
    assertThat(DataReplies.list("25,85,100,0")).isEmpty();
    assertThat(DataReplies.use(REPLIES.get(4)))
        .hasValue(new Use("SAMPLE-1", Optional.of(LocalDate.of(2012, 3, 4))));
    assertThat(DataReplies.use(",00.00/00")).hasValue(new Use("", Optional.empty()));
  }

  @Test
  void readsOutlinesOfBothSeries() {
    assertThat(DataReplies.outline(OUTLINE))
        .hasValue(
            new Outline(5, "PGM-1", new Loop(1, 3, 10), Loop.NONE, new End(End.Action.OFF, 0)));
    assertThat(DataReplies.outline("2,<>,COUNT,A(1.2.0),B(2.2.3),END(RUN:4)"))
        .hasValue(new Outline(2, "", Loop.NONE, new Loop(2, 2, 3), new End(End.Action.PROGRAM, 4)));
    assertThat(DataReplies.outline("4,COUNT(1.3.2),END(CONSTANT)"))
        .hasValue(
            new Outline(4, "", new Loop(1, 3, 2), Loop.NONE, new End(End.Action.CONSTANT, 0)));
    assertThat(DataReplies.outline(OUTLINE.replace("PGM-1", "A, B>C")).map(Outline::name))
        .hasValue("A_ B_C");
  }

  @Test
  void readsSteps() {
    assertThat(DataReplies.step(5, STEP))
        .hasValue(
            new Step(
                OptionalInt.of(230),
                true,
                OptionalInt.of(50),
                false,
                5999,
                true,
                9,
                List.of(1, 2),
                false));
    assertThat(DataReplies.step(4, STEP)).as("another step's reply").isEmpty();
    Step dry = program("Temperature,Time\n-0.5,1:05").step(1);
    for (String humidity : List.of("", "HUMI OFF,", "HUMI OFF,HUMI RAMP OFF,", "OFF,", ",,")) {
      String reply = "1,TEMP-0.5,TEMP RAMP OFF," + humidity + "TIME1:05,GRANTY OFF,REF9";
      assertThat(DataReplies.step(1, reply)).as(reply).hasValue(dry);
    }
    assertThat(DataReplies.step(2, "2, TIME1:00").orElseThrow().temperature()).isEmpty();
  }

  @Test
  void readsStartsAndLimits() {
    assertThat(DataReplies.detail(DETAIL))
        .hasValue(
            new Detail(
                new Conditions(
                    Conditions.Start.VALUE, 800, OptionalInt.of(900), OptionalInt.of(-100)),
                new Conditions(
                    Conditions.Start.VALUE, 50, OptionalInt.of(100), OptionalInt.of(0))));
    Detail dry = DataReplies.detail("160.0,-45.0,TEMPPV").orElseThrow();
    assertThat(dry.temperature().start()).isEqualTo(Conditions.Start.MEASURED);
    assertThat(dry.humidity()).isEqualTo(Conditions.DEFAULT);
  }

  @Test
  void leavesNoFieldToBeInheritedOnTheNewSeries() {
    Program program =
        program(
            """
            Name,sample-1
            End,program 3
            Start temperature,23
            Start humidity,measured
            High temperature alarm,90
            Low humidity alarm,5
            Temperature,Humidity,Time,Humidity ramp,Refrigeration,Relays,Pause,Repeat from,Cycles
            10,100,1:00,on,off,1+2,on
            -0.5,,0:05,,,2,,1,10
            20,,100:00
            """);
    var commands = new ProgramCommands(Samples.BENCH_TOP, 2);
    assertThat(commands.content(program))
        .containsExactlyElementsOf(
            Stream.of(
                    "STEP1,TEMP10.0,TRAMPOFF,HUMI100,HRAMPON,TIME1:00,GRANTY OFF,REF0,RELAY ON1.2,PAUSE ON",
                    "STEP2,TEMP-0.5,TRAMPOFF,HUMIOFF,HRAMPOFF,TIME0:05,GRANTY OFF,REF9,RELAY ON2,RELAY OFF1,PAUSE OFF",
                    "STEP3,TEMP20.0,TRAMPOFF,HUMIOFF,TIME100:00,GRANTY OFF,REF9,RELAY OFF2,PAUSE OFF",
                    "COUNT,A(1.2.10),B(0.0.0)",
                    "NAME,SAMPLE-1",
                    "HTEMP,90.0",
                    "LHUMI,5",
                    "PRE MODE,TEMP,SV",
                    "PRE MODE,HUMI,PV",
                    "PRE TSV,23.0",
                    "END,RUN,PTN3")
                .map(data -> "PRGM DATA WRITE,PGM2," + data)
                .toList());
    assertThat(List.of(commands.use(), commands.step(1), commands.detail(), commands.erase()))
        .containsExactly(
            "PRGM USE?,RAM:2",
            "PRGM DATA?,RAM:2,STEP1",
            "PRGM DATA?,RAM:2,DETAIL",
            "PRGM ERASE,RAM:2");
  }

  @Test
  void sendsOnlyWhatAnOldOrPlainChamberHas() {
    Program program = program("End,hold\nTemperature,Time,Repeat from,Cycles\n10,1:00,1,99");
    var old = new ProgramCommands(Samples.OLD, 1);
    assertThat(old.content(program))
        .containsExactly(
            "PRGM DATA WRITE,PGM:1,STEP1,TEMP10.0,TRAMPOFF,HUMIOFF,TIME1:00,GRANTY OFF,REF9",
            "PRGM DATA WRITE,PGM:1,COUNT,(1.1.99)",
            "PRGM DATA WRITE,PGM:1,END,HOLD");
    assertThat(old.outline()).isEqualTo("PRGM DATA?,PGM:1");
    assertThat(new ProgramCommands(Samples.PLAIN, 1).content(program))
        .startsWith("PRGM DATA WRITE,PGM1,STEP1,TEMP10.0,TRAMPOFF,TIME1:00,GRANTY OFF,PAUSE OFF");
  }

  @Test
  void aComparisonAllowsOnlyWhatTheChamberMayChoose() {
    String sent = "Name,A B\nTemperature,Time,Refrigeration\n20,1:00,5";
    String stored = "Name,AB\nHigh temperature alarm,160\nTemperature,Time\n20,1:00";
    assertThat(Comparison.difference(program(sent), program(stored))).isEmpty();
    assertThat(Comparison.difference(program(sent), program(stored.replace("20,", "20.1,"))))
        .hasValue("Temperature of step 1 is '20.1', not '20'");
    assertThat(Comparison.difference(program(sent), program("End,off\n" + stored)))
        .hasValue("End is 'off', not 'standby'");
    assertThat(Comparison.difference(program(sent), program("Start humidity,5\n" + stored)))
        .hasValue("Start humidity is '5', not ''");
  }

  @Property(seed = "3", tries = 2000)
  void noTextBreaksAParserOrFitsTwo(@ForAll int which, @ForAll int where, @ForAll String noise) {
    String reply = REPLIES.get(Math.floorMod(which, REPLIES.size()));
    int at = Math.floorMod(where, reply.length());
    String damaged = reply.substring(0, at) + noise + reply.substring(at + 1);
    Stream<Optional<?>> results =
        Stream.of(
            DataReplies.list(damaged),
            DataReplies.use(damaged),
            DataReplies.outline(damaged),
            DataReplies.step(5, damaged),
            DataReplies.detail(damaged));
    assertThat(results.filter(Optional::isPresent).count()).isLessThanOrEqualTo(1);
  }
}
