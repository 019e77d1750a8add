package io.instrua.bench;

import io.instrua.history.Archive;
import io.instrua.history.Cursor;
import io.instrua.history.History;
import io.instrua.history.Recorder;
import io.instrua.history.Span;
import io.instrua.model.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Kills a recording process with SIGKILL at random moments, again and again on one file. Each run
 * counts up from 0 on 100 points, so a missing sample shows. The argument is the number of kills;
 * 50 by default.
 */
public final class HistoryKillBenchmark {
  private static final int POINTS = 100;

  private HistoryKillBenchmark() {}

  public static void main(String[] args) throws Exception {
    int kills = Scratch.argument(args, 50);
    var random = new SplittableRandom(1);
    try (var bench = new Scratch()) {
      long worstMillis = 0;
      int unsound = 0;
      for (int kill = 0; kill < kills; kill++) {
        Instant killedAt = runAndKill(bench.folder, random.nextInt(2000));
        worstMillis = Math.max(worstMillis, lostMillis(bench.folder, killedAt));
        unsound += isSound(bench.folder) ? 0 : 1;
      }
      int wholeRuns = wholeRunsOfWorstPoint(bench.folder);
      bench.report(
          "a kill loses at most the last second",
          worstMillis <= 1000,
          "%d ms at worst",
          worstMillis);
      bench.report(
          kills + " kills leave a sound database",
          unsound == 0 && wholeRuns == kills,
          "%d failed integrity checks; %d runs without a gap and parted by holes",
          unsound,
          wholeRuns);
    }
  }

  private static Instant runAndKill(Path folder, int afterMillis) throws Exception {
    Process victim =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dorg.sqlite.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      if (victim.inputReader().lines().noneMatch(Victim.READY::equals)) {
        throw new IllegalStateException("The recording process did not start");
      }
      Thread.sleep(afterMillis);
      return Instant.now();
    } finally {
      victim.destroyForcibly().waitFor();
    }
  }

  private static long lostMillis(Path folder, Instant killedAt) {
    try (Archive archive = Archive.open(folder)) {
      return archive.points().stream()
          .map(point -> archive.series(point, null).lastSample(Instant.MAX).orElseThrow())
          .mapToLong(last -> Duration.between(last.time(), killedAt).toMillis())
          .max()
          .orElseThrow();
    }
  }

  private static boolean isSound(Path folder) throws SQLException, IOException {
    // Read-only, so that the next run has to recover the log itself.
    String url = "jdbc:sqlite:" + folder.resolve(History.FILE_NAME).toUri() + "?mode=ro";
    try (Connection connection = DriverManager.getConnection(url);
        ResultSet verdict = connection.createStatement().executeQuery("PRAGMA integrity_check");
        Stream<Path> files = Files.list(folder)) {
      return verdict.next()
          && verdict.getString(1).equals("ok")
          && files.noneMatch(file -> file.toString().contains("damaged"));
    }
  }

  private static int wholeRunsOfWorstPoint(Path folder) {
    try (Archive archive = Archive.open(folder)) {
      return archive.points().stream()
          .mapToInt(point -> wholeRuns(archive.series(point, null).raw(Span.ALL)))
          .min()
          .orElseThrow();
    }
  }

  /** Counts the runs up to the first sample that is out of turn. */
  private static int wholeRuns(Cursor<Sample<?>> samples) {
    int holes = 0;
    long expected = 0;
    for (Sample<?> sample = samples.next(); sample != null; sample = samples.next()) {
      if (sample.status().isBad()) {
        holes++;
        expected = 0;
      } else if (!sample.value().equals(expected++)) {
        return holes;
      }
    }
    return holes + 1;
  }

  /** Records until it is killed, or its parent is gone. */
  public static final class Victim {
    static final String READY = "recording";

    private Victim() {}

    public static void main(String[] args) {
      ProcessHandle.current().parent().orElseThrow().onExit().thenRun(() -> System.exit(1));
      History history = Scratch.startHistory(Path.of(args[0]));
      List<Recorder> recorders =
          IntStream.range(0, POINTS).mapToObj(i -> history.recorder("Bench.P" + i, 0)).toList();
      for (long count = 0; ; count++) {
        Sample<Long> sample = Sample.good(count, Instant.now());
        recorders.forEach(point -> point.record(sample));
        if (count == 0) {
          history.flush(Duration.ofMinutes(1));
          System.out.println(READY);
        }
        LockSupport.parkNanos(2_000_000);
      }
    }
  }
}
