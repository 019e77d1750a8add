package io.instrua.bench.speed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.awaitility.Awaitility;

/** Notifications a second when 10,000 monitored items all change, and the load when none does. */
final class Throughput implements Client.Listener {
  private static final int POINTS = 10_000;
  private static final int PUBLISHING_MILLIS = 50;
  private static final int LOWEST_RATE = 50_000;
  private static final int WARM_UP_RATE = 400_000;
  private static final Duration WARM_UP = Duration.ofSeconds(3);
  private static final Duration STEP = Duration.ofMillis(1500);
  private static final Duration HOLD = Duration.ofSeconds(10);
  private static final Duration IDLE = Duration.ofSeconds(10);

  /**
   * @param delivered notifications a second, from the first change to the last notification
   * @param lost changes that did not reach the client, and those that history dropped
   */
  private record Step(long offered, double delivered, long lost) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT, "%,d/s offered, %,.0f/s delivered, %,d lost", offered, delivered, lost);
    }
  }

  private final Contender contender;
  private final Server server;
  private final Client client;
  private final double[] latest = new double[POINTS];
  private long notifications;
  private long round;
  private long unrecorded;

  private Throughput(Contender contender, Server server, Client client) throws Exception {
    this.contender = contender;
    this.server = server;
    this.client = client;
    Arrays.fill(latest, -1);
    client.subscribe(Contender.tags(POINTS), PUBLISHING_MILLIS, this);
    drain();
    feed(WARM_UP_RATE, WARM_UP);
  }

  static void measure(Run run) throws Exception {
    double node = peak(run, Contender.NODE);
    double milo = peak(run, Contender.MILO);
    try (Server server = Contender.INSTRUA.start(run, POINTS);
        Client client = Contender.INSTRUA.connect(server)) {
      var ours = new Throughput(Contender.INSTRUA, server, client);
      double peak = ours.climb(run);
      double idle = ours.idle(run);
      // A twentieth more, because the last notifications come after the last change.
      double needed = Math.max(1.3 * milo, 5 * node);
      Step held = ours.feed(Math.round(1.05 * needed), HOLD);
      run.target(peak >= 1.3 * milo, "1.3 times plain Milo: %.1f times", peak / milo);
      run.target(peak >= 5 * node, "5 times node-opcua: %.1f times", peak / node);
      run.target(
          held.lost == 0 && held.delivered >= needed,
          "none lost at that rate, for %d s: %s",
          HOLD.toSeconds(),
          held);
      run.target(idle < 3, "idle under 3%% of a core");
    }
    peak(run, Contender.ENCRYPTED);
    peak(run, Contender.WITH_HISTORY);
  }

  @Override
  public void changed(int item, double value) {
    notifications++;
    latest[item] = Math.max(latest[item], value);
  }

  private static double peak(Run run, Contender contender) throws Exception {
    try (Server server = contender.start(run, POINTS);
        Client client = contender.connect(server)) {
      var throughput = new Throughput(contender, server, client);
      double peak = throughput.climb(run);
      if (contender == Contender.NODE || contender == Contender.MILO) {
        throughput.idle(run);
      }
      return peak;
    }
  }

  /** Doubles the offered rate while that delivers more, then tries each side of the best. */
  private double climb(Run run) throws Exception {
    Comparator<Step> byDelivered = Comparator.comparingDouble(Step::delivered);
    List<Step> steps = new ArrayList<>(List.of(feed(LOWEST_RATE, STEP)));
    Step last;
    do {
      last = steps.get(steps.size() - 1);
      steps.add(feed(2 * last.offered, STEP));
    } while (steps.get(steps.size() - 1).delivered > 1.1 * last.delivered);
    long best = Collections.max(steps, byDelivered).offered;
    steps.add(feed(best * 3 / 4, STEP));
    steps.add(feed(best * 3 / 2, STEP));
    steps.sort(Comparator.comparingLong(Step::offered));
    double peak = Collections.max(steps, byDelivered).delivered;
    run.print(
        "%-24s at most %,.0f/s; none lost up to %,.0f/s; %.0f MB resident",
        contender,
        peak,
        steps.stream().takeWhile(s -> s.lost == 0).mapToDouble(Step::delivered).max().orElse(0),
        server.peakMegabytes());
    steps.forEach(step -> run.print("    %s", step));
    return peak;
  }

  private double idle(Run run) throws Exception {
    Thread.sleep(1000);
    // After the load, the JVM is still compiling.
    double settling = server.cpuPercentOver(IDLE);
    double percent = server.cpuPercentOver(IDLE);
    run.print("    idle: %.1f%% of a core, after %.1f%% while settling", percent, settling);
    return percent;
  }

  private Step feed(long rate, Duration time) throws Exception {
    long before = received();
    long firstRound = round;
    long start = System.nanoTime();
    round = server.command("feed " + rate + " " + time.toMillis());
    drain();
    double seconds = (System.nanoTime() - start) / 1e9;
    long arrived = received() - before;
    long lost = (round - firstRound) * POINTS - arrived + newlyUnrecorded();
    return new Step(rate, arrived / seconds, lost);
  }

  private long newlyUnrecorded() throws Exception {
    long before = unrecorded;
    if (contender == Contender.WITH_HISTORY) {
      // The counter is brought up to date once a second.
      Thread.sleep(1100);
      var counter = Client.values(List.of("Server.History.Dropped"));
      unrecorded = ((Number) client.read(counter)[0].value().value()).longValue();
    }
    return unrecorded - before;
  }

  /** A full queue drops its oldest value, so the last round always comes. */
  private void drain() {
    Awaitility.await("the last round")
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofMinutes(1))
        .until(this::hasLastRound);
  }

  private synchronized boolean hasLastRound() {
    return Arrays.stream(latest).allMatch(value -> value == round);
  }

  private synchronized long received() {
    return notifications;
  }
}
