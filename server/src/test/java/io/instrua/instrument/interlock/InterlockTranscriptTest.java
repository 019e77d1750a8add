package io.instrua.instrument.interlock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Transcript;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames are drawn as in the manual, which has shapes but no worked examples. */
class InterlockTranscriptTest {
  private final Transcript unit =
      new Transcript()
          .answer("R\r", "R001,800,A5A,000,FFF,\r")
          .answer("M\r", "M0000,0000,0010,0000,0000,\r")
          .answer("FM\r", "FM00000FF/1\r")
          .answer("F\r", "F1234567/3\r");
  private final MemoryNetwork network = MemoryNetwork.ofStream(unit);

  private Bench connect(String settings) {
    return Bench.of(new InterlockKind())
        .settings(settings)
        .build(new FakeClock(), network)
        .connect();
  }

  @Test
  void readsEverythingAndSetsNothing() {
    Bench bench = connect("");
    assertThat(network.sent()).containsOnly("R\r", "M\r", "FM\r", "F\r");
    assertThat(bench.value("Connector3.Value")).isEqualTo(0xA5A);
    assertThat(bench.value("Connector1.Contact01")).isEqualTo(true);
    assertThat(bench.value("Connector1.Contact02")).isEqualTo(false);
    assertThat(bench.value("Connector2.Contact12")).isEqualTo(true);
    assertThat(bench.value("Connector3.Mask")).isEqualTo(0x10);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(1_234_567L);
    assertThat(bench.value("Frequency.Exponent")).isEqualTo(3);
    assertThat(bench.value("Frequency.Mask")).isEqualTo(0xFF1L);
    assertThat(bench.status("Frequency.Hertz")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(bench.unfedPoints()).isEmpty();
    assertThat(bench.events()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"QF12000000000345", "QF12,000,000,000,345", "Qf12,000,000,000,345,"})
  void contactFrameThatBeginsWithQfIsNoFrequency(String frame) {
    Bench bench = connect("");
    unit.say(frame + "\r");
    bench.run(Duration.ofMillis(1));
    assertThat(bench.value("Connector1.Value")).isEqualTo(0xF12);
    assertThat(bench.value("Connector5.Value")).isEqualTo(0x345);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(1_234_567L);
  }

  @Test
  void framesAroundReplyApplyInOrderOfArrival() {
    Bench bench = connect("");
    var seen = new ArrayList<Object>();
    bench.cell("Connector1.Value").listen((sample, changed) -> seen.add(sample.value()));
    unit.expect("R\r", "Q002800A5A000FFF\rQF7654321/0\rR003,800,A5A,000,FFF,\rQ004800A5A000FFF\r");
    bench.runUntil(() -> seen.contains(4));
    assertThat(seen).containsExactly(1, 2, 3, 4);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(7_654_321L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "M0000,0000,8010,0000,0000, | M00000ABC801000000000 | M0000,0ABC,8010,0000,0000,",
        "M000,000,010,000,000       | M000ABC010000000      | M000,ABC,010,000,000",
        "M000000010000000           | M000,ABC,010,000,000, | M000ABC010000000"
      })
  void maskGoesBackAtTheWidthItCameIn(String before, String command, String after) {
    Bench bench = connect("");
    if (before.contains("8010")) {
      // The masks are not as last polled, so they are read until two readings agree.
      unit.expect("M\r", before + "\r");
    }
    unit.expect("M\r", before + "\r").expect(command + "\r").expect("M\r", after + "\r");
    assertThat(bench.write("Connector2.Mask", 0xABC).status()).isEqualTo(Status.GOOD);
    assertThat(bench.value("Connector2.Mask")).isEqualTo(0xABC);
    assertThat(bench.value("Connector3.Mask")).isEqualTo(0x10);
    unit.assertDone();
  }

  @Test
  void frequencyMaskIsReadBack() {
    Bench bench = connect("");
    unit.expect("FM\r", "FM00000FF/1\r").expect("FMF000000A\r").expect("FM\r", "FMF000000/A\r");
    assertThat(bench.write("Frequency.Mask", 0xF000000AL).status()).isEqualTo(Status.GOOD);
    assertThat(bench.value("Frequency.Mask")).isEqualTo(0xF000000AL);
    unit.assertDone();
  }

  @Test
  void ignoredMaskIsNotGoodEvenWhenItsCommandEchoes() {
    Bench bench = connect("");
    String unchanged = "M0000,0000,0010,0000,0000,\r";
    String command = "M00010000001000000000\r";
    unit.expect("M\r", unchanged).expect(command).expect("M\r", command, "M\r", unchanged);
    assertThat(bench.write("Connector1.Mask", 1).status()).isEqualTo(Status.BAD_DEVICE_FAILURE);
    assertThat(bench.value("Connector1.Mask")).isEqualTo(0);
  }

  @Test
  void maskOutOfRangeIsNotSent() {
    Bench bench = connect("");
    network.sent().clear();
    assertThat(bench.write("Connector1.Mask", 0x1000).status()).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(network.sent()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"positive, 1234567", "negative, 1.234567", "ignored, 1234.567"})
  void hertzFollowTheScale(String exponent, double hertz) {
    Bench bench = connect("frequency-scale: {factor: 0.001, exponent: " + exponent + "}");
    assertThat(bench.value("Frequency.Hertz")).isEqualTo(hertz);
  }

  @Test
  void counterThatShowsNoNumberIsNoLinkFault() {
    unit.answer("F\r", "FFFFFFFF/F\r");
    Bench bench = connect("");
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.BAD_DEVICE_FAILURE);
    assertThat(bench.value("Link.LastError")).isEqualTo("");
  }

