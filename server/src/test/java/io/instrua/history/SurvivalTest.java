package io.instrua.history;

import static io.instrua.history.Rig.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.Values;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Downtime, steps of the clock, retention, and trouble with the disk. */
class SurvivalTest {
  private static final long DAY = 86_400;

  @TempDir Path folder;
  private Rig rig;
  private Path file;

  @BeforeEach
  void prepare() {
    rig = new Rig(folder);
    file = folder.resolve(History.FILE_NAME);
  }

  @AfterEach
  void stop() throws Exception {
    rig.close();
  }

  private void raise(String message) {
    var type = EventType.of("TestEventType", 1, "A test.");
    rig.history.record(new Event(UUID.randomUUID(), rig.now(), "A", type, 1, message, Values.NONE));
  }

  private List<String> events() {
    return rig.flush().history.archive().events(null, Span.ALL).map(StoredEvent::message).take(99);
  }

  private void fill(int from, int to) {
    for (int second = from; second < to; second++) {
      rig.at(second).put(second + 1 / 3.0);
    }
  }

  private List<Path> setAside() throws Exception {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(path -> path.toString().matches(".*history-damaged-.*\\.db")).toList();
    }
  }

  @Test
  void aStopIsAHole() throws Exception {
    rig.start().put(1.0).at(50).close();
    rig.at(80).start().put(1.0).at(90);
    assertThat(rig.all()).containsExactly("0=1.0", "50=Bad_Shutdown", "80=1.0");
    assertThat(rig.valueAt(49)).isEqualTo("49=1.0");
    assertThat(rig.valueAt(60)).isEqualTo("60=Bad_NoData");
  }

  @Test
  void afterAKillTheHoleBeginsWhereTheServerLastRan() throws Exception {
    try (Rig next = rig.start().put(1.0).at(50).killedInto(folder.resolve("next"))) {
      try (Archive stopped = Archive.open(next.folder)) {
        Series series = stopped.series("A.X", null);
        assertThat(series.at(Rig.time(50)).sample().status()).isEqualTo(Status.GOOD);
        assertThat(series.at(Rig.time(51)).sample().status()).isEqualTo(Status.BAD_NO_DATA);
      }
      next.at(80).start().put(1.0);
      assertThat(next.all()).containsExactly("0=1.0", "50=Bad_DataLost", "80=1.0");
    }
  }

  @Test
  void aClockSetBackLosesNothingAndLeavesNoOldValueInForce() {
    rig.start().put(1.0).at(60).put(2.0).at(90).put(3.0).at(100).setClock(50);
    rig.at(60).put(4.0).at(200);
    assertThat(rig.all())
        .containsExactly("0=1.0", "50=3.0", "60=2.0", "60=4.0", "90=3.0", "90=4.0");
    assertThat(rig.valueAt(200)).isEqualTo("200=4.0");
    assertThat(texts(rig.series().raw(Span.backFrom(Rig.time(60)))))
        .containsExactly("60=4.0", "60=2.0", "50=3.0", "0=1.0");
  }

  @Test
  void aRestartWithTheClockBehindDoesNotInheritTheOldHole() throws Exception {
    rig.start().put(1.0).at(100).close();
    rig.at(20).start().put(2.0).at(200);
    assertThat(rig.all()).containsExactly("0=1.0", "20=2.0", "100=Bad_Shutdown", "100=2.0");
  }

  @Test
  void samplesOfOneInstantKeepTheirOrder() {
    rig.start().put(1.0).put(2.0).put(3.0);
    assertThat(rig.all()).containsExactly("0=1.0", "0=2.0", "0=3.0");
  }

  @Test
  void aClockSetYearsAheadIsAHoleAndDeletesNothing() {
    rig.retention = new Retention(Duration.ofHours(1), 1 << 30);
    rig.start().put(1.0).at(10).put(2.0).at(20);
    raise("kept");
    long future = 3000 * DAY;
    rig.setClock(future).at(future + 100).setClock(120).at(200);
    assertThat(rig.all())
        .containsExactly("0=1.0", "10=2.0", "20=Bad_NoData", "120=2.0", future + "=2.0");
    assertThat(rig.valueAt(200)).isEqualTo("200=2.0");
    assertThat(events()).containsExactly("kept");
  }

  @Test
  void aJumpThatLastsADayIsBelieved() {
    rig.retention = new Retention(Duration.ofDays(10), 1 << 30);
    rig.start();
    raise("old");
    rig.setClock(100 * DAY).at(100.5 * DAY);
    assertThat(events()).containsExactly("old");
    rig.at(101.1 * DAY);
    assertThat(events()).isEmpty();
  }

  @Test
  void ageDeletesAllButTheValueStillInForce() {
    rig.retention = new Retention(Duration.ofSeconds(1000), 1 << 30);
    rig.start().put("A.Steady", 1.0).at(1).put("A.Steady", 2.0);
    raise("old");
    fill(1, 3000);
    raise("new");
    rig.flush().at(3200.5).flush();
    assertThat(rig.series().raw(Span.ALL).take(5000))
        .hasSize(800)
        .startsWith(Sample.good(2200 + 1 / 3.0, Rig.time(2200)));
    assertThat(texts(rig.series("A.Steady").raw(Span.ALL))).containsExactly("1=2.0");
    assertThat(events()).containsExactly("new");
  }

  @Test
  void sizeDeletesTheOldestAndShrinksTheFile() throws Exception {
    rig.start().put("A.Steady", 1.0);
    raise("old");
    fill(0, 100_000);
    rig.flush();
    raise("new");
    assertThat(rig.history.health().bytes()).isGreaterThan(1_000_000);
    rig.close();
    rig.retention = new Retention(Duration.ofDays(9), 300_000);
    rig.start();
    assertThat(rig.all()).hasSizeBetween(10_000, 25_000).last().asString().startsWith("99999=");
    assertThat(events()).containsExactly("new");
    assertThat(texts(rig.series("A.Steady").raw(Span.ALL))).startsWith("0=1.0");
    rig.close();
    assertThat(Files.size(file)).isLessThanOrEqualTo(300_000);
  }

  @Test
  void aFullDiskIsReportedAndWhatWaitedIsWrittenLater() throws Exception {
    var writing = new AtomicReference<Database>();
    rig.opener =
        path -> {
          writing.set(Database.forWriting(path));
          writing.get().execute("PRAGMA max_page_count = 20");
          return writing.get();
        };
    rig.start().put(0.5).flush();
    fill(1, 20_000);
    assertThat(rig.flush().history.health().problem()).contains("disk is full");
    assertThat(rig.all()).startsWith("0=0.5");
    writing.get().execute("PRAGMA max_page_count = 100000");
    assertThat(rig.flush().all()).hasSize(20_000);
    assertThat(rig.history.health())
        .extracting(Health::problem, Health::dropped)
        .containsExactly(null, 0L);
  }

  @Test
  void aStuckDiskStallsNobodyAndWhatIsDroppedIsCountedAndAHole() {
    var disk = new Semaphore(0);
    Store.Opener stuck =
        path -> {
          disk.acquireUninterruptibly();
          return Database.forWriting(path);
        };
    rig.history =
        new History(
            folder,
            rig.retention,
            rig::now,
            () -> Ticks.of(Duration.between(Rig.START, rig.now())) * 100,
            stuck);
    int full = Intake.MAX_SAMPLES;
    fill(0, full + 100);
    assertThat(rig.history.health().dropped()).isEqualTo(99);
    assertThat(rig.history.health().problem()).contains("is dropping");
    disk.release();
    assertThat(texts(rig.series().raw(Span.onFrom(Rig.time(full)))))
        .containsExactly(full + "=Bad_DataLost", (full + 99) + "=" + (full + 99 + 1 / 3.0));
    assertThat(rig.at(full + 120).history.health().problem()).contains("has dropped 99 ");
    assertThat(rig.at(full + 200).history.health().problem()).isNull();
  }

  @Test
  void aFileThatIsNoDatabaseIsSetAsideUnchanged() throws Exception {
    Files.writeString(file, "not a database ".repeat(100));
    rig.start().put(1.0);
    assertThat(rig.all()).containsExactly("0=1.0");
    assertThat(setAside())
        .singleElement()
        .satisfies(path -> assertThat(path).hasContent("not a database ".repeat(100)));
    assertThat(rig.history.health().problem())
        .contains("damaged", "history-damaged-20260301T080000Z.db");
  }

  @Test
  void aFileWithABrokenPageIsSetAside() throws Exception {
    rig.start();
    fill(0, 10_000);
    rig.close();
    try (var bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(20 * 4096);
      bytes.write(new byte[8192]);
    }
    rig.start().put(1.0);
    assertThat(rig.all()).containsExactly("9999=1.0");
    assertThat(setAside()).hasSize(1);
  }

  @Test
  void damageThatAQueryFindsStartsANewFileWithThePresentValues() throws Exception {
    rig.start().put("A.Steady", 7.0);
    fill(0, 10_000);
    rig.flush();
    try (Database other = Database.forWriting(file)) {
      other.execute(
          "PRAGMA writable_schema = ON; PRAGMA schema_version = 99;"
              + " UPDATE sqlite_schema SET rootpage = 2 WHERE name = 'event_by_time'");
    }
    assertThatThrownBy(
            () ->
                rig.history
                    .archive()
                    .readers()
                    .read(db -> db.rows("SELECT time FROM event ORDER BY time", row -> 1)))
        .isInstanceOf(HistoryException.class);
    assertThat(texts(rig.flush().series("A.Steady").raw(Span.ALL))).containsExactly("9999=7.0");
    assertThat(setAside()).hasSize(1);
  }

  @Test
  void aChangedByteIsAHoleAndNeverAWrongValue() throws Exception {
    rig.start().put(1.0).at(5).put(2.0).at(9).close();
    try (Database other = Database.forWriting(file)) {
      byte[] data = other.rows("SELECT data FROM tail", row -> row.getBytes(1)).get(0);
      data[2] ^= 4;
      other.update("UPDATE tail SET data = ?", (Object) data);
    }
    rig.at(20).start().put(3.0);
    assertThat(rig.all()).containsExactly("0=Bad_DataLost", "9=Bad_DataLost", "20=3.0");
  }

  @Test
  void aFileOfANewerVersionIsLeftAlone() throws Exception {
    try (Database newer = Database.forWriting(file)) {
      newer.execute("PRAGMA user_version = 2");
    }
    byte[] before = Files.readAllBytes(file);
    assertThat(rig.start().put(1.0).flush().history.health().problem())
        .contains("schema version 2");
    assertThat(file).hasBinaryContent(before);
  }

  @Test
  void aSecondServerOnTheFolderDoesNotWrite() throws Exception {
    rig.start().put(1.0);
    try (Rig second = new Rig(folder).start().put(2.0).flush()) {
      assertThat(second.history.health().problem()).contains("another server");
    }
    assertThat(rig.all()).containsExactly("0=1.0");
  }
}
