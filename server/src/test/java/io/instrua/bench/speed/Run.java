package io.instrua.bench.speed;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.FileUtils;

/** One run of the benchmark: its scratch folder, the commands that start servers, its report. */
public final class Run implements AutoCloseable {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin/java").toString();

  private final Path scratch = Files.createTempDirectory("instrua-speed");
  private final Path home = scratch.resolve("instrua");
  private final long began = System.nanoTime();
  private boolean hasMissed;

  /** Lays out the jar and the launch script as the archive does. */
  public Run() throws IOException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::tidy));
    FileUtils.copyDirectory(Path.of("src/dist/bin").toFile(), home.resolve("bin").toFile());
    FileUtils.copyFileToDirectory(
        Path.of("target/instrua.jar").toFile(), home.resolve("lib").toFile());
    print("Java %s, %d cores", Runtime.version(), Runtime.getRuntime().availableProcessors());
  }

  Path folder() throws IOException {
    return Files.createTempDirectory(scratch, "server");
  }

  /** Where the launch script looks for archived classes. */
  Path classArchive() {
    return home.resolve("lib/instrua.jsa");
  }

  /** A command of the product, through its launch script. */
  ProcessBuilder script(Object... arguments) {
    return command(List.of("sh", home.resolve("bin/instrua").toString()), arguments);
  }

  /** A command of the product, with the JVM's own settings. */
  ProcessBuilder jar(Object... arguments) {
    return command(List.of(JAVA, "-jar", home.resolve("lib/instrua.jar").toString()), arguments);
  }

  /** A main class, with the launch script's JVM settings. */
  ProcessBuilder likeScript(Class<?> main, Object... arguments) {
    ProcessBuilder command = plain(main, arguments);
    command.command().add(1, "@" + home.resolve("bin/jvm.options"));
    command.environment().put("MALLOC_ARENA_MAX", "2");
    return command;
  }

  /** A main class, with the JVM's own settings. */
  ProcessBuilder plain(Class<?> main, Object... arguments) {
    String classes = System.getProperty("java.class.path");
    return command(List.of(JAVA, "-cp", classes, main.getName()), arguments);
  }

  ProcessBuilder node(Object... arguments) {
    return command(List.of("node", "../interop/bench/baseline.js"), arguments);
  }

  void heading(String part) {
    print(
        "%n== %s (at %d s, load average %.2f)",
        part,
        (System.nanoTime() - began) / 1_000_000_000,
        ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
  }

  void print(String format, Object... figures) {
    System.out.println(String.format(Locale.ROOT, format, figures));
  }

  void target(boolean isMet, String format, Object... figures) {
    hasMissed |= !isMet;
    print((isMet ? "met    " : "MISSED ") + format, figures);
  }

  public boolean hasMissed() {
    return hasMissed;
  }

  @Override
  public void close() {
    heading("end");
  }

  private void tidy() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    FileUtils.deleteQuietly(scratch.toFile());
  }

  private static ProcessBuilder command(List<String> program, Object... arguments) {
    List<String> words = new ArrayList<>(program);
    for (Object argument : arguments) {
      words.add(argument.toString());
    }
    var command = new ProcessBuilder(words);
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().remove("JAVA_OPTS");
    return command;
  }
}