  @Test
  void frequencyFramesAloneDoNotKeepContactsGood() {
    Bench bench = connect("");
    unit.answer("R\r", "QF1234568/3\r");
    bench.run(Duration.ofMillis(1500));
    assertThat(bench.status("Connector1.Contact01")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
  }

  @Test
  void settingsChangeTheAssumptions() {
    unit.answer("RF\r", "RF0000042/1\r");
    Bench bench = connect("{first-contact: highest-bit, closed-bit: 0, frequency-request: RF}");
    assertThat(bench.value("Connector1.Value")).isEqualTo(1);
    assertThat(bench.value("Connector1.Contact12")).isEqualTo(false);
    assertThat(bench.value("Connector1.Contact01")).isEqualTo(true);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(42L);
  }

  @Test
  void mistakesNameTheirLine() {
    var builder = Bench.of(new InterlockKind());
    assertThatThrownBy(() -> builder.settings("frequency-scale:\n  factor: 0").plan())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.yaml:2: factor must be above 0");
    assertThatThrownBy(() -> builder.settings("").line(Bench.UDP).plan())
        .hasMessageContaining("RS-232C only");
  }

  @Test
  void pageMapsEveryCommandToNodesAndNamesEveryKey() throws IOException {
    String page = Files.readString(Path.of("../docs/instruments/tsuji-interlock.md"));
    List<String[]> rows =
        page.substring(page.indexOf("## Commands"))
            .lines()
            .filter(line -> line.startsWith("| `"))
            .map(line -> line.split("\\|"))
            .toList();
    assertThat(rows.stream().map(row -> row[1].split("`")[1]))
        .containsExactly("Q", "R", "QF", "F", "M", "M", "FM", "FM");
    for (String[] row : rows) {
      assertThat(Pattern.compile("`(.+?)`").matcher(row[3]).results())
          .isNotEmpty()
          .allMatch(node -> InterlockModel.ALL.member(node.group(1)).isPresent());
    }
    new InterlockKind().keys().forEach(key -> assertThat(page).contains("| `" + key.name() + "`"));
  }

  @Test
  void replyFromBeforeTheSettingIsNotItsReadBack() {
    Bench bench = connect("");
    String old = "FM00000FF/1\r";
    unit.expect("FM\r", old).expect("FM00000000\r").expect("FM\r", old);
    unit.answer("FM\r", "FM0000000/0\r");
    assertThat(bench.write("Frequency.Mask", 0L).status()).isEqualTo(Status.GOOD);
  }

  @Test
  void changeThatTheOldMaskHidIsUncertainUnderTheNewOne() {
    Bench bench = connect("");
    unit.expect("M00000000000000000000\r")
        .expect("M\r", "M0000,0000,0000,0000,0000,\rQ001,800,A4A,000,FFF,\r");
    assertThat(bench.write("Connector3.Mask", 0).status()).isEqualTo(Status.GOOD);
    bench.runUntil(() -> !bench.events().isEmpty());
    assertThat(bench.events().get(0).message())
        .isEqualTo("Connector3.Contact05 opened (order uncertain)");
  }

  @Test
  void notTrippedNeedsAnAnswerFirst() {
    unit.answer("R\r");
    Bench bench =
        Bench.of(new InterlockKind())
            .settings("alarms: {Connector1.Contact01: {when: false}}")
            .build(new FakeClock(), network);
    assertThat(bench.status("FirstOut.Tripped")).isEqualTo(Status.BAD_WAITING_FOR_INITIAL_DATA);
    bench.run(Duration.ofSeconds(2));
    assertThat(bench.status("FirstOut.Tripped")).isEqualTo(Status.BAD_NO_COMMUNICATION);
  }

  @Test
  void frequencyFrameThatBreaksOffMayHaveBeenChange() {
    Bench bench = connect("frequency-request: none\npoll: 1s");
    unit.answer("FM\r", "FM0000000/0\r");
    bench.run(Duration.ofMillis(5100));
    unit.say("QF0000042/1\r");
    bench.run(Duration.ofSeconds(2));
    assertThat(bench.value("Frequency.Digits")).isEqualTo(42L);
    unit.say("QF00000");
    bench.run(Duration.ofSeconds(2));
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
  }
}
