package io.instrua.history;

import io.instrua.model.ValueType;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The queries. Any thread may use it. Each throws {@link HistoryException} if the file cannot be
 * read.
 */
public final class Archive implements AutoCloseable {
  public static final int MOST_LATEST_EVENTS = 1000;

  private final Readers readers;
  private final Runnable catchUp;

  Archive(Readers readers, Runnable catchUp) {
    this.readers = readers;
    this.catchUp = catchUp;
  }

  /** Reads the history in a data folder, whether or not a server is writing it. */
  public static Archive open(Path folder) {
    return new Archive(new Readers(folder.resolve(History.FILE_NAME), damage -> {}), () -> {});
  }

  /**
   * Brings the file up to date once, for several queries in a row: those of the result do not wait
   * for the writer again. The result needs no closing.
   */
  public Archive asOfNow() {
    catchUp.run();
    return new Archive(readers, () -> {});
  }

  /** The names of all points that have a record, sorted. */
  public List<String> points() {
    catchUp.run();
    return readers.read(
        database -> database.rows("SELECT name FROM point ORDER BY name", row -> row.getString(1)));
  }

  /**
   * One point's record as it is now; empty if there is none.
   *
   * @param point the instrument's name, a dot and the path
   * @param type of its values; with null, whole numbers and enumerations come as Longs
   */
  public Series series(String point, @Nullable ValueType<?> type) {
    catchUp.run();
    int generation = readers.generation();
    return readers.read(
        generation,
        database -> {
          long alive = database.number("SELECT alive FROM clock");
          long id = database.number("SELECT id FROM point WHERE name = ?", point);
          List<Long> lanes = Lanes.of(database, id);
          Series.Scanner scanner =
              (from, forwards) -> new Scan(source(generation, id, forwards), lanes, from, forwards);
          return new Series(scanner, alive, type);
        });
  }

  /**
   * @param instrument null for all
   */
  public Cursor<StoredEvent> events(@Nullable String instrument, Span span) {
    catchUp.run();
    return new EventScan(readers, instrument, span.startTicks(), span.isForwards())
        .asLongAs(event -> span.reaches(Ticks.of(event.time())));
  }

  /** The events that arrived last, newest first; at most {@link #MOST_LATEST_EVENTS}. */
  public List<StoredEvent> latestEvents(int most) {
    catchUp.run();
    int limit = Math.max(0, Math.min(most, MOST_LATEST_EVENTS));
    return readers.read(
        database ->
            database.rows(EventScan.SELECT + " ORDER BY id DESC LIMIT ?", EventScan::read, limit));
  }

  /** The last moment at which the server is known to have run. */
  public Instant recordedUntil() {
    return Ticks.toInstant(readers.read(database -> database.number("SELECT alive FROM clock")));
  }

  Readers readers() {
    return readers;
  }

  private Scan.Source source(int generation, long point, boolean forwards) {
    return (lane, from, most) ->
        readers.read(
            generation,
            database ->
                forwards
                    ? Lanes.onFrom(database, point, lane, from, most)
                    : Lanes.backFrom(database, point, lane, from, most));
  }

  @Override
  public void close() {
    readers.close();
  }
}
