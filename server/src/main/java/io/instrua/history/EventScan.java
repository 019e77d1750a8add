package io.instrua.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Events from a time on, forwards or backwards; those of one time in the order of arrival. */
final class EventScan implements Cursor<StoredEvent> {
  /** The columns that {@link #read} expects, and then the row's id. */
  static final String SELECT =
      "SELECT uuid, time, instrument, type, severity, message, crc, details, id FROM event";

  private static final int ROWS_AT_ONCE = 200;

  private record Row(StoredEvent event, long id) {}

  private final Readers readers;
  private final int generation;
  private final String instrument;
  private final String sql;
  private final Deque<Row> rows = new ArrayDeque<>();
  private long time;
  private long id;
  private boolean isExhausted;

  EventScan(Readers readers, @Nullable String instrument, long from, boolean forwards) {
    this.readers = readers;
    this.generation = readers.generation();
    this.instrument = instrument == null ? "" : instrument;
    this.time = from;
    this.id = forwards ? 0 : Long.MAX_VALUE;
    this.sql =
        SELECT
            + (instrument == null ? " WHERE ?1 = ''" : " WHERE instrument = ?1")
            + (forwards
                ? " AND time >= ?2 AND (time > ?2 OR id > ?3) ORDER BY time, id"
                : " AND time <= ?2 AND (time < ?2 OR id < ?3) ORDER BY time DESC, id DESC")
            + " LIMIT "
            + ROWS_AT_ONCE;
  }

  static StoredEvent read(ResultSet row) throws SQLException {
    byte[] details = Chunk.blob(row, 8);
    return new StoredEvent(
        uuid(row.getString(1)),
        Ticks.toInstant(row.getLong(2)),
        row.getString(3),
        row.getString(4),
        row.getInt(5),
        row.getString(6),
        row.getInt(7) == Chunk.checksum(details) ? Decoder.details(details) : Map.of());
  }

  private static UUID uuid(String text) {
    try {
      return UUID.fromString(text);
    } catch (IllegalArgumentException damaged) {
      return new UUID(0, 0);
    }
  }

  @Override
  public @Nullable StoredEvent next() {
    if (rows.isEmpty() && !isExhausted) {
      List<Row> more =
          readers.read(
              generation,
              database ->
                  database.rows(
                      sql, row -> new Row(read(row), row.getLong(9)), instrument, time, id));
      rows.addAll(more);
      isExhausted = more.size() < ROWS_AT_ONCE;
    }
    Row row = rows.poll();
    if (row == null) {
      return null;
    }
    time = Ticks.of(row.event.time());
    id = row.id;
    return row.event;
  }
}
