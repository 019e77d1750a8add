package io.instrua.history;

import java.sql.SQLException;
import java.util.List;

/** Finds a point's chunks by the index alone, so that the size of the file plays no part. */
final class Lanes {
  // Each query reads both tables in one statement, so a tail that is just being sealed shows once.
  // The plus before a limit keeps SQLite from compiling the statement anew for each value.
  private static final String ALL =
      """
      WITH RECURSIVE found (lane) AS (
        SELECT min(lane) FROM chunk WHERE point = ?1
        UNION ALL
        SELECT (SELECT min(lane) FROM chunk WHERE point = ?1 AND lane > found.lane)
        FROM found WHERE lane IS NOT NULL)
      SELECT lane FROM found WHERE lane IS NOT NULL
      UNION SELECT lane FROM tail WHERE point = ?1 ORDER BY 1
      """;
  private static final String ON_FROM =
      """
      SELECT first, last, crc, data FROM chunk WHERE point = ?1 AND lane = ?2 AND last >= ?3
      UNION ALL
      SELECT first, last, crc, data FROM tail WHERE point = ?1 AND lane = ?2 AND last >= ?3
      ORDER BY last LIMIT +?4
      """;
  private static final String BACK_FROM =
      """
      SELECT first, last, crc, data FROM chunk WHERE point = ?1 AND lane = ?2 AND first <= ?3
        AND last <= coalesce(
          (SELECT min(last) FROM chunk WHERE point = ?1 AND lane = ?2 AND last >= ?3), ?3)
      UNION ALL
      SELECT first, last, crc, data FROM tail WHERE point = ?1 AND lane = ?2 AND first <= ?3
      ORDER BY last DESC LIMIT +?4
      """;

  private Lanes() {}

  /** Oldest first. */
  static List<Long> of(Database database, long point) throws SQLException {
    return database.rows(ALL, row -> row.getLong(1), point);
  }

  /** The first chunks with a sample at this time or later. */
  static List<Chunk> onFrom(Database database, long point, long lane, long time, int most)
      throws SQLException {
    return database.rows(ON_FROM, Chunk::read, point, lane, time, most);
  }

  /** The last chunks with a sample at this time or earlier, newest first. */
  static List<Chunk> backFrom(Database database, long point, long lane, long time, int most)
      throws SQLException {
    return database.rows(BACK_FROM, Chunk::read, point, lane, time, most);
  }
}
