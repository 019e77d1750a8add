package io.instrua.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one connection that all queries share, opened at the first. Each use is a short statement, so
 * a slow client holds up neither the writer nor other clients.
 */
final class Readers {
  private static final Logger LOG = LoggerFactory.getLogger(Readers.class);

  interface Query<T> {
    T run(Database database) throws SQLException;
  }

  private final Path file;
  private final Consumer<SQLException> onDamage;
  private @Nullable Database database;
  private int generation;
  private boolean isClosed;

  Readers(Path file, Consumer<SQLException> onDamage) {
    this.file = file;
    this.onDamage = onDamage;
  }

  /** Rises when the file is replaced, which voids every id read from it. */
  synchronized int generation() {
    return generation;
  }

  synchronized <T> T read(int expectedGeneration, Query<T> query) {
    if (expectedGeneration != generation) {
      throw new HistoryException(file + " was damaged, and has been set aside.");
    }
    return read(query);
  }

  synchronized <T> T read(Query<T> query) {
    if (isClosed) {
      throw new HistoryException("History has stopped.");
    }
    boolean wasOpen = database != null;
    try {
      if (database == null) {
        if (!Files.exists(file)) {
          throw new HistoryException("There is no history yet: " + file + " does not exist.");
        }
        database = Database.forReading(file);
      }
      return query.run(database);
    } catch (SQLException e) {
      // A file that does not even open may be one that the writer is just making.
      if (Database.isDamage(e) && (wasOpen || database != null)) {
        onDamage.accept(e);
      }
      throw new HistoryException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  synchronized Path withNoneOpen(Writer.Renaming renaming) throws IOException {
    disconnect();
    generation++;
    return renaming.run();
  }

  synchronized void close() {
    isClosed = true;
    disconnect();
  }

  private void disconnect() {
    try {
      if (database != null) {
        database.close();
      }
    } catch (SQLException e) {
      LOG.warn("{} did not close: {}", file, e.getMessage());
    }
    database = null;
  }
}
