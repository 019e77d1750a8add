package io.instrua.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A server in a child process, as the operating system sees it. */
final class Server implements AutoCloseable {
  private final Process process;
  private final BufferedReader output;
  private final Path log;
  private final long launched = System.nanoTime();
  private final String url;
  private final double secondsToReady;

  /** Returns when it says that it is ready. Its log goes into the folder. */
  Server(ProcessBuilder command, Path folder) throws IOException {
    log = folder.resolve("server.log");
    process = command.redirectError(log.toFile()).start();
    output = process.inputReader(UTF_8);
    url = await("Ready at ").split(" ")[0];
    secondsToReady = age();
  }

  String url() {
    return url;
  }

  double secondsToReady() {
    return secondsToReady;
  }

  /** Seconds since the launch. */
  double age() {
    return (System.nanoTime() - launched) / 1e9;
  }

  /** Has its {@link Feeder} carry out a command, and returns the last round that was fed. */
  long command(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    return Long.parseLong(await("Done "));
  }

  double cpuSeconds() {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }

  /** Waits, and returns the percentage of one core that it took meanwhile. */
  double cpuPercentOver(Duration time) throws InterruptedException {
    double before = cpuSeconds();
    Thread.sleep(time.toMillis());
    return (cpuSeconds() - before) * 1e5 / time.toMillis();
  }

  /** The most resident memory that it ever had, in millions of bytes. */
  double peakMegabytes() throws IOException {
    return status("VmHWM") * 1024 / 1e6;
  }

  long threads() throws IOException {
    return status("Threads");
  }

  /** Sends SIGTERM, and returns the seconds until it has ended with status 0. */
  double secondsToStop() throws InterruptedException {
    long signalled = System.nanoTime();
    process.toHandle().destroy();
    if (!process.waitFor(20, TimeUnit.SECONDS) || process.exitValue() != 0) {
      throw new IllegalStateException("No orderly end: " + process);
    }
    return (System.nanoTime() - signalled) / 1e9;
  }

  @Override
  public void close() throws InterruptedException {
    process.destroy();
    if (!process.waitFor(5, TimeUnit.SECONDS)) {
      process.destroyForcibly().waitFor();
    }
  }

  private long status(String field) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
        .filter(line -> line.startsWith(field + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  private String await(String prefix) throws IOException {
    var passed = new StringBuilder();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(prefix)) {
        return line.substring(prefix.length());
      }
      passed.append(line).append('\n');
    }
    throw new IOException("A server ended early:\n" + passed + Files.readString(log));
  }
}
