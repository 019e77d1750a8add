package io.instrua.history;

import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The history file, open for writing. A write that fails changes nothing and can be repeated. */
final class Store implements AutoCloseable {
  /** Only a checkpoint waits for the disk, so this is what a power cut can cost. */
  private static final long CHECKPOINT_PERIOD = 5 * Ticks.PER_SECOND;

  /** What is known of the file's content, and void after a rollback. */
  private record Loaded(Appender appender, Pruner pruner) {}

  interface Opener {
    Database open(Path file) throws SQLException;
  }

  private final Database database;
  private @Nullable Loaded loaded;
  private @Nullable Moment written;
  private long checkpointAt;

  Store(Database database) {
    this.database = database;
  }

  /**
   * @param now a moment up to which the batch is complete
   */
  void write(Intake.Batch batch, Moment now) throws SQLException {
    Loaded state = load(now);
    Moment before = written;
    forgettingOnFailure(
        () ->
            database.inTransaction(
                () -> {
                  if (before == null) {
                    state.appender.markCrash(database.number("SELECT alive FROM clock"));
                  }
                  state.appender.write(
                      batch, now.time(), before == null ? 0 : now.stepSince(before));
                  database.update(
                      "UPDATE clock SET alive = ?, trusted = ?",
                      now.time(),
                      state.pruner.trustedTime(now));
                }));
    if (before == null) {
      checkpointAt = now.steady();
    }
    written = now;
  }

  /** Applies the retention and makes what was written safe from a power cut, as each is due. */
  void maintain(Retention retention, Moment now) throws SQLException {
    Loaded state = load(now);
    forgettingOnFailure(() -> state.pruner.prune(retention, now));
    if (now.steady() - checkpointAt >= CHECKPOINT_PERIOD) {
      checkpointAt = now.steady();
      database.execute("PRAGMA wal_checkpoint(PASSIVE)");
    }
  }

  long bytes() throws SQLException {
    return database.fileBytes();
  }

  private Loaded load(Moment now) throws SQLException {
    if (loaded == null) {
      var appender = new Appender(database);
      loaded = new Loaded(appender, new Pruner(database, appender, now));
    }
    return loaded;
  }

  private void forgettingOnFailure(Database.Work work) throws SQLException {
    try {
      work.run();
    } catch (SQLException | RuntimeException e) {
      loaded = null;
      throw e;
    }
  }

  @Override
  public void close() throws SQLException {
    database.close();
  }
}
