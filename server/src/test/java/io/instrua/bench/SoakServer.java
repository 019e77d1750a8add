package io.instrua.bench;

import static org.awaitility.Awaitility.await;

import io.instrua.app.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The server under soak: a child process, measured from outside. */
final class SoakServer implements AutoCloseable {
  private static final Path TOOLS = Path.of(System.getProperty("java.home"), "bin");
  private static final Pattern HISTOGRAM_ROW = Pattern.compile("\\d+: +\\d+ +(\\d+) +(\\S+)");

  /** What the process holds at one time. The heap is what survives a full collection. */
  record Usage(Map<String, Long> bytesByClass, long threads, long handles, long residentKb) {
    long heapKb() {
      return bytesByClass.values().stream().mapToLong(Long::longValue).sum() / 1024;
    }

    /** Largest first. */
    List<Map.Entry<String, Long>> growthSince(Usage earlier) {
      var growth = new HashMap<>(bytesByClass);
      earlier.bytesByClass.forEach((name, bytes) -> growth.merge(name, -bytes, Long::sum));
      return growth.entrySet().stream()
          .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
          .toList();
    }
  }

  private final Path log;
  private final Process process;

  SoakServer(Path folder, String configuration) throws IOException {
    log = folder.resolve("server.log");
    process =
        new ProcessBuilder(
                TOOLS.resolve("java").toString(),
                "@" + Path.of("src", "dist", "bin", "jvm.options"),
                // Otherwise a full collection may leave dead space, which would count as heap.
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run",
                Files.writeString(folder.resolve("soak.yaml"), configuration).toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
  }

  String url() {
    return announced("Ready at ");
  }

  String pageUrl() {
    return announced("Status page: ");
  }

  Usage usage() throws IOException, InterruptedException {
    if (!process.isAlive()) {
      throw new IllegalStateException("The server has ended: " + Files.readString(log));
    }
    Path proc = Path.of("/proc", Long.toString(process.pid()));
    long resident =
        Files.readAllLines(proc.resolve("status")).stream()
            .filter(line -> line.startsWith("VmRSS"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
            .sum();
    long threads = entries(proc.resolve("task"));
    long handles = entries(proc.resolve("fd"));
    return new Usage(histogram(), threads, handles, resident);
  }

  List<String> errors() throws IOException {
    return Files.readAllLines(log).stream().filter(line -> line.contains(" ERROR ")).toList();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }

  private Map<String, Long> histogram() throws IOException, InterruptedException {
    Process jcmd =
        new ProcessBuilder(
                TOOLS.resolve("jcmd").toString(),
                Long.toString(process.pid()),
                "GC.class_histogram")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    Map<String, Long> bytes = new HashMap<>();
    try (var output = jcmd.inputReader()) {
      output
          .lines()
          .flatMap(line -> HISTOGRAM_ROW.matcher(line).results())
          .forEach(row -> bytes.merge(row.group(2), Long.valueOf(row.group(1)), Long::sum));
    }
    if (jcmd.waitFor() != 0 || bytes.isEmpty()) {
      throw new IOException("jcmd did not measure the server's heap");
    }
    return bytes;
  }

  private String announced(String lead) {
    return await()
        .atMost(Duration.ofMinutes(2))
        .failFast(
            () -> {
              if (!process.isAlive()) {
                throw new AssertionError(Files.readString(log));
              }
            })
        .until(
            () -> Files.readAllLines(log).stream().filter(l -> l.startsWith(lead)).findFirst(),
            Optional::isPresent)
        .orElseThrow()
        .substring(lead.length());
  }

  private static long entries(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.count();
    }
  }
}
