package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.history.Archive;
import io.instrua.history.History;
import io.instrua.history.Recorder;
import io.instrua.history.Retention;
import io.instrua.history.Span;
import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.runtime.Common;
import io.instrua.runtime.DeviceHealth;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryExportTest {
  private static final Instant START = Instant.parse("2026-03-01T08:00:00Z");
  private static final ZonedDateTime NOW =
      ZonedDateTime.parse("2026-03-05T12:00+09:00[Asia/Tokyo]");

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  @TempDir Path folder;
  private History history;

  /** The server's clock stands at second 100. */
  @BeforeEach
  void record() throws IOException {
    Files.writeString(
        folder.resolve("plant.yaml"),
        "instruments: {C1: {type: espec, line: {tcp: '192.0.2.1:1'}}}");
    history =
        History.start(
            folder.resolve("data"), Retention.DEFAULT, () -> START.plusSeconds(100), () -> 0);
    Recorder actual = history.recorder("C1.Temperature.Actual", 0);
    actual.record(Sample.good(-40.5, START));
    actual.record(Sample.good(0.00001, START.plusSeconds(20)));
    actual.record(Sample.bad(Status.BAD_NO_COMMUNICATION, START.plusSeconds(30)));
    history
        .recorder("C1.DeviceHealth", 0)
        .record(Sample.good(DeviceHealth.FAILURE, START.plusSeconds(10)));
    history.flush(Duration.ofMinutes(1));
  }

  @AfterEach
  void stop() {
    history.close();
  }

  private int export(String... args) {
    history.flush(Duration.ofMinutes(1));
    String[] all =
        Stream.concat(
                Stream.of("history", "export", "--config", folder.resolve("plant.yaml").toString()),
                Stream.of(args))
            .toArray(String[]::new);
    return Main.run(new PrintWriter(out), new PrintWriter(err), all);
  }

  /** Without the header, and with each time as its second. */
  private List<String> rows() {
    return out.toString()
        .lines()
        .skip(1)
        .map(row -> row.split(",", 2))
        .map(
            row -> Duration.between(START, OffsetDateTime.parse(row[0])).toSeconds() + "," + row[1])
        .toList();
  }

  @Test
  void pointsAreMergedByTimeWhileTheServerRuns() {
    assertThat(
            export("--to", "2026-03-01T08:01Z", "C1.Temperature.Actual", "ns=2;s=C1.DeviceHealth"))
        .isZero();
    assertThat(out.toString()).startsWith("Time,Point,Value,Status\n");
    assertThat(rows())
        .containsExactly(
            "0,C1.Temperature.Actual,-40.5,Good",
            "10,C1.DeviceHealth,Failure,Good",
            "20,C1.Temperature.Actual,0.00001,Good",
            "30,C1.Temperature.Actual,,Bad_NoCommunication");
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void theValueInForceOpensTheExportAndAStopEndsIt() {
    history.close();
    assertThat(export("--from", "2026-03-01 08:00:25Z", "C1")).isZero();
    assertThat(rows())
        .containsExactly(
            "25,C1.DeviceHealth,Failure,Good",
            "25,C1.Temperature.Actual,0.00001,Good",
            "30,C1.Temperature.Actual,,Bad_NoCommunication",
            "100,C1.DeviceHealth,,Bad_Shutdown",
            "100,C1.Temperature.Actual,,Bad_Shutdown");
  }

  @Test
  void aRecordThatWasCutOffEndsInAHole() {
    export("C1.DeviceHealth");
    assertThat(rows())
        .containsExactly("10,C1.DeviceHealth,Failure,Good", "100,C1.DeviceHealth,,Bad_DataLost");
  }

  @Test
  void noValueIsClaimedAfterTheEndOfTheRecord() {
    assertThat(export("--from", "-1s", "C1.DeviceHealth")).isZero();
    assertThat(rows()).isEmpty();
    assertThat(err.toString()).contains("nothing for this time");
  }

  @Test
  void aTimeThatStandsForNoneIsLeftOut() {
    var type = EventType.of("Shelved", 500, "", Field.of("Until", ValueType.DATE_TIME, ""));
    var details = new Values(Map.of("Until", Instant.EPOCH));
    history.record(new Event(UUID.randomUUID(), START, "C1", type, 500, "Door", details));
    export("--events");
    assertThat(rows()).containsExactly("0,C1,Shelved,500,Door,");
  }

  @Test
  void textCannotBecomeAFormula() {
    Recorder text = history.recorder("Gone.Text", 0);
    List.of("=1+1", " @x", "a;-b", "say \"hi\", ok")
        .forEach(value -> text.record(Sample.good(value, START)));
    history.record(
        new Event(UUID.randomUUID(), START, "C1", Common.RESTARTED, 500, "+cmd", Values.NONE));
    export("--to", "2026-03-01T08:01Z", "Gone.Text");
    assertThat(rows())
        .containsExactly(
            "0,Gone.Text,'=1+1,Good",
            "0,Gone.Text,' @x,Good",
            "0,Gone.Text,a;'-b,Good",
            "0,Gone.Text,\"say \"\"hi\"\", ok\",Good");
    out.getBuffer().setLength(0);
    export("--events");
    assertThat(rows()).containsExactly("0,C1,InstrumentRestartedEventType,500,'+cmd,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          C1.Temprature.Actual          | Did you mean 'C1.Temperature.Actual'?
          C1.SerialNumber               | C1.SerialNumber is not recorded
          --events C2                   | Did you mean 'C1'?
          --from 1.3.2026 C1            | --from '1.3.2026' is not a time
          --from -1h --to -2h C1        | --from must be earlier than --to
          --from now                    | Name a point
          """)
  void aMistakeGetsOneMessageAndNoOutput(String args, String message) {
    assertThat(export(args.split(" "))).isEqualTo(2);
    assertThat(err.toString()).contains(message).hasLineCount(1);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void aDamagedOrMissingFileIsSaidAndLeftAlone() throws IOException {
    history.close();
    Path file = folder.resolve("data").resolve(History.FILE_NAME);
    Files.writeString(file, "rubbish ".repeat(100));
    assertThat(export("C1")).isEqualTo(1);
    assertThat(file).hasContent("rubbish ".repeat(100));
    Files.delete(file);
    assertThat(export("C1")).isEqualTo(1);
    assertThat(err.toString())
        .contains("cannot be read", "There is no history yet")
        .hasLineCount(2);
    assertThat(file).doesNotExist();
  }

  @Test
  void aLongExportShowsItsProgress() throws IOException {
    Recorder recorder = history.recorder("C1.Long", 0);
    for (int i = 0; i < 5000; i++) {
      recorder.record(Sample.good(i, START.plusMillis(i)));
    }
    history.flush(Duration.ofMinutes(1));
    Clock slow =
        new Clock() {
          private Instant now = START;

          @Override
          public Instant instant() {
            now = now.plusSeconds(3);
            return now;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.ofHours(9);
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }
        };
    try (Archive archive = Archive.open(folder.resolve("data"))) {
      new HistoryCsv(new PrintWriter(out), new PrintWriter(err), slow)
          .samples(archive, List.of(new HistoryCsv.Column("C1.Long", null)), Span.ALL);
    }
    assertThat(err.toString().lines())
        .containsExactly("4,096 rows, up to 2026-03-01T17:00:04.095+09:00", "5,000 rows in all");
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-01, 2026-02-28T15:00:00Z",
    "2026-03-01 08:00, 2026-02-28T23:00:00Z",
    "2026/3/1 8:00:05.25, 2026-02-28T23:00:05.250Z",
    "2026-03-01t08:00z, 2026-03-01T08:00:00Z",
    "2026-03-01T08:00:00.000-05:00, 2026-03-01T13:00:00Z",
    "-24h, 2026-03-04T03:00:00Z",
    "-1.5min, 2026-03-05T02:58:30Z",
    "yesterday, 2026-03-03T15:00:00Z",
  })
  void timesAreReadAsPeopleTypeThem(String typed, Instant meant) {
    assertThat(TypedTime.read("--from", typed, NOW)).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "2026-02-30", "2026-03-01 25:00", "24h", "-24", "03/01/2026"})
  void otherTextIsNoTime(String typed) {
    assertThatThrownBy(() -> TypedTime.read("--to", typed, NOW)).isInstanceOf(InputException.class);
  }
}
