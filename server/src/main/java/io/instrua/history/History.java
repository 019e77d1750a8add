package io.instrua.history;

import io.instrua.model.Event;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The running history: takes samples and events from any thread without ever waiting for the disk,
 * and writes them on its own thread. The file is opened there too, so start-up does not wait.
 */
public final class History implements AutoCloseable {
  public static final String FILE_NAME = "history.db";

  private static final Logger LOG = LoggerFactory.getLogger(History.class);
  private static final String DROPPING = "History is dropping data, as the disk does not keep up";
  private static final Duration WRITE_PERIOD = Duration.ofMillis(400);
  private static final Duration TIME_TO_CATCH_UP = Duration.ofSeconds(2);
  private static final Duration TIME_TO_STOP = Duration.ofMillis(700);
  private static final Duration STALL = Duration.ofSeconds(10);

  /** How long a loss that is over still counts as a problem. */
  private static final Duration NOTICE = Duration.ofMinutes(1);

  private record Notice(String text, long nanos) {}

  private final InstantSource clock;
  private final LongSupplier nanos;
  private final Thread thread = new Thread(this::run, "history");
  private final Intake intake = new Intake(() -> LockSupport.unpark(thread));
  private final Map<String, Recorder> recorders = new ConcurrentHashMap<>();
  private final Writer writer;
  private final Archive archive;
  private final Retention retention;
  private volatile @Nullable Notice notice;
  private volatile boolean isClosed;
  private long roundsBegun;
  private long roundsEnded;
  private long roundBeganAt;
  private long droppedAtNotice;

  History(
      Path folder,
      Retention retention,
      InstantSource clock,
      LongSupplier nanos,
      Store.Opener opener) {
    Path file = folder.resolve(FILE_NAME);
    this.clock = clock;
    this.nanos = nanos;
    this.retention = retention;
    this.writer = new Writer(file, intake, () -> Moment.read(clock, nanos), opener, new Recovery());
    this.archive = new Archive(new Readers(file, writer::reportDamage), this::catchUp);
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Never fails: trouble with the file shows in {@link #health}.
   *
   * @param nanos a clock that cannot be set, to notice when the other one is
   */
  public static History start(
      Path folder, Retention retention, InstantSource clock, LongSupplier nanos) {
    return new History(folder, retention, clock, nanos, Database::forWriting);
  }

  /**
   * Begins to record a point.
   *
   * @param point the instrument's name, a dot and the path
   * @param deadband how far a number may move without being stored
   */
  public Recorder recorder(String point, double deadband) {
    var recorder = new Recorder(intake, point, deadband);
    recorders.put(point, recorder);
    return recorder;
  }

  /** Ends a point's record with a hole. */
  public void stopRecording(String point) {
    Recorder recorder = recorders.remove(point);
    if (recorder != null) {
      recorder.record(Sample.bad(Status.BAD_SHUTDOWN, clock.instant()));
    }
  }

  public void record(Event event) {
    intake.offer(event);
  }

  /** Its queries see all that was recorded before they began, unless the disk is behind. */
  public Archive archive() {
    return archive;
  }

  /** Never waits for the disk. The words of a problem stay the same for as long as it does. */
  public synchronized Health health() {
    Health health = writer.health();
    long now = nanos.getAsLong();
    if (health.dropped() > droppedAtNotice) {
      droppedAtNotice = health.dropped();
      notice = new Notice(DROPPING, now);
    }
    Notice latest = notice;
    if (latest != null && latest.text.equals(DROPPING) && now - latest.nanos > STALL.toNanos()) {
      String loss = "History has dropped " + droppedAtNotice + " samples and events since start-up";
      LOG.error("{}", loss);
      latest = new Notice(loss, now);
      notice = latest;
    }
    String problem = health.problem();
    if (problem == null && latest != null && now - latest.nanos < NOTICE.toNanos()) {
      problem = latest.text;
    }
    if (problem == null && isBusyLongerThan(STALL)) {
      problem = "History is waiting for the disk";
    }
    return new Health(problem, health.stored(), health.dropped(), health.bytes());
  }

  /** Waits until the writer has tried all that is queued, and says whether it did so in time. */
  public synchronized boolean flush(Duration patience) {
    long needed = roundsBegun + 1;
    long deadline = System.nanoTime() + patience.toNanos();
    LockSupport.unpark(thread);
    try {
      while (roundsEnded < needed && !isClosed && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        if (roundsBegun < needed) {
          LockSupport.unpark(thread);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return roundsEnded >= needed;
  }

  /** Ends every point's record and writes what is queued. */
  @Override
  public void close() {
    recorders.keySet().forEach(this::stopRecording);
    archive.close();
    isClosed = true;
    LockSupport.unpark(thread);
    try {
      thread.join(TIME_TO_STOP.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits for the writer's thread to end, however slow the disk is. */
  void awaitStop() throws InterruptedException {
    thread.join();
  }

  private void catchUp() {
    if (!isBusyLongerThan(TIME_TO_CATCH_UP) && writer.health().problem() == null) {
      flush(TIME_TO_CATCH_UP);
    }
  }

  private synchronized boolean isBusyLongerThan(Duration limit) {
    return roundsBegun > roundsEnded && System.nanoTime() - roundBeganAt > limit.toNanos();
  }

  private void run() {
    boolean isLast = false;
    while (!isLast) {
      isLast = isClosed;
      long began = System.nanoTime();
      synchronized (this) {
        roundsBegun++;
        roundBeganAt = began;
      }
      writer.round(retention);
      synchronized (this) {
        roundsEnded++;
        notifyAll();
      }
      if (!isClosed) {
        boolean hasFailed = writer.health().problem() != null;
        LockSupport.parkNanos(WRITE_PERIOD.toNanos() - (hasFailed ? 0 : System.nanoTime() - began));
      }
    }
    writer.close();
  }

  private final class Recovery implements Writer.Listener {
    @Override
    public Path withoutReaders(Writer.Renaming renaming) throws IOException {
      return archive.readers().withNoneOpen(renaming);
    }

    @Override
    public void startedAnew(String text) {
      notice = new Notice(text, nanos.getAsLong());
      Instant now = clock.instant();
      if (writer.health().stored() > 0) {
        recorders.values().forEach(recorder -> recorder.restate(Ticks.of(now)));
      }
    }
  }
}
