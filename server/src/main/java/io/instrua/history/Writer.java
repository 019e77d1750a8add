package io.instrua.history;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves what is queued into the file, and gets over whatever is wrong with it. One thread only. */
final class Writer {
  private static final Logger LOG = LoggerFactory.getLogger(Writer.class);

  /** What the writer tells its owner, on the writer's thread. */
  interface Listener {
    /** Runs the renaming of a damaged file while nobody reads it. */
    Path withoutReaders(Renaming renaming) throws IOException;

    void startedAnew(String notice);
  }

  interface Renaming {
    Path run() throws IOException;
  }

  private record Pending(Intake.Batch batch, Moment drainedAt) {}

  private final Path file;
  private final Intake intake;
  private final Supplier<Moment> clock;
  private final Store.Opener opener;
  private final Listener listener;
  private @Nullable FileChannel lock;
  private @Nullable Store store;
  private @Nullable Pending pending;
  private volatile @Nullable String damage;
  private volatile @Nullable String failure;
  private final AtomicLong stored = new AtomicLong();
  private volatile long bytes;

  Writer(Path file, Intake intake, Supplier<Moment> clock, Store.Opener opener, Listener listener) {
    this.file = file;
    this.intake = intake;
    this.clock = clock;
    this.opener = opener;
    this.listener = listener;
  }

  /** For any thread. Its problem is why the last round failed. */
  Health health() {
    return new Health(failure, stored.get(), intake.dropped(), bytes);
  }

  /** For any thread: has the file set aside in the next round. */
  void reportDamage(SQLException e) {
    damage = String.valueOf(e.getMessage());
  }

  /** Writes all that is queued. What cannot be written is kept for the next round. */
  void round(Retention retention) {
    try {
      try {
        write(retention);
      } catch (SQLException e) {
        if (!Database.isDamage(e)) {
          throw e;
        }
        reportDamage(e);
        write(retention);
      }
      if (failure != null) {
        LOG.info("History is being written again");
      }
      failure = null;
    } catch (SQLException | IOException | RuntimeException e) {
      String problem = "History cannot be written to " + file + ": " + reason(e);
      if (!problem.equals(failure)) {
        LOG.error("{}", problem, e instanceof RuntimeException ? e : null);
      }
      failure = problem;
    }
  }

  private void write(Retention retention) throws SQLException, IOException {
    Store open = open();
    try {
      if (pending != null) {
        commit(open, pending);
      }
      // The clock comes first: all that happened before this moment is then in the batch.
      Moment now = clock.get();
      commit(open, new Pending(intake.drain(), now));
    } finally {
      // Also after a failure, since it may free the room that is lacking.
      open.maintain(retention, clock.get());
    }
    bytes = open.bytes();
  }

  private void commit(Store open, Pending next) throws SQLException {
    pending = next;
    open.write(next.batch, next.drainedAt);
    pending = null;
    stored.addAndGet(next.batch.size());
  }

  private Store open() throws SQLException, IOException {
    if (lock == null) {
      lock = lock(file.resolveSibling(file.getFileName() + ".lock"));
    }
    String found = damage;
    if (found != null) {
      closeStore();
      Path aside =
          listener.withoutReaders(
              () -> Database.setAside(file, Ticks.toInstant(clock.get().time())));
      damage = null;
      String notice =
          "The history file was damaged ("
              + found
              + "). It is kept as "
              + aside
              + ", and history starts anew";
      LOG.error("{}", notice);
      listener.startedAnew(notice);
    }
    if (store == null) {
      store = new Store(opener.open(file));
    }
    return store;
  }

  /** Two writers would overwrite each other's tails. */
  private static FileChannel lock(Path lockFile) throws IOException {
    Path folder = lockFile.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    FileChannel channel =
        FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean isLocked = false;
    try {
      isLocked = channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      LOG.debug("This process holds {} already", lockFile, e);
    } finally {
      if (!isLocked) {
        channel.close();
      }
    }
    if (!isLocked) {
      throw new IOException("another server uses it. Give each server its own data folder");
    }
    return channel;
  }

  private static String reason(Exception e) {
    return e instanceof SQLException || e.getClass() == IOException.class
        ? String.valueOf(e.getMessage())
        : e.toString();
  }

  void close() {
    int unwritten = intake.drain().size() + (pending == null ? 0 : pending.batch.size());
    if (failure != null && unwritten > 0) {
      LOG.error("{} samples and events could not be written, and are lost", unwritten);
    }
    closeStore();
    try {
      if (lock != null) {
        lock.close();
      }
    } catch (IOException e) {
      LOG.warn("The lock on {} was not released: {}", file, e.toString());
    }
  }

  private void closeStore() {
    try {
      if (store != null) {
        store.close();
      }
    } catch (SQLException e) {
      LOG.warn("{} did not close: {}", file, e.getMessage());
    }
    store = null;
  }
}
