package io.instrua.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;

/** One connection to the history file, and the file's schema. One thread uses it at a time. */
final class Database implements AutoCloseable {
  static final int SCHEMA_VERSION = 1;

  /** "Inst" in ASCII. */
  private static final int APPLICATION_ID = 0x496E7374;

  /** A larger file would take too long to check at start-up. */
  private static final long LARGEST_CHECKED = 32 << 20;

  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final String SCHEMA =
      """
      CREATE TABLE clock (alive INTEGER NOT NULL, trusted INTEGER NOT NULL);
      CREATE TABLE point (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
      CREATE TABLE tail (
        point INTEGER PRIMARY KEY, lane INTEGER NOT NULL, overlap INTEGER NOT NULL,
        first INTEGER NOT NULL, last INTEGER NOT NULL, crc INTEGER NOT NULL, data BLOB NOT NULL);
      CREATE TABLE chunk (
        id INTEGER PRIMARY KEY, point INTEGER NOT NULL, lane INTEGER NOT NULL,
        event INTEGER NOT NULL,
        first INTEGER NOT NULL, last INTEGER NOT NULL, crc INTEGER NOT NULL, data BLOB NOT NULL);
      CREATE INDEX chunk_by_time ON chunk (point, lane, last);
      CREATE TABLE event (
        id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, uuid TEXT NOT NULL,
        instrument TEXT NOT NULL, type TEXT NOT NULL, severity INTEGER NOT NULL,
        message TEXT NOT NULL, crc INTEGER NOT NULL, details BLOB NOT NULL);
      CREATE INDEX event_by_time ON event (time);
      CREATE INDEX event_by_instrument ON event (instrument, time);
      INSERT INTO clock VALUES (0, 0);
      """;

  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  interface Work {
    void run() throws SQLException;
  }

  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Database(Path file, SQLiteConfig config) throws SQLException {
    NativeLibrary.load();
    config.setBusyTimeout(1000);
    config.setGetGeneratedKeys(false);
    config.setTempStore(SQLiteConfig.TempStore.MEMORY);
    // As a URI, since the driver would take a '?' in a plain path for the start of options.
    this.connection = config.createConnection("jdbc:sqlite:" + file.toAbsolutePath().toUri());
  }

  static Database forReading(Path file) throws SQLException {
    var config = new SQLiteConfig();
    config.setReadOnly(true);
    config.setCacheSize(-512);
    var database = new Database(file, config);
    return database.preparedBy(database::checkVersion);
  }

  /** Makes the file if there is none. */
  static Database forWriting(Path file) throws SQLException {
    var config = new SQLiteConfig();
    config.setOpenMode(SQLiteOpenMode.CREATE);
    config.setCacheSize(-4096);
    var database = new Database(file, config);
    return database.preparedBy(database::prepareForWriting);
  }

  static boolean isDamage(SQLException e) {
    int code = e.getErrorCode() & 0xFF;
    return code == SQLiteErrorCode.SQLITE_CORRUPT.code
        || code == SQLiteErrorCode.SQLITE_NOTADB.code;
  }

  /** Renames a closed file and its log, and returns the new name. */
  static Path setAside(Path file, Instant now) throws IOException {
    String stem = "history-damaged-" + STAMP.format(now);
    Path aside = file.resolveSibling(stem + ".db");
    for (int n = 2; Files.exists(aside); n++) {
      aside = file.resolveSibling(stem + "-" + n + ".db");
    }
    for (String suffix : List.of("-wal", "-shm", "")) {
      Path part = file.resolveSibling(file.getFileName() + suffix);
      if (Files.exists(part)) {
        Files.move(part, aside.resolveSibling(aside.getFileName() + suffix));
      }
    }
    return aside;
  }

  private Database preparedBy(Work preparation) throws SQLException {
    try {
      preparation.run();
      return this;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  private void prepareForWriting() throws SQLException {
    boolean isNew = number("SELECT count(*) FROM sqlite_schema") == 0;
    if (isNew) {
      execute("PRAGMA auto_vacuum = INCREMENTAL");
    } else {
      checkVersion();
      checkStructure();
    }
    execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    execute("PRAGMA journal_size_limit = 8388608");
    if (isNew) {
      inTransaction(
          () -> {
            execute(SCHEMA);
            execute("PRAGMA application_id = " + APPLICATION_ID);
            execute("PRAGMA user_version = " + SCHEMA_VERSION);
          });
    }
  }

  private void checkVersion() throws SQLException {
    if (number("PRAGMA application_id") != APPLICATION_ID) {
      throw damage("it is not a history file");
    }
    long version = number("PRAGMA user_version");
    if (version != SCHEMA_VERSION) {
      throw new SQLException(
          "it has schema version "
              + version
              + ", and this Instrua knows version "
              + SCHEMA_VERSION
              + ". Upgrade Instrua, or move the file away");
    }
  }

  private void checkStructure() throws SQLException {
    if (fileBytes() <= LARGEST_CHECKED) {
      String verdict = rows("PRAGMA quick_check(1)", row -> row.getString(1)).get(0);
      if (!verdict.equals("ok")) {
        throw damage(verdict.replace('\n', ' '));
      }
    }
  }

  private static SQLException damage(String reason) {
    return new SQLException(reason, null, SQLiteErrorCode.SQLITE_CORRUPT.code);
  }

  long fileBytes() throws SQLException {
    return number("PRAGMA page_count") * number("PRAGMA page_size");
  }

  long usedBytes() throws SQLException {
    return fileBytes() - number("PRAGMA freelist_count") * number("PRAGMA page_size");
  }

  void inTransaction(Work work) throws SQLException {
    execute("BEGIN IMMEDIATE");
    try {
      work.run();
      execute("COMMIT");
    } catch (SQLException | RuntimeException e) {
      try {
        execute("ROLLBACK");
      } catch (SQLException alreadyRolledBack) {
        e.addSuppressed(alreadyRolledBack);
      }
      throw e;
    }
  }

  /** Runs one or more statements that take no parameters. */
  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    }
  }

  int update(String sql, Object... parameters) throws SQLException {
    try {
      return prepared(sql, parameters).executeUpdate();
    } catch (SQLException e) {
      throw forget(sql, e);
    }
  }

  <T> List<T> rows(String sql, RowReader<T> reader, Object... parameters) throws SQLException {
    List<T> rows = new ArrayList<>();
    try (ResultSet row = prepared(sql, parameters).executeQuery()) {
      while (row.next()) {
        rows.add(reader.read(row));
      }
    } catch (SQLException e) {
      throw forget(sql, e);
    }
    return rows;
  }

  /** The first column of the first row; empty if there is no row or it is NULL. */
  OptionalLong find(String sql, Object... parameters) throws SQLException {
    RowReader<OptionalLong> reader =
        row -> row.getObject(1) == null ? OptionalLong.empty() : OptionalLong.of(row.getLong(1));
    return rows(sql, reader, parameters).stream().findFirst().orElse(OptionalLong.empty());
  }

  long number(String sql, Object... parameters) throws SQLException {
    return find(sql, parameters).orElse(0);
  }

  /** Compiling a statement costs more than running it, and there are only a few dozen. */
  private PreparedStatement prepared(String sql, Object[] parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  /** The driver may have closed a statement that failed. */
  private SQLException forget(String sql, SQLException failure) {
    PreparedStatement statement = statements.remove(sql);
    try {
      if (statement != null) {
        statement.close();
      }
    } catch (SQLException again) {
      failure.addSuppressed(again);
    }
    return failure;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
