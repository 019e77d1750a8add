package io.instrua.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lines of text that outlast a restart, between a line that names their format and a checksum.
 * Saving never blocks, and saves that pile up share one write.
 */
public final class StateFile {
  /** How long anything waits for the disk. */
  public static final Duration PATIENCE = Duration.ofSeconds(3);

  private static final Logger LOG = LoggerFactory.getLogger(StateFile.class);

  /** Hears once how a save ended. Savers hear in the order in which they saved. */
  public interface Saver {
    /**
     * @param stored false if the write failed, or has taken longer than {@link #PATIENCE}
     */
    void saved(boolean stored);
  }

  private record Waiting(Saver saver, Timers.Timer timer) {}

  private final Disk disk;
  private final Timers timers;
  private final Path file;
  private final String format;
  private final List<Waiting> waiting = new ArrayList<>();
  private @Nullable List<String> unwritten;
  private boolean writing;
  private boolean closed;
  private volatile boolean failing;

  /**
   * @param format a name and a version; a file with another is not read
   */
  public StateFile(Disk disk, Timers timers, Path file, String format) {
    this.disk = disk;
    this.timers = timers;
    this.file = file;
    this.format = format;
  }

  public Path path() {
    return file;
  }

  /**
   * The saved lines; none if nothing was ever saved.
   *
   * @throws IOException if the file is there, but unreadable, damaged or of another format
   */
  public List<String> load() throws IOException {
    Optional<byte[]> content = disk.read(file);
    if (content.isEmpty()) {
      return List.of();
    }
    List<String> all = new String(content.get(), UTF_8).lines().toList();
    if (all.size() < 2 || !all.get(0).equals(format)) {
      throw new IOException("it does not begin with '" + format + "'");
    }
    List<String> lines = all.subList(1, all.size() - 1);
    if (!all.get(all.size() - 1).equals(checksum(lines))) {
      throw new IOException("its checksum is wrong");
    }
    return lines;
  }

  /** Replaces the lines. After {@link #close} nothing is stored, as a successor owns the file. */
  public void save(List<String> lines, Saver saver) {
    var told = new AtomicBoolean();
    Saver once =
        stored -> {
          if (!told.getAndSet(true)) {
            saver.saved(stored);
          }
        };
    if (!enqueue(List.copyOf(lines), once)) {
      once.saved(false);
    }
  }

  /** Waits a little for what is being saved. */
  public synchronized void close() {
    closed = true;
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try {
      while (writing && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized boolean enqueue(List<String> lines, Saver saver) {
    if (closed) {
      return false;
    }
    unwritten = lines;
    waiting.add(new Waiting(saver, timers.after(PATIENCE, () -> giveUp(saver))));
    if (!writing) {
      writing = true;
      disk.inBackground(this::drain);
    }
    return true;
  }

  private void giveUp(Saver saver) {
    synchronized (this) {
      waiting.removeIf(each -> each.saver.equals(saver));
    }
    saver.saved(false);
  }

  private void drain() {
    while (true) {
      List<String> lines;
      List<Waiting> served;
      synchronized (this) {
        lines = unwritten;
        if (lines == null) {
          writing = false;
          notifyAll();
          return;
        }
        served = List.copyOf(waiting);
        unwritten = null;
        waiting.clear();
      }
      boolean stored = write(lines);
      served.forEach(each -> tell(each, stored));
    }
  }

  private void tell(Waiting served, boolean stored) {
    served.timer.cancel();
    try {
      served.saver.saved(stored);
    } catch (RuntimeException e) {
      LOG.error("What followed the saving of {} failed", file, e);
    }
  }

  private boolean write(List<String> lines) {
    var text = new StringJoiner("\n", "", "\n").add(format);
    lines.forEach(text::add);
    try {
      disk.write(file, text.add(checksum(lines)).toString().getBytes(UTF_8));
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.error("Cannot write {}: {}. Is the disk full or read-only?", file, e.toString());
      }
      failing = true;
    }
    return !failing;
  }

  private static String checksum(List<String> lines) {
    var sum = new CRC32();
    lines.forEach(line -> sum.update((line + "\n").getBytes(UTF_8)));
    return "crc32 " + Long.toHexString(sum.getValue());
  }
}
