package io.instrua.bench;

import io.instrua.bench.speed.Part;
import io.instrua.bench.speed.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Measures Instrua from outside, beside a plain Milo server and node-opcua, each in a process of
 * its own. It needs Linux. The arguments name the parts to run; all by default. The exit status is
 * 1 if a target is missed.
 */
public final class SpeedBenchmark {
  private SpeedBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    List<String> names = Arrays.stream(Part.values()).map(Part::word).toList();
    List<String> wanted = arguments.length == 0 ? names : List.of(arguments);
    if (!names.containsAll(wanted)) {
      System.err.println("The parts are: " + String.join(", ", names));
      System.exit(2);
    }
    var run = new Run();
    try (run) {
      for (String name : wanted) {
        Part.valueOf(name.toUpperCase(Locale.ROOT)).measure(run);
      }
    }
    System.exit(run.hasMissed() ? 1 : 0);
  }
}
