package io.instrua.bench;

import io.instrua.campaign.Campaign;
import io.instrua.campaign.Finding;
import io.instrua.campaign.Setup;
import io.instrua.campaign.Tally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The fault campaign. Its arguments are one of:
 *
 * <ul>
 *   <li>{@code [ROUNDS [SETUP...]]}: in memory, with the seeds 1 to ROUNDS (30) for each set-up
 *   <li>{@code real [FAULTS]}: in real time, with FAULTS (15) for each set-up
 *   <li>{@code trace SETUP SEED}: one round in memory again, with its traffic
 * </ul>
 */
public final class CampaignBenchmark {
  private static final int FAULTS_PER_ROUND = 25;
  private static final String ROW = "%-20s %6s %9s %8s %6s %7s %7s %7s %8s %7s %7s %5s%n";

  private CampaignBenchmark() {}

  public static void main(String[] args) throws IOException {
    try (var bench = new Scratch()) {
      String mode = args.length > 0 ? args[0] : "30";
      var campaign = new Campaign(bench.folder, mode.equals("trace") ? System.out::println : null);
      Map<Setup, Tally> tallies = new EnumMap<>(Setup.class);
      switch (mode) {
        case "trace" -> {
          Setup setup = Setup.valueOf(args[1]);
          tallies.put(setup, campaign.inMemory(setup, Long.parseLong(args[2]), FAULTS_PER_ROUND));
        }
        case "real" -> {
          int faults = args.length > 1 ? Integer.parseInt(args[1]) : 15;
          tallies.putAll(campaign.inRealTime(List.of(Setup.values()), 1, faults));
        }
        default -> {
          List<Setup> named = Arrays.stream(args).skip(1).map(Setup::valueOf).toList();
          for (Setup setup : named.isEmpty() ? List.of(Setup.values()) : named) {
            for (int seed = 1; seed <= Integer.parseInt(mode); seed++) {
              tallies.merge(setup, campaign.inMemory(setup, seed, FAULTS_PER_ROUND), Tally::add);
            }
          }
        }
      }
      report(bench, tallies);
    }
  }

  private static void report(Scratch bench, Map<Setup, Tally> tallies) {
    Tally all = tallies.values().stream().reduce(new Tally(), Tally::add);
    all.findings().forEach(System.out::println);
    System.out.printf(
        ROW,
        (Object[])
            "set-up faults values commands good flipped delayed stale recovery all slow false"
                .split(" "));
    tallies.forEach((setup, tally) -> printRow(setup.name(), tally));
    printRow("all", all);
    System.out.println(all.troubles());
    for (Finding.Kind kind : Finding.Kind.values()) {
      long found = count(all, kind);
      bench.report("no " + kind.words(), found == 0, "%d", found);
    }
  }

  private static void printRow(String name, Tally tally) {
    List<Object> cells = new ArrayList<>(List.of(name));
    for (Tally.Count what : Tally.Count.values()) {
      cells.add(tally.count(what));
    }
    for (Tally.Span what : Tally.Span.values()) {
      cells.add(String.format(Locale.ROOT, "%.1f s", tally.longest(what).toMillis() / 1000.0));
    }
    long slow = count(tally, Finding.Kind.SLOW_RECOVERY);
    cells.addAll(List.of(slow, tally.findings().size() - slow));
    System.out.printf(ROW, cells.toArray());
  }

  private static long count(Tally tally, Finding.Kind kind) {
    return tally.findings().stream().filter(finding -> finding.kind() == kind).count();
  }
}
