package io.instrua.bench;

import io.instrua.history.Archive;
import io.instrua.history.History;
import io.instrua.history.Recorder;
import io.instrua.history.Span;
import io.instrua.model.Sample;
import io.instrua.model.ValueType;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Reads one point's day, a sample each second, out of a small file and a large one that both hold
 * ten points. The argument is the large file's millions of samples; 10 by default.
 */
public final class HistoryReadBenchmark {
  private static final int POINTS = 10;
  private static final int DAY = 86_400;
  private static final int WARM_UPS = 20;
  private static final int READS = 41;

  private HistoryReadBenchmark() {}

  public static void main(String[] args) throws Exception {
    int millions = Scratch.argument(args, 10);
    try (var bench = new Scratch()) {
      Path smallFolder = bench.folder.resolve("small");
      Path largeFolder = bench.folder.resolve("large");
      Span smallDay = fill(smallFolder, 1_000_000);
      Span largeDay = fill(largeFolder, millions * 1_000_000);
      double[] small = new double[READS];
      double[] large = new double[READS];
      double first;
      try (Archive smallFile = Archive.open(smallFolder);
          Archive largeFile = Archive.open(largeFolder)) {
        first = millisToRead(largeFile, largeDay, 0);
        for (int i = -WARM_UPS; i < READS; i++) {
          small[Math.max(i, 0)] = millisToRead(smallFile, smallDay, Math.floorMod(i, POINTS));
          large[Math.max(i, 0)] = millisToRead(largeFile, largeDay, Math.floorMod(i, POINTS));
        }
      }
      bench.report(
          "a day out of " + millions + " million samples within 100 ms",
          median(large) <= 100,
          "median %.1f ms for %,d samples; %.0f ms for the very first read",
          median(large),
          DAY,
          first);
      bench.report(
          "as fast as out of 1 million (within a quarter)",
          median(large) <= median(small) * 1.25,
          "%.1f ms against %.1f ms",
          median(large),
          median(small));
    }
  }

  /** Returns the day in the middle. */
  private static Span fill(Path folder, int samples) {
    int seconds = samples / POINTS;
    Instant start = Instant.now().minusSeconds(seconds);
    var random = new SplittableRandom(1);
    try (History history = Scratch.startHistory(folder)) {
      List<Recorder> recorders =
          IntStream.range(0, POINTS).mapToObj(i -> history.recorder("Bench.P" + i, 0)).toList();
      for (int second = 0; second < seconds; second++) {
        Instant time = start.plusSeconds(second);
        recorders.forEach(point -> point.record(Sample.good(random.nextDouble(), time)));
        if (second % 5000 == 0 || second == seconds - 1) {
          history.flush(Duration.ofMinutes(1));
        }
      }
    }
    Instant morning = start.plusSeconds((seconds - DAY) / 2);
    return new Span(morning, morning.plusSeconds(DAY));
  }

  private static double millisToRead(Archive archive, Span day, int point) {
    long start = System.nanoTime();
    int count = archive.series("Bench.P" + point, ValueType.DOUBLE).raw(day).take(2 * DAY).size();
    if (count != DAY) {
      throw new IllegalStateException("A day came back with " + count + " samples");
    }
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] figures) {
    return Arrays.stream(figures).sorted().toArray()[figures.length / 2];
  }
}
