package io.instrua.history;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Applies the {@link Retention}, a little at a time, so that new samples never wait long. */
final class Pruner {
  /** A clock that jumped ahead must not wipe the record before somebody can notice. */
  private static final long TIME_TO_TRUST_A_JUMP = Ticks.of(Duration.ofDays(1));

  private static final long LONGEST_PAUSE = Ticks.of(Duration.ofHours(1));
  private static final int ROWS_AT_ONCE = 2000;
  private static final int POINTS_AT_ONCE = 200;
  private static final int ROWS_BETWEEN_MEASURES = 16;

  private final Database database;
  private final Appender appender;
  private final Deque<Tail> unswept = new ArrayDeque<>();
  private boolean hasOldEvents;
  private Moment previous;
  private long trusted;
  private long doubtedSince;
  private long sweptAt;

  Pruner(Database database, Appender appender, Moment now) throws SQLException {
    this.database = database;
    this.appender = appender;
    this.previous = now;
    this.doubtedSince = now.steady();
    this.sweptAt = now.steady() - LONGEST_PAUSE;
    long stored = database.number("SELECT trusted FROM clock");
    this.trusted = stored == 0 ? now.time() : stored;
  }

  /** Moves on the time from which age is counted, and returns it. */
  long trustedTime(Moment now) {
    long expected = trusted + now.steady() - previous.steady();
    if (now.stepSince(previous) != 0) {
      doubtedSince = now.steady();
    }
    previous = now;
    boolean isBelieved =
        now.time() - expected <= Moment.SMALLEST_STEP
            || now.steady() - doubtedSince >= TIME_TO_TRUST_A_JUMP;
    trusted = isBelieved ? now.time() : expected;
    return trusted;
  }

  void prune(Retention retention, Moment now) throws SQLException {
    long age = Ticks.of(retention.age());
    long cutoff = trustedTime(now) - age;
    if (unswept.isEmpty() && now.steady() - sweptAt >= Math.min(age / 100, LONGEST_PAUSE)) {
      sweptAt = now.steady();
      unswept.addAll(appender.tails());
      hasOldEvents = true;
    }
    if (hasOldEvents || !unswept.isEmpty()) {
      database.inTransaction(() -> sweep(cutoff));
    }
    if (database.fileBytes() > retention.bytes()) {
      database.inTransaction(() -> shrink(retention.bytes()));
    }
  }

  private void sweep(long cutoff) throws SQLException {
    hasOldEvents = hasOldEvents && delete("event", "time < ?", cutoff, ROWS_AT_ONCE) > 0;
    int rows = ROWS_AT_ONCE;
    for (int i = 0; i < POINTS_AT_ONCE && rows > 0 && !unswept.isEmpty(); i++) {
      rows -= sweep(unswept.element(), cutoff, rows);
      if (rows > 0) {
        unswept.remove();
      }
    }
    appender.saveTails();
  }

  /** Keeps the sample that was in force at the cutoff, however old it is. */
  private int sweep(Tail tail, long cutoff, int most) throws SQLException {
    List<Long> lanes = Lanes.of(database, tail.point);
    long keptFrom = cutoff;
    if (tail.first() <= cutoff) {
      tail.forgetBefore(cutoff);
    } else {
      keptFrom = trimChunkInForce(tail.point, lanes, cutoff);
    }
    int deleted = 0;
    for (long lane : lanes) {
      String older = "point = ? AND lane = ? AND last < ? ORDER BY last";
      deleted += delete("chunk", older, tail.point, lane, keptFrom, most - deleted);
    }
    return deleted;
  }

  /** Returns the time of the sample in force at the cutoff, or the cutoff if there is none. */
  private long trimChunkInForce(long point, List<Long> lanes, long cutoff) throws SQLException {
    long keptFrom = Long.MIN_VALUE;
    for (long lane : lanes) {
      for (Chunk chunk : Lanes.backFrom(database, point, lane, cutoff, 1)) {
        Chunk rest = chunk.inForceFrom(cutoff);
        keptFrom = Math.max(keptFrom, rest.first());
        if (rest.first() != chunk.first()) {
          database.update(
              "UPDATE chunk SET first = ?1, crc = ?3, data = ?4"
                  + " WHERE point = ?5 AND lane = ?6 AND last = ?2",
              rest.and(point, lane));
        }
      }
    }
    return keptFrom == Long.MIN_VALUE ? cutoff : keptFrom;
  }

  /** Deletes in the order of arrival, which no clock can disturb. */
  private void shrink(long limit) throws SQLException {
    long target = limit - Math.min(limit / 20, 2 << 20);
    for (int rows = 0; rows < 4 * ROWS_AT_ONCE && database.usedBytes() > target; ) {
      long lastEvent =
          database.find("SELECT event FROM chunk ORDER BY id LIMIT 1").orElse(Long.MAX_VALUE);
      int deleted = delete("event", "id <= ? ORDER BY id", lastEvent, ROWS_BETWEEN_MEASURES);
      if (deleted == 0) {
        deleted = delete("chunk", "true ORDER BY id", ROWS_BETWEEN_MEASURES);
      }
      if (deleted == 0) {
        break;
      }
      rows += deleted;
    }
    long excessPages = (database.fileBytes() - limit) / database.number("PRAGMA page_size") + 1;
    database.execute("PRAGMA incremental_vacuum(" + Math.min(excessPages, ROWS_AT_ONCE) + ")");
  }

  /** The last parameter is the most rows to delete. */
  private int delete(String table, String which, Object... parameters) throws SQLException {
    String chosen = "SELECT id FROM " + table + " WHERE " + which + " LIMIT +?";
    return database.update("DELETE FROM " + table + " WHERE id IN (" + chosen + ")", parameters);
  }
}
