package io.instrua.instrument.espec.program;

import static io.instrua.instrument.espec.program.Samples.program;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.instrua.config.InputException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramCsvTest {
  private static final String CLEAN =
      """
      Name,CYCLE 1
      End,standby
      Temperature,Humidity,Time,Ramp,Guaranteed soak,Repeat from,Cycles
      -40.5,off,0:30,on,off,,
      85,85,30:00,off,on,1,500
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "```csv\n" + CLEAN + "```",
        "\uFEFFsep=;\r\nName;cycle 1;;\r\n;;\r\nTEMPERATURE;HUMİDİTY;TİME;RAMP;GUARANTEED SOAK;"
            + "REPEAT FROM;CYCLES;\r\n-40,5;OFF;00:30:00;WAHR;FALSCH;;;\r\n;;\r\n"
            + "85,0;85,0;30:00:00;FALSCH;WAHR;1;500;\r\n",
        "Test plan, \"B\" sample\n\nName:\tCycle 1\nTime [h:mm]\tTemperature (°C)\tHumidity %RH\t"
            + "Ramp\tGuaranteed_soak\tRepeatFrom\tCycles\n0:30\t−40.5\t\tyes\n30:00\t85 °C\t85%\t\t1\t1\t500",
        ",Name,CYCLE 1\n,Step,Temperature（℃）,Humidity,Time,Ramp,Guaranteed soak,Repeat from,Cycles,"
            + "Notes\n,1,\"-40,5\",-,12:30:00 AM,on,,,,\"cold,\nvery\"\n,2,８５,85,３０：００,,on,1.0,500.0,7\n"
            + ",Total,,,30:30",
        "Name,CYCLE 1\nTemperature,Humidity,Time,Ramp,Guaranteed soak,Repeat from,Cycles,Why\n"
            + "°C,%,min\n# cold first\n-4.05E+01,off,30,on,,,,to start\n85,85,1800,,on,1,500",
      })
  void readsLikeTheCleanOneHoweverItWasSaved(String text) {
    assertThat(ProgramWriter.write(program(text))).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "Shift_JIS"})
  void readsAnyEncoding(String charset, @TempDir Path folder) throws IOException {
    String text = "温度サイクル試験\n" + CLEAN.replace("Temperature", "Temperature (℃)");
    Path file = Files.write(folder.resolve("p.csv"), text.getBytes(Charset.forName(charset)));
    assertThat(ProgramFile.check(file).csv()).isEqualTo(CLEAN);
    assertThat(ProgramFile.check(file).remarks())
        .containsExactly("Line 1: '温度サイクル試験' is taken for a title.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Time         | 1:30:00      | 90
          Time         | 1.30.00      | 90
          Time         | 1:30:00 PM   | 810
          Time         | 午前 1:30:00 | 90
          Time         | 1時30分      | 90
          Time         | 1h30         | 90
          Time         | 90 min       | 90
          Time         | 9999:59      | 599999
          Time (h)     | 1,5          | 90
          Time (h)     | 0.333        | 20
          Time (h)     | 1:30         | 90
          Time in min  | 90           | 90
          Time/s       | 120          | 2
          """)
  void readsTimes(String heading, String cell, int minutes) {
    assertThat(program("Temperature;" + heading + "\n20;" + cell).step(1).minutes())
        .isEqualTo(minutes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Temperature,Time~20,30                            | Line 2: column 2 (Time): '30' could be hours or minutes
          Temperature,Time~20,0.30                          | Line 2: column 2 (Time): '0.30' could be
          Temperature,Time~20,0:30:15                       | Line 2: column 2 (Time): '0:30:15' is not a whole
          Temperature,Time~20,0:90                          | Line 2: column 2 (Time): '0:90' has more than 59
          Temperature,Time~20,10000:00                      | Line 2: column 2 (Time): '10000:00' is out of range
          Temperature,Time~20,1900/1/1 6:00                 | Line 2: column 2 (Time): expected hours:minutes
          Temperature,Time (min)~20,1:30                    | Line 2: column 2 (Time): '1:30' looks like
          Temperature,Time (min)~20,1.500                   | Line 2: column 2 (Time): '1.500' can be read in two ways
          Temperature (°F),Time~68,1:00                     | Line 2: column 1 (Temperature): the heading gives the unit 'f'
          Temperature,Time~°F,h:mm~68,1:00                  | Line 3: column 1 (Temperature): the heading gives the unit 'f'
          Temperature,Time~68 °F,1:00                       | Line 2: column 1 (Temperature): expected a temperature
          Temperature,Time~~20,1:00~,1:00                   | Line 4: column 1 (Temperature): expected a temperature
          Temperature,Time~#REF!,1:00                       | Line 2: column 1 (Temperature): expected a temperature
          Temperature,Time~40-,1:00                         | Line 2: column 1 (Temperature): expected a temperature
          Temperature,Time~900,1:00                         | Line 2: column 1 (Temperature): '900' is out of range
          Time,Temperature~1:00,20,5                        | Line 2: column 3: '5' stands under no heading
          Temperature,Time,Humidity~20,1:00,0.85            | Line 2: column 3 (Humidity): '0.85' may be a fraction
          Temperature,Time,Humidty~20,1:00,                 | Line 1: column 3: 'Humidty' is not a column of a program. Did you mean 'Humidity'?
          Temperature,Time,Feuchte~20,1:00,50               | Line 1: column 3: 'Feuchte' is not a column
          Temperature,Time,Temp~20,1:00,30                  | Line 1: column 3 (Temperature): the header has this column twice
          Temperature,Time,Ramp~20,1:00,5                   | Line 2: column 3 (Ramp): '5' is neither on nor off
          Temperature,Time,Ramp,Guaranteed soak~20,1:00,1,1 | Line 2: column 4 (Guaranteed soak): a step cannot both
          Temperature,Time,Humidity ramp~20,1:00,on         | Line 2: column 3 (Humidity ramp): the humidity is off
          Temperature,Time,Relays~20,1:00,1.1               | Line 2: column 3 (Relays): expected time signals
          Temperature,Time,Relays~20,1:00,12                | Line 2: column 3 (Relays): there is no time signal 12
          Step,Temperature,Time~1,20,1:00~3,20,1:00         | Line 3: column 1 (Step): this is step 2
          Temperature,Time,Cycles~20,1:00,5                 | Line 2: column 3 (Cycles): a loop needs 'Repeat from' too
          Temperature,Time,Repeat from,Cycles~20,1:00,2,5   | Line 2: column 3 (Repeat from): '2' is out of range
          Temperature,Time,Repeat from,Cycles~2,1:00,1,1.000 | Line 2: column 4 (Cycles): '1.000' can be read in two ways
          Temperature,Time,Repeat from,Cycles~2,9999:59,1,120 | Line 2: the program takes 1199998 hours
          Temperature,Time,Repeat from,Cycles~1,1:00~2,1:00,1,2~3,1:00,2,2 | Line 4: column 3 (Repeat from): this loop begins inside
          Temperature,Time,Note~20,1:00,"a~30,1:00          | Line 2: a quotation mark opens
          Title~Temperature,Ramp~20,on                      | Line 2: the header has no column 'Time'
          Temperature,Time                                  | Line 1: no step follows
          20,1:00                                           | Line 1: there is no header
          End,stanby~Temperature,Time~20,1:00               | Line 1: column 2 (End): 'stanby' is no end condition. Did you mean 'standby'?
          End,off~End,hold~Temperature,Time~20,1:00         | Line 2: column 2 (End): line 1 sets this too
          Name,"A,EDIT END"~Temperature,Time~20,1:00        | Line 1: column 2 (Name): a name cannot hold ','
          Name,A@@B~Temperature,Time~20,1:00                | Line 1: column 2 (Name): a name cannot hold '@@'
          Name,SIXTEEN LETTERS!~Temperature,Time~20,1:00    | Line 1: column 2 (Name): 'SIXTEEN LETTERS!' has 16
          Start temperature,23,5~Temperature,Time~20,1:00   | Line 1: column 3 (Start temperature): '5' follows
          High temperature alarm,19~Temperature,Time~20,1:00 | Line 1: column 2 (High temperature alarm): '19' is below the 20 °C of step 1
          """)
  void refusesWithLineAndColumn(String text, String message) {
    assertThat(refusal(text, Capacity.ANY).getMessage()).startsWith(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plain | Temperature,Time~-40.1,1:00                | BAD_OUT_OF_RANGE  | Use -40 to 150 °C
          plain | Temperature,Time,Humidity~20,1:00,50       | BAD_NOT_SUPPORTED | no humidity control
          plain | Temperature,Time,Relays~20,1:00,1          | BAD_NOT_SUPPORTED | no time signals
          plain | Temperature,Time,Refrigeration~20,1:00,off | BAD_NOT_SUPPORTED | refrigeration cannot be set
          plain | End,off~Temperature,Time~20,1:00           | BAD_NOT_SUPPORTED | cannot switch its panel off
          plain | End,program 2~Temperature,Time~20,1:00     | BAD_OUT_OF_RANGE  | there is no program 2
          old   | Temperature,Time~20,1:00                   | BAD_NOT_SUPPORTED | cannot end in standby, the default
          old   | End,off~Temperature,Time,Pause~20,1:00,on  | BAD_NOT_SUPPORTED | cannot pause
          old   | End,off~Low humidity alarm,5~Temperature,Time~20,1:00 | BAD_NOT_SUPPORTED | lack this setting
          old   | End,off~Temperature,Time,Repeat from,Cycles~20,1:00,1,100 | BAD_OUT_OF_RANGE | Use 1 to 99
          old   | End,off~Temperature,Time,Repeat from,Cycles~2,1:00,1,2~3,1:00,2,2 | BAD_OUT_OF_RANGE | has 1 counter
          """)
  void refusesWhatThisChamberCannotDo(String chamber, String text, Status status, String words) {
    Refusal refusal = refusal(text, chamber.equals("old") ? Samples.OLD : Samples.PLAIN);
    assertThat(refusal.status()).isEqualTo(status);
    assertThat(refusal.getMessage()).contains(words);
    assertThat(program(text.replace('~', '\n')).steps()).isNotEmpty();
  }

  @Test
  void countsStepsAgainstTheChamber() {
    assertThat(refusal("Temperature,Time" + "~20,1:00".repeat(13), Samples.PLAIN).getMessage())
        .startsWith("Line 14: column 1 (Temperature): this is step 13, and the chamber holds 12");
  }

  @Test
  void limitsRowsAndColumnsButNotEmptyOnes() {
    assertThat(refusal("a~".repeat(100_000), Capacity.ANY).getMessage()).startsWith("Line 301: ");
    assertThat(refusal("Temperature,Time" + ",x".repeat(9999), Capacity.ANY).getMessage())
        .startsWith("Line 1: column 65: ");
    assertThat(program(CLEAN.replace("\n", ",".repeat(1024) + "\n") + ",,\n".repeat(9999)))
        .isEqualTo(program(CLEAN));
  }

  @Test
  void remarksOnWhatItChangedOrSkipped() throws ProgramException {
    String text = "Ends,hold\nEnd: hold\nTemperature,Time,Why\n24.96,1:00,warm";
    assertThat(ProgramReader.read(text, Capacity.ANY).remarks())
        .containsExactlyInAnyOrder(
            "Line 1: 'Ends' is taken for a title. For a setting, write End and its value in two cells.",
            "Line 2: 'End: hold' is taken for a title. For a setting, write End and its value in two cells.",
            "Line 3: column 3: 'Why' is taken for notes, and skipped.",
            "Line 4: column 1 (Temperature): '24.96' is rounded to 25.0.");
  }

  @Test
  void anEmptyCellIsTheDefaultAndNotTheRowAbove() {
    Program program =
        program(
            "Temperature,Time,Humidity,Ramp,Refrigeration,Relays\n20,1:00,50,on,off,2 1\n20,1:00");
    assertThat(program.step(1).relays()).containsExactly(1, 2);
    assertThat(program.step(2)).isEqualTo(program("Temperature,Time\n20,1:00").step(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+A", "-40", "@X", "1/2", "007"})
  void aNameStaysTextInASpreadsheet(String name) {
    String written = ProgramWriter.write(program(CLEAN.replace("CYCLE 1", name)));
    assertThat(written).startsWith("Name,'" + name + "\n");
    assertThat(program(written).name()).isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({
    "thermal-cycle, '5 steps, duration 1501:00'",
    "damp-heat, '6 steps, duration 1005:30'",
    "humidity-cycle, '7 steps, duration 148:00'"
  })
  void theExamplesAreInNormalForm(String name, String summary) throws IOException {
    Path path = Path.of("../config/programs", name + ".csv");
    ProgramFile file = ProgramFile.check(path);
    assertThat(file.csv()).isEqualTo(Files.readString(path));
    assertThat(file.summary()).startsWith(summary);
    assertThat(file.remarks()).isEmpty();
  }

  @Test
  void aMistakeInAFileNamesTheFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("p.csv"), "Temperature,Time\nhot,1:00\n");
    assertThatThrownBy(() -> ProgramFile.check(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ":2: column 1 (Temperature): ");
  }

  @Property(seed = "3", tries = 300)
  void whatIsWrittenReadsBackTheSame(@ForAll long seed) {
    Program program = Samples.random(seed);
    String written = ProgramWriter.write(program);
    Program again = program(written);
    assertThat(again.steps()).isEqualTo(program.steps());
    assertThat(again.loops()).isEqualTo(program.loops());
    assertThat(again.name()).isEqualTo(program.name());
    assertThat(ProgramWriter.write(again)).isEqualTo(written);
  }

  @Property(seed = "3", tries = 1000)
  void damagedTextIsReadOrRefusedWithALine(@ForAll long seed, @ForAll String noise) {
    var random = new Random(seed);
    var text = new StringBuilder(ProgramWriter.write(Samples.random(seed)));
    var pieces = List.of(noise, "\"", ",", "\n", "9999999999", "e99", "-", ":", ".", "(", "");
    for (int i = 0; i < 2; i++) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(3), pieces.get(random.nextInt(pieces.size())));
    }
    try {
      String written =
          ProgramWriter.write(ProgramReader.read(text.toString(), Capacity.ANY).program());
      assertThat(ProgramWriter.write(program(written))).isEqualTo(written);
    } catch (ProgramException e) {
      assertThat(e.getMessage()).matches("(?s)Line [1-9]\\d*: .+");
    }
  }

  private static Refusal refusal(String text, Capacity chamber) {
    return catchThrowableOfType(
            ProgramException.class, () -> ProgramReader.read(text.replace('~', '\n'), chamber))
        .refusal();
  }
}
