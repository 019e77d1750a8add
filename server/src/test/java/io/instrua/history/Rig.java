package io.instrua.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Sample;
import io.instrua.model.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A real history on clocks that the test moves. Times are seconds after {@link #START}. */
final class Rig implements AutoCloseable {
  static final Instant START = Instant.parse("2026-03-01T08:00:00Z");

  final Path folder;
  History history;
  Retention retention = Retention.DEFAULT;
  Store.Opener opener = Database::forWriting;

  private final Map<String, Recorder> recorders = new HashMap<>();
  private volatile long nanos;
  private volatile long offset;

  Rig(Path folder) {
    this.folder = folder;
  }

  static Instant time(double seconds) {
    return START.plusNanos(Math.round(seconds * 1e9));
  }

  static Span span(double start, double end) {
    return new Span(time(start), time(end));
  }

  /** Such as {@code 10=25.5}, or {@code 20=Bad_Shutdown}. */
  static String text(Sample<?> sample) {
    long second = Duration.between(START, sample.time()).toSeconds();
    if (sample.status().isBad()) {
      return second + "=" + sample.status().label();
    }
    return second + "=" + sample.value() + (sample.status().isGood() ? "" : "?");
  }

  static List<String> texts(Cursor<Sample<?>> samples) {
    return samples.map(Rig::text).take(Integer.MAX_VALUE);
  }

  Rig start() {
    recorders.clear();
    history = new History(folder, retention, this::now, () -> nanos, file -> opener.open(file));
    return flush();
  }

  Instant now() {
    return START.plusNanos(nanos + offset);
  }

  /** Lets time pass until the system clock shows this second. */
  Rig at(double second) {
    nanos = Math.round(second * 1e9) - offset;
    return this;
  }

  Rig setClock(long second) {
    flush();
    offset = second * 1_000_000_000L - nanos;
    return flush();
  }

  Rig put(Object value) {
    return put("A.X", value);
  }

  Rig put(String point, Object value) {
    return put(point, value, Status.GOOD);
  }

  Rig put(String point, Object value, Status status) {
    recorders
        .computeIfAbsent(point, name -> history.recorder(name, 0))
        .record(new Sample<>(value, status, now()));
    return this;
  }

  Rig flush() {
    assertThat(history.flush(Duration.ofSeconds(60))).isTrue();
    return this;
  }

  Series series() {
    return series("A.X");
  }

  Series series(String point) {
    return flush().history.archive().series(point, null);
  }

  List<String> all() {
    return texts(series().raw(Span.ALL));
  }

  String valueAt(double second) {
    return text(series().at(time(second)).sample());
  }

  /** The files as a kill would leave them now, under a rig whose clock goes on from here. */
  Rig killedInto(Path other) throws IOException {
    flush();
    Files.createDirectories(other);
    try (var database = Database.forReading(folder.resolve(History.FILE_NAME))) {
      database.update("VACUUM INTO ?", other.resolve(History.FILE_NAME).toString());
    } catch (SQLException e) {
      throw new IOException(e);
    }
    var rig = new Rig(other);
    rig.nanos = nanos + offset;
    return rig;
  }

  @Override
  public void close() throws InterruptedException {
    if (history != null) {
      history.close();
      history.awaitStop();
    }
  }
}
