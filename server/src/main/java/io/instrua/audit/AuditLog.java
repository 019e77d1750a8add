package io.instrua.audit;

import io.instrua.model.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes records from any thread without blocking, and writes them on a thread of its own. */
public final class AuditLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
  private static final long FILE_BYTES = 10 << 20;
  private static final int MAX_WAITING_CHARS = 8 << 20;

  /** For each action, so that one client's bad writes cannot hide another's refused login. */
  private static final int MAX_KINDS_OF_REFUSAL = 200;

  private static final int MAX_KINDS_OF_ROUTINE = 10_000;
  private static final Duration REPEAT_WINDOW = Duration.ofMinutes(1);

  private record Kind(
      AuditRecord.Action action, Actor actor, String target, AuditRecord.Result outcome) {}

  private record Repeats(AuditRecord last, int count) {}

  private final AuditFiles files;
  private final ScheduledExecutorService writer;
  private final Map<Kind, Repeats> refusals = new HashMap<>();
  private final Map<AuditRecord.Action, Integer> kindsOfRefusal =
      new EnumMap<>(AuditRecord.Action.class);
  private final Map<Kind, Repeats> routines = new HashMap<>();
  private volatile Consumer<AuditRecord> listener = record -> {};
  private StringBuilder waiting = new StringBuilder();
  private int lost;
  private @Nullable Repeats crowdedOut;

  /** The writer's own: lines that the disk has not taken yet. */
  private String unwritten = "";

  /**
   * @param totalBytes how much of the disk the files may take
   */
  @SuppressWarnings("FutureReturnValueIgnored") // It repeats until the log is closed.
  public AuditLog(Path data, long totalBytes, ThreadFactory threads) {
    files = new AuditFiles(data.resolve("audit"), Math.min(FILE_BYTES, totalBytes / 4), totalBytes);
    writer = Executors.newSingleThreadScheduledExecutor(threads);
    long window = REPEAT_WINDOW.toSeconds();
    writer.scheduleWithFixedDelay(this::endWindow, window, window, TimeUnit.SECONDS);
  }

  /** The listener hears each record on the thread that adds it, and must not block. */
  public void onRecord(Consumer<AuditRecord> listener) {
    this.listener = listener;
  }

  public void add(AuditRecord record) {
    String line = record.line();
    synchronized (this) {
      if (waiting.isEmpty() && !writer.isShutdown()) {
        writer.execute(this::flush);
      }
      if (waiting.length() < MAX_WAITING_CHARS) {
        waiting.append(line);
      } else {
        lost++;
      }
    }
    listener.accept(record);
  }

  /**
   * Adds a refusal that a client can provoke at will. Its repeats within a minute become one record
   * with their count, so that a flood cannot push older records off the disk.
   *
   * @return whether it was the first of its kind, and so is worth a line in the log
   */
  public boolean addRefusal(AuditRecord record) {
    var kind = new Kind(record.action(), record.actor(), record.target(), record.outcome());
    synchronized (this) {
      Repeats before = refusals.get(kind);
      if (before != null) {
        refusals.put(kind, new Repeats(record, before.count + 1));
        return false;
      }
      if (kindsOfRefusal.getOrDefault(record.action(), 0) >= MAX_KINDS_OF_REFUSAL) {
        crowdedOut = new Repeats(record, crowdedOut == null ? 1 : crowdedOut.count + 1);
        return false;
      }
      refusals.put(kind, new Repeats(record, 0));
      kindsOfRefusal.merge(record.action(), 1, Integer::sum);
    }
    add(record);
    return true;
  }

  /** Adds a write that a PLC makes many times a second. Its repeats are counted like refusals. */
  public void addRoutine(AuditRecord record) {
    var kind = new Kind(record.action(), record.actor(), record.target(), record.outcome());
    synchronized (this) {
      if (routines.computeIfPresent(kind, (k, old) -> new Repeats(record, old.count + 1)) != null) {
        return;
      }
      if (routines.size() < MAX_KINDS_OF_ROUTINE) {
        routines.put(kind, new Repeats(record, 0));
      }
    }
    add(record);
  }

  @Override
  public void close() throws IOException {
    endWindow();
    synchronized (this) {
      writer.shutdown();
    }
    try {
      if (!writer.awaitTermination(5, TimeUnit.SECONDS)) {
        LOG.error("The last records of the audit trail were not written: the disk is stalled.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    files.close();
  }

  void endWindow() {
    List<Repeats> ended;
    Repeats others;
    synchronized (this) {
      ended =
          Stream.concat(refusals.values().stream(), routines.values().stream())
              .filter(repeats -> repeats.count > 0)
              .toList();
      others = crowdedOut;
      refusals.clear();
      kindsOfRefusal.clear();
      routines.clear();
      crowdedOut = null;
      if (!writer.isShutdown()) {
        writer.execute(this::flush);
      }
    }
    ended.forEach(repeats -> add(repeats.last.repeated(repeats.count)));
    if (others != null) {
      add(loss(others.count, "Too many different refusals in a minute to record each"));
    }
  }

  private void flush() {
    boolean failedBefore = !unwritten.isEmpty();
    try {
      if (failedBefore) {
        files.append(unwritten);
        LOG.info("The audit trail is being written again.");
      }
      unwritten = takeWaiting();
      if (!unwritten.isEmpty()) {
        files.append(unwritten);
        unwritten = "";
      }
    } catch (IOException e) {
      if (!failedBefore) {
        LOG.error("Cannot write the audit trail; records wait in memory: {}", e.toString());
      }
    }
  }

  private synchronized String takeWaiting() {
    if (lost > 0) {
      waiting.append(loss(lost, "Records came faster than the disk took them").line());
      lost = 0;
    }
    String lines = waiting.toString();
    waiting = new StringBuilder();
    return lines;
  }

  private static AuditRecord loss(int count, String why) {
    return AuditRecord.of(
            AuditRecord.Action.LOST,
            Actor.SERVER,
            "",
            AuditRecord.Result.of(Status.BAD_DATA_LOST),
            why)
        .repeated(count);
  }
}
