package io.instrua.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.wire.SimulationHost;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a JVM of its own, where jSerialComm has nowhere to unpack its library. */
class MissingNativeLibraryTest {
  @TempDir Path folder;

  @Test
  void serialLinesSayWhyAndNetworkLinesRun() throws Exception {
    Path file = Files.createFile(folder.resolve("not-a-folder"));
    try (var host = new SimulationHost()) {
      var unit = new ThermostatSimulation();
      int port = host.serveTcp(unit, unit, SimulationHost.loopback(0)).port();
      Process child =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Djava.io.tmpdir=" + file,
                  "-Duser.home=" + file,
                  "-cp",
                  System.getProperty("java.class.path"),
                  Child.class.getName(),
                  file.toString(),
                  Integer.toString(port))
              .redirectErrorStream(true)
              .start();
      List<String> lines =
          new String(child.getInputStream().readAllBytes(), UTF_8).lines().toList();
      assertThat(child.waitFor()).as("%s", lines).isZero();
      assertThat(lines).filteredOn(line -> line.contains("library does not load")).hasSize(2);
      assertThat(lines).contains("T 21.5");
    }
  }

  /** Tries a serial line twice, since a class fails differently the second time, and then TCP. */
  static final class Child {
    public static void main(String[] arguments) {
      var serial = new Endpoint.Serial(arguments[0], 9600, "8N1");
      var tcp = new Endpoint.Tcp(new Endpoint.Address("127.0.0.1", Integer.parseInt(arguments[1])));
      var dialect = Dialect.of("\n", new Framer.Delimited("\n"), 64, Dialect.Recovery.NONE);
      try (var network = new SystemNetwork()) {
        for (Endpoint endpoint : List.of(serial, serial, tcp)) {
          try (var line = new Line("line", network.transport(endpoint), dialect, Ticker.SYSTEM)) {
            Port port = line.port(OptionalInt.empty(), Duration.ofSeconds(10));
            System.out.println(port.exchange(Requests.once("T?")));
          } catch (LinkException e) {
            System.out.println(e.getMessage());
          }
        }
      }
    }
  }
}
