package io.instrua.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Function;

/** A disk on a fake clock. Its work takes a millisecond, and it can be full, hang or lose power. */
public final class MemoryDisk implements Disk {
  private final Map<Path, byte[]> files = new HashMap<>();
  private final Queue<Runnable> work = new ArrayDeque<>();
  private boolean full;
  private boolean hung;
  private int writes;

  public MemoryDisk(FakeClock clock) {
    clock.drive(nanos -> finishWork());
  }

  private MemoryDisk() {}

  /** What a server finds after this one was killed: work that was not done is lost. */
  public MemoryDisk afterCrash(FakeClock clock) {
    var next = new MemoryDisk();
    next.files.putAll(files);
    clock.drive(nanos -> next.finishWork());
    return next;
  }

  public void setFull(boolean isFull) {
    full = isFull;
  }

  public void setHung(boolean isHung) {
    hung = isHung;
  }

  public int writes() {
    return writes;
  }

  /** Changes the text of every file. */
  public void damage(Function<String, String> change) {
    files.replaceAll((file, bytes) -> change.apply(new String(bytes, UTF_8)).getBytes(UTF_8));
  }

  public void finishWork() {
    while (!hung && !work.isEmpty()) {
      work.remove().run();
    }
  }

  @Override
  public Optional<byte[]> read(Path file) {
    return Optional.ofNullable(files.get(file));
  }

  @Override
  public void write(Path file, byte[] content) throws IOException {
    if (full) {
      throw new IOException("No space left on device");
    }
    writes++;
    files.put(file, content);
  }

  @Override
  public void inBackground(Runnable task) {
    work.add(task);
  }
}
