package io.instrua.bench;

import io.instrua.history.History;
import io.instrua.history.Retention;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;

/** What benchmarks share: a scratch folder, and one way to print a result. */
final class Scratch implements AutoCloseable {
  final Path folder;
  private boolean hasMissed;

  Scratch() throws IOException {
    this.folder = Files.createTempDirectory("instrua-bench");
  }

  static History startHistory(Path folder) {
    return History.start(folder, Retention.DEFAULT, Clock.systemUTC(), System::nanoTime);
  }

  static int argument(String[] args, int otherwise) {
    return args.length > 0 ? Integer.parseInt(args[0]) : otherwise;
  }

  void report(String target, boolean isMet, String format, Object... figures) {
    hasMissed |= !isMet;
    String measured = String.format(Locale.ROOT, format, figures);
    System.out.println((isMet ? "met    " : "MISSED ") + target + ": " + measured);
  }

  /** Deletes the folder, and ends the process with status 1 if a target was missed. */
  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    if (hasMissed) {
      System.exit(1);
    }
  }
}
