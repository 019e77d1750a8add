package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The simulate command, on a thread of the test. */
final class RunningSimulator implements AutoCloseable {
  private static final Pattern PORT = Pattern.compile("on (?:tcp|udp) 127\\.0\\.0\\.1:([0-9]+)");

  private final StringWriter output = new StringWriter();
  private final Thread thread;

  RunningSimulator(String arguments) {
    var writer = new PrintWriter(output, true);
    thread =
        new Thread(
            () ->
                Main.run(writer, writer, ("simulate " + arguments + " --no-keyboard").split(" ")));
    thread.start();
    await()
        .pollInterval(Duration.ofMillis(20))
        .until(() -> output().contains("Ctrl-C") || !thread.isAlive());
    assertThat(output()).contains("Ctrl-C");
  }

  /** The command in a process of its own, with both outputs in one. */
  static Process process(String arguments) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var command =
        new ArrayList<>(
            List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "simulate"));
    command.addAll(List.of(arguments.split(" ")));
    return new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  static int portIn(String text) {
    Matcher port = PORT.matcher(text);
    assertThat(port.find()).as(text).isTrue();
    return Integer.parseInt(port.group(1));
  }

  String output() {
    return output.toString();
  }

  int port() {
    return portIn(output());
  }

  @Override
  public void close() {
    thread.interrupt();
    await().until(() -> !thread.isAlive());
  }
}
