package io.instrua.bench.speed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The requests that four instruments get while one client watches them, and while fifty do. */
final class ManyClients {
  private static final int CLIENTS = 50;

  /** The first round of polls asks more than later ones. */
  private static final Duration SETTLING = Duration.ofSeconds(4);

  /** A multiple of the polls' periods of 1, 2 and 3 s. */
  private static final Duration TIME = Duration.ofSeconds(6);

  /** Slower polls fall in one count and not in the other. */
  private static final double TOLERANCE = 1.05;

  private ManyClients() {}

  static void measure(Run run) throws Exception {
    List<Client> clients = new ArrayList<>();
    try (var lab = new Lab(4);
        Server server = lab.start(run)) {
      clients.add(watch(server, lab));
      Thread.sleep(SETTLING.toMillis());
      double one = traffic(run, lab, clients);
      while (clients.size() < CLIENTS) {
        clients.add(watch(server, lab));
      }
      double many = traffic(run, lab, clients);
      run.target(many <= one * TOLERANCE, "no more instrument traffic from fifty than from one");
      for (Client client : clients) {
        client.close();
      }
    }
  }

  private static Client watch(Server server, Lab lab) throws Exception {
    var client = new Client(server.url(), false);
    client.subscribe(lab.tags(), 100, (item, value) -> {});
    return client;
  }

  /** Each client also reads all tags ten times a second, with a maximum age of 0. */
  private static double traffic(Run run, Lab lab, List<Client> clients) throws Exception {
    var all = Client.values(lab.tags());
    lab.resetTaps();
    long start = System.nanoTime();
    long reads = 0;
    while (System.nanoTime() - start < TIME.toNanos()) {
      for (Client client : clients) {
        client.read(all);
        reads++;
      }
      Thread.sleep(100 - (System.nanoTime() - start) / 1_000_000 % 100);
    }
    double traffic = lab.requestsPerSecond();
    run.print(
        "%2d clients, %,d reads: %.1f requests/s to the instruments",
        clients.size(), reads, traffic);
    return traffic;
  }
}
