package io.instrua.bench;

import com.sun.management.OperatingSystemMXBean;
import io.instrua.history.Archive;
import io.instrua.history.Cursor;
import io.instrua.history.History;
import io.instrua.history.Recorder;
import io.instrua.history.Span;
import io.instrua.model.Sample;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Feeds 1,000 points in real time, a little above the target rate, with random Doubles, which take
 * the most room of any number. The argument is the number of seconds; 60 by default.
 */
public final class HistoryWriteBenchmark {
  private static final int POINTS = 1000;
  private static final int ROUNDS_PER_SECOND = 55;

  private HistoryWriteBenchmark() {}

  public static void main(String[] args) throws Exception {
    int rounds = Scratch.argument(args, 60) * ROUNDS_PER_SECOND;
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    try (var bench = new Scratch()) {
      History history = Scratch.startHistory(bench.folder);
      history.flush(Duration.ofMinutes(1));
      List<Recorder> recorders =
          IntStream.range(0, POINTS).mapToObj(i -> history.recorder("Bench.P" + i, 0)).toList();
      var random = new SplittableRandom(1);
      long cpuAtStart = system.getProcessCpuTime();
      long start = System.nanoTime();
      for (int round = 0; round < rounds; round++) {
        LockSupport.parkNanos(
            start + round * 1_000_000_000L / ROUNDS_PER_SECOND - System.nanoTime());
        recorders.forEach(point -> point.record(Sample.good(random.nextDouble(), Instant.now())));
      }
      history.flush(Duration.ofMinutes(1));
      double nanos = System.nanoTime() - start;
      double cpu = (system.getProcessCpuTime() - cpuAtStart) / nanos;
      history.close();

      long stored = countGood(bench.folder);
      long lost = (long) rounds * POINTS - stored;
      double rate = stored / nanos * 1e9;
      double bytes = Files.size(bench.folder.resolve(History.FILE_NAME)) / (double) stored;
      bench.report(
          "50,000 samples/s over 1,000 points",
          rate >= 50_000 && lost == 0,
          "%,.0f samples/s, %d lost, %.0f%% of a core for the whole process",
          rate,
          lost,
          cpu * 100);
      bench.report("32 bytes a sample", bytes <= 32, "%.1f bytes", bytes);
    }
  }

  private static long countGood(Path folder) {
    long count = 0;
    try (Archive archive = Archive.open(folder)) {
      for (String point : archive.points()) {
        Cursor<Sample<?>> samples = archive.series(point, null).raw(Span.ALL);
        for (Sample<?> sample = samples.next(); sample != null; sample = samples.next()) {
          count += sample.status().isGood() ? 1 : 0;
        }
      }
    }
    return count;
  }
}
