package io.instrua.bench;

import io.instrua.bench.SoakServer.Usage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/**
 * Runs the server with faults on and clients coming and going, and judges whether its heap, threads
 * and file handles stay flat. The argument is the time in minutes; 30 by default. It needs Linux,
 * socat and a JDK.
 */
public final class SoakBenchmark {
  private static final int SAMPLES = 90;
  private static final Duration SHORTEST_GAP = Duration.ofSeconds(5);
  private static final long HEAP_SLACK_KB = 1024;
  private static final long COUNT_SLACK = 3;

  private SoakBenchmark() {}

  public static void main(String[] args) throws Exception {
    Duration time = Duration.ofMinutes(Scratch.argument(args, 30));
    try (var bench = new Scratch();
        var lab = new SoakLab(bench.folder);
        var server = new SoakServer(bench.folder, lab.configuration());
        var clients = new SoakClients(server.url(), server.pageUrl())) {
      List<Usage> samples = sample(server, time);
      judge(bench, "heap in KB", samples, Usage::heapKb, HEAP_SLACK_KB);
      judge(bench, "threads", samples, Usage::threads, COUNT_SLACK);
      judge(bench, "file handles", samples, Usage::handles, COUNT_SLACK);
      List<String> errors = server.errors();
      bench.report("no error in the log", errors.isEmpty(), "%d", errors.size());
      errors.stream().limit(10).forEach(System.out::println);
      bench.report("every visit is served", clients.allServed(), "%s", clients.tally());
      System.out.println("Faults: " + lab.faults());
      System.out.println("Classes that grew most, in bytes:");
      samples.get(samples.size() - 1).growthSince(samples.get(samples.size() / 4)).stream()
          .limit(8)
          .forEach(grown -> System.out.println("  " + grown));
    }
    System.exit(0);
  }

  private static List<Usage> sample(SoakServer server, Duration time) throws Exception {
    long gap = Math.max(SHORTEST_GAP.toMillis(), time.toMillis() / SAMPLES);
    long start = System.nanoTime();
    List<Usage> samples = new ArrayList<>();
    System.out.println("second  heap KB  threads  handles  resident KB");
    for (long due = gap; due <= time.toMillis(); due += gap) {
      Thread.sleep(Math.max(0, due - Duration.ofNanos(System.nanoTime() - start).toMillis()));
      Usage usage = server.usage();
      samples.add(usage);
      System.out.printf(
          Locale.ROOT,
          "%6d %8d %8d %8d %12d%n",
          due / 1000,
          usage.heapKb(),
          usage.threads(),
          usage.handles(),
          usage.residentKb());
    }
    return samples;
  }

  /** Compares the second sixth of the run with the last. The first is for warming up. */
  private static void judge(
      Scratch bench, String what, List<Usage> all, ToLongFunction<Usage> figure, long slack) {
    int sixth = all.size() / 6;
    long early = median(all.subList(sixth, 2 * sixth), figure);
    long late = median(all.subList(all.size() - sixth, all.size()), figure);
    bench.report(
        what + " rise by " + slack + " at most",
        late - early <= slack,
        "%d early, %d late, %d at most",
        early,
        late,
        all.stream().mapToLong(figure).max().orElseThrow());
  }

  private static long median(List<Usage> samples, ToLongFunction<Usage> figure) {
    return samples.stream().mapToLong(figure).sorted().toArray()[samples.size() / 2];
  }
}
