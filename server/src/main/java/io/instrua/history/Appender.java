package io.instrua.history;

import io.instrua.model.Event;
import io.instrua.model.Status;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Adds samples and events to the file, inside its caller's transaction. It remembers each point's
 * tail, so after a rollback it must be made anew.
 */
final class Appender {
  private static final String INSERT_CHUNK =
      "INSERT INTO chunk ("
          + Chunk.COLUMNS
          + ", point, lane, event)"
          + " VALUES (?, ?, ?, ?, ?, ?, (SELECT coalesce(max(id), 0) FROM event))";
  private static final String SAVE_TAIL =
      "INSERT OR REPLACE INTO tail ("
          + Chunk.COLUMNS
          + ", point, lane, overlap) VALUES (?, ?, ?, ?, ?, ?, ?)";

  private final Database database;
  private final Map<String, Tail> tails = new HashMap<>();

  Appender(Database database) throws SQLException {
    this.database = database;
    database
        .rows(
            "SELECT "
                + Chunk.COLUMNS
                + ", id, name, lane, overlap FROM tail JOIN point ON id = tail.point",
            row -> {
              var tail = new Tail(row.getLong(5), Chunk.read(row));
              tail.lane = row.getLong(7);
              tail.overlap = row.getLong(8);
              tail.isSaved = true;
              return Map.entry(row.getString(6), tail);
            })
        .forEach(named -> tails.put(named.getKey(), named.getValue()));
  }

  Collection<Tail> tails() {
    return tails.values();
  }

  /** Ends, with a hole, every point that the last run left open. */
  void markCrash(long lastAlive) throws SQLException {
    for (Tail tail : tails.values()) {
      Status status = tail.latest().status();
      if (status != Status.BAD_SHUTDOWN && status != Status.BAD_DATA_LOST) {
        long end = Math.max(lastAlive, tail.latest().time()) + 1;
        append(tail, Reading.bad(end, Status.BAD_DATA_LOST));
      }
    }
  }

  /**
   * @param step how far the system clock was set since the batch before this one
   */
  void write(Intake.Batch batch, long now, long step) throws SQLException {
    insert(batch.events());
    List<Intake.Entry> samples = batch.samples();
    if (step > 0) {
      appendAcrossSkip(samples, now - step, now);
    } else {
      append(samples);
    }
    for (Tail tail : tails.values()) {
      if (step < 0 && tail.latest().time() > now + Moment.SMALLEST_STEP) {
        append(tail, tail.latest().at(now));
      }
      passOverlaps(tail, now);
    }
    saveTails();
  }

  void saveTails() throws SQLException {
    for (Tail tail : tails.values()) {
      if (!tail.isSaved) {
        database.update(SAVE_TAIL, tail.chunk().and(tail.point, tail.lane, tail.overlap));
        tail.isSaved = true;
      }
    }
  }

  /** Nothing was measured in the time that the clock skipped, or that the machine slept. */
  private void appendAcrossSkip(List<Intake.Entry> samples, long from, long to)
      throws SQLException {
    int before = 0;
    while (before < samples.size() && samples.get(before).reading().time() <= from) {
      before++;
    }
    append(samples.subList(0, before));
    record Interrupted(Tail tail, Reading held, Reading hole) {}
    List<Interrupted> interrupted = new ArrayList<>();
    for (Tail tail : tails.values()) {
      Reading held = tail.latest();
      if (!held.status().isBad() && held.time() <= from) {
        append(tail, Reading.bad(from, Status.BAD_NO_DATA));
        interrupted.add(new Interrupted(tail, held, tail.latest()));
      }
    }
    append(samples.subList(before, samples.size()));
    for (Interrupted point : interrupted) {
      if (point.tail.latest().equals(point.hole)) {
        append(point.tail, point.held.at(to));
      }
    }
  }

  private void append(List<Intake.Entry> samples) throws SQLException {
    for (Intake.Entry entry : samples) {
      Tail tail = tails.get(entry.point());
      if (tail != null) {
        append(tail, entry.reading());
      } else {
        database.update("INSERT OR IGNORE INTO point (name) VALUES (?)", entry.point());
        long id = database.number("SELECT id FROM point WHERE name = ?", entry.point());
        tails.put(entry.point(), new Tail(id, Chunk.of(List.of(entry.reading()))));
      }
    }
  }

  private void append(Tail tail, Reading reading) throws SQLException {
    long last = tail.latest().time();
    if (reading.time() < last - Moment.SMALLEST_STEP) {
      seal(tail, reading);
      tail.lane++;
      tail.overlap = Math.min(tail.overlap, last);
    } else {
      // Within jitter, the order of arrival decides.
      Reading later = reading.time() > last ? reading : reading.at(last + 1);
      passOverlaps(tail, later.time());
      extend(tail, later);
    }
  }

  /** An older lane's last sample would seem to hold for ever, so the present one follows it. */
  private void passOverlaps(Tail tail, long now) throws SQLException {
    while (tail.overlap < now) {
      long passed = tail.overlap;
      if (passed + 1 < now && passed >= tail.latest().time()) {
        extend(tail, tail.latest().at(passed + 1));
      }
      tail.overlap =
          database
              .find(
                  "SELECT min(last) FROM (SELECT max(last) AS last FROM chunk"
                      + " WHERE point = ? AND lane < ? GROUP BY lane) WHERE last > ?",
                  tail.point,
                  tail.lane,
                  passed)
              .orElse(Tail.NO_OVERLAP);
      tail.isSaved = false;
    }
  }

  private void extend(Tail tail, Reading reading) throws SQLException {
    if (tail.isFull()) {
      seal(tail, reading);
    } else {
      tail.add(reading);
    }
  }

  private void seal(Tail tail, Reading next) throws SQLException {
    database.update(INSERT_CHUNK, tail.chunk().and(tail.point, tail.lane));
    tail.startAnew(next);
  }

  private void insert(List<Event> events) throws SQLException {
    for (Event event : events) {
      byte[] details = Encoder.details(event.details().byName());
      database.update(
          "INSERT INTO event (time, uuid, instrument, type, severity, message, crc, details)"
              + " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
          Ticks.of(event.time()),
          event.id().toString(),
          event.instrument(),
          event.type().name(),
          event.severity(),
          event.message(),
          Chunk.checksum(details),
          details);
    }
  }
}
