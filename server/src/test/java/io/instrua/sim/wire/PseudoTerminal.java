package io.instrua.sim.wire;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A serial port that can be plugged in and out. Without socat, the test is skipped. */
public final class PseudoTerminal implements AutoCloseable {
  private final Path path;
  private Process cable;

  public PseudoTerminal(Path path) {
    this.path = path;
  }

  public String path() {
    return path.toString();
  }

  /** The far end is {@link #input} and {@link #output}. */
  public void plugIn() {
    start("stdio");
  }

  /** The far end is a TCP port on loopback, such as a simulator's. */
  public void plugInto(int port) {
    start("tcp:127.0.0.1:" + port + ",nodelay");
  }

  public InputStream input() {
    return cable.getInputStream();
  }

  public OutputStream output() {
    return cable.getOutputStream();
  }

  public void unplug() {
    if (cable != null) {
      cable.destroy();
      cable.onExit().join();
    }
  }

  @Override
  public void close() {
    unplug();
  }

  private void start(String farEnd) {
    try {
      cable = new ProcessBuilder("socat", "pty,raw,echo=0,link=" + path, farEnd).start();
    } catch (IOException e) {
      abort("socat is not installed");
    }
    await().pollInterval(Duration.ofMillis(10)).until(() -> Files.exists(path));
  }
}
