package io.instrua.bench.speed;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** How soon {@code demo} is ready, what it takes, and how soon it ends. Each start makes a key. */
final class Demo {
  private static final int STARTS = 3;
  private static final Duration TIME = Duration.ofSeconds(10);
  private static final List<String> TAGS =
      List.of(
          "Chamber1.Temperature.Actual",
          "Dio1.Port3.Value",
          "Interlock1.Connector1.Value",
          "Box1.AI1.Raw");

  private Demo() {}

  static void measure(Run run) throws Exception {
    run.target(slowestStart(run, "launch script", run::script) <= 3, "ready within 3 s");
    run.target(slowestStart(run, "java -jar", run::jar) <= 5, "by java -jar, within 5 s");
    try (Server server = start(run, run::script)) {
      try (var client = new Client(server.url(), false)) {
        client.subscribe(TAGS, 100, (item, value) -> {});
        Thread.sleep(TIME.toMillis());
      }
      double megabytes = server.peakMegabytes();
      run.target(megabytes < 200, "under 200 MB resident: %.0f MB", megabytes);
      double stop = server.secondsToStop();
      run.target(stop <= 2, "SIGTERM ends it within 2 s: %.2f s", stop);
    }
    archiveClasses(run);
    slowestStart(run, "with archive", run::script);
    Files.delete(run.classArchive());
  }

  private static void archiveClasses(Run run) throws Exception {
    Function<Object[], ProcessBuilder> archiving =
        arguments -> {
          ProcessBuilder command = run.script(arguments);
          command.environment().put("JAVA_OPTS", "-XX:ArchiveClassesAtExit=" + run.classArchive());
          return command;
        };
    try (Server server = start(run, archiving)) {
      server.secondsToStop();
    }
  }

  private static double slowestStart(Run run, String how, Function<Object[], ProcessBuilder> launch)
      throws Exception {
    List<Double> seconds = new ArrayList<>();
    for (int i = 0; i < STARTS; i++) {
      try (Server server = start(run, launch)) {
        seconds.add(server.secondsToReady());
      }
    }
    run.print(
        "%-14s ready in %s",
        how, seconds.stream().map(s -> String.format(Locale.ROOT, "%.2f s", s)).toList());
    return Collections.max(seconds);
  }

  private static Server start(Run run, Function<Object[], ProcessBuilder> launch) throws Exception {
    Path folder = run.folder();
    Object[] arguments = {"demo", "--port", 0, "--web-port", 0, "--data", folder};
    return new Server(launch.apply(arguments), folder);
  }
}
