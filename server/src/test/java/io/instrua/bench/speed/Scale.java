package io.instrua.bench.speed;

import java.time.Duration;
import java.util.List;

/** The product with 20 and with 200 instruments, history on, and a client that watches them all. */
final class Scale {
  private static final Duration SETTLING = Duration.ofSeconds(6);
  private static final Duration TIME = Duration.ofSeconds(12);
  private static final Duration COMPILING = Duration.ofSeconds(20);
  private static final int MANY = 200;

  /**
   * @param seconds from the launch until every watched value is Good
   */
  private record Cost(
      double seconds, double cpu, double megabytes, boolean pollsHold, double secondsToStop) {}

  private Scale() {}

  static void measure(Run run) throws Exception {
    Cost few = cost(run, 20);
    Cost many = cost(run, MANY);
    double time = many.seconds / few.seconds;
    double cpu = many.cpu / few.cpu;
    double memory = many.megabytes / few.megabytes;
    run.target(
        time <= 10 && cpu <= 10 && memory <= 10,
        "growth no faster than the count: start %.1f, CPU %.1f and memory %.1f times",
        time,
        cpu,
        memory);
    run.target(few.pollsHold && many.pollsHold, "every poll period holds");
    run.target(many.megabytes <= 512, "200 instruments in 512 MB");
    run.target(Math.max(few.secondsToStop, many.secondsToStop) <= 2, "SIGTERM ends it within 2 s");
  }

  private static Cost cost(Run run, int count) throws Exception {
    try (var lab = new Lab(count);
        Server server = lab.start(run)) {
      double seconds;
      double cpu;
      boolean pollsHold = true;
      try (var client = new Client(server.url(), false)) {
        lab.awaitAllGood(client);
        seconds = server.age();
        client.subscribe(lab.tags(), 100, (item, value) -> {});
        Thread.sleep(SETTLING.toMillis());
        lab.resetTaps();
        cpu = server.cpuPercentOver(TIME);
        run.print(
            "%d instruments: ready in %.1f s, all Good in %.1f s; %,.0f requests/s, %.0f%% of a core",
            count, server.secondsToReady(), seconds, lab.requestsPerSecond(), cpu);
        for (Lab.Type type : Lab.Type.values()) {
          pollsHold &= holds(run, lab, type);
        }
        if (count == MANY) {
          lookAgain(run, lab, server);
        }
      }
      double megabytes = server.peakMegabytes();
      long threads = server.threads();
      double stop = server.secondsToStop();
      run.print("    %.0f MB resident, %d threads; stopped in %.2f s", megabytes, threads, stop);
      return new Cost(seconds, cpu, megabytes, pollsHold, stop);
    }
  }

  /** Shows how much of the first figures is the JVM still compiling. The target is on those. */
  private static void lookAgain(Run run, Lab lab, Server server) throws InterruptedException {
    Thread.sleep(COMPILING.toMillis());
    lab.resetTaps();
    run.print(
        "    %d s later: %.0f%% of a core", COMPILING.toSeconds(), server.cpuPercentOver(TIME));
    for (Lab.Type type : Lab.Type.values()) {
      holds(run, lab, type);
    }
  }

  /** A period holds if no unit falls a whole poll behind, and no gap reaches two periods. */
  private static boolean holds(Run run, Lab lab, Lab.Type type) {
    List<Tap> taps =
        lab.units().stream().filter(unit -> unit.type() == type).map(Lab.Unit::tap).toList();
    double mean = taps.stream().mapToDouble(Tap::meanPeriodMillis).max().orElseThrow();
    double gap = taps.stream().mapToDouble(Tap::longestGapMillis).max().orElseThrow();
    run.print(
        "    %-16s every %4d ms: the slowest unit's mean %6.1f ms, the longest gap %4.0f ms",
        type.word, type.pollMillis, mean, gap);
    double pollsBehind = TIME.toMillis() * (1.0 / type.pollMillis - 1 / mean);
    return pollsBehind < 1 && gap < 2 * type.pollMillis;
  }
}
