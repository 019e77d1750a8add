package io.instrua.runtime;

import io.instrua.config.AtomicFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** Where a {@link StateFile} is kept. Tests use one in memory that can fail, hang and crash. */
public interface Disk {
  Disk REAL =
      new Disk() {
        private static final int LARGEST_FILE = 64 << 20;

        private final Executor writers =
            Executors.newCachedThreadPool(
                task -> {
                  var thread = new Thread(task, "state files");
                  thread.setDaemon(true);
                  return thread;
                });

        @Override
        public Optional<byte[]> read(Path file) throws IOException {
          try (InputStream in = Files.newInputStream(file)) {
            return Optional.of(in.readNBytes(LARGEST_FILE));
          } catch (NoSuchFileException e) {
            return Optional.empty();
          }
        }

        @Override
        public void write(Path file, byte[] content) throws IOException {
          AtomicFile.write(file, content);
        }

        @Override
        public void inBackground(Runnable work) {
          writers.execute(work);
        }
      };

  /** Empty if there is no such file. */
  Optional<byte[]> read(Path file) throws IOException;

  /** Returns when the whole content would outlast a power cut. */
  void write(Path file, byte[] content) throws IOException;

  /** Runs work on a thread that may wait for the disk. */
  void inBackground(Runnable work);
}
