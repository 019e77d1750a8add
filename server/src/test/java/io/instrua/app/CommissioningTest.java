package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.model.Status;
import io.instrua.runtime.Instrument;
import io.instrua.sim.wire.PseudoTerminal;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From simulate through probe and check to a running server. */
class CommissioningTest {
  /**
   * @param via the option of probe
   * @param point is Good once the instrument is polled
   */
  private record Case(String simulate, String via, String point, List<String> names) {}

  private static final List<Case> CASES =
      List.of(
          new Case("espec --tcp 0", "--tcp", "Temperature.Actual", List.of("Chamber1")),
          new Case(
              "espec --address 1,4",
              "--serial",
              "Temperature.Actual",
              List.of("Chamber1", "Chamber4")),
          new Case("uio5144 --tcp 0 --delimiter eot", "--tcp", "Port0.Value", List.of("Dio1")),
          new Case(
              "tsuji-interlock --tcp 0 --lively",
              "--tcp",
              "Connector1.Value",
              List.of("Interlock1")),
          new Case("tsuji-interlock", "--serial", "Connector1.Value", List.of("Interlock1")),
          new Case("netbox --udp 0", "--udp", "DI1.State", List.of("Box1")),
          new Case("netbox --tcp 0", "--tcp", "DI1.State", List.of("Box1")),
          new Case("netbox", "--serial", "DI1.State", List.of("Box1")));

  @TempDir static Path folder;

  /** The cases mostly wait, so they run side by side. */
  @TestFactory
  Stream<DynamicTest> whatProbePrintsPassesCheckAndRuns() {
    Executor threads = task -> new Thread(task).start();
    List<DynamicTest> tests = new ArrayList<>();
    for (Case each : CASES) {
      var task =
          new FutureTask<>(() -> commission(each, Files.createTempDirectory(folder, "case")));
      threads.execute(task);
      tests.add(
          DynamicTest.dynamicTest(
              each.simulate() + " " + each.via(),
              () -> {
                try {
                  assertThat(task.get()).isEqualTo(each.names());
                } catch (ExecutionException e) {
                  throw e.getCause();
                }
              }));
    }
    return tests.stream();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--baud 9600 | --baud needs a serial port",
        "--tcp 127.0.0.1:0 | is no serial port or host",
        "--tcp 127.0.0.1:70000 | is no serial port or host",
        "/none/tty --framing 9X1 | is not a framing",
        "/none/tty --type espek | espec",
        "/none/tty --type uio5144 | is not to be found there",
        "/none/tty --report a.yaml | Name only one"
      })
  void aMistakeGetsOneMessage(String arguments, String message) {
    Cli result = Cli.run((Object[]) ("probe " + arguments).split(" "));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @Test
  void probeSaysThatNothingListensOnAUdpPort() throws IOException {
    int port;
    try (var free = new DatagramSocket(0, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    Cli probe = Cli.run("probe", "--udp", "127.0.0.1:" + port);
    assertThat(probe.status()).isEqualTo(1);
    assertThat(probe.err()).contains("nothing listens").doesNotContain("closed the connection");
  }

  @Test
  void aPortThatIsAbsentOrBusyIsNamedOnce() throws IOException {
    Cli absent = Cli.run("probe", folder.resolve("absent"));
    assertThat(absent.status()).isEqualTo(1);
    assertThat(absent.out()).isEmpty();
    assertThat(absent.err()).containsOnlyOnce("There is no serial port").doesNotContain("Silence");
    try (var terminal = new PseudoTerminal(folder.resolve("busy"))) {
      terminal.plugIn();
      // Another process must hold it: within one, the library has a check of its own.
      Process holder = RunningSimulator.process("espec --serial " + terminal.path());
      try {
        assertThat(holder.inputReader().readLine())
            .endsWith("on serial " + terminal.path() + " 9600 8N1");
        assertThat(Cli.run("probe", terminal.path()).err()).containsOnlyOnce("it is busy");
        holder.toHandle().destroy();
        assertThat(holder.inputReader().lines()).noneMatch(line -> line.contains("Exception"));
      } finally {
        holder.destroyForcibly();
      }
    }
  }

  @Test
  void withNoArgumentItListsThePorts() {
    Cli result = Cli.run("probe");
    assertThat(result.status()).isZero();
    assertThat(result.err()).contains("instrua probe DEVICE");
  }

  /** Returns the names of the instruments that came to show a Good value. */
  private static List<String> commission(Case each, Path own) throws IOException {
    try (var near = new PseudoTerminal(own.resolve("near"));
        var far = new PseudoTerminal(own.resolve("far"))) {
      if (!each.via().equals("--serial")) {
        try (var simulator = new RunningSimulator(each.simulate())) {
          return probeAndRun(each, "127.0.0.1:" + simulator.port(), own);
        }
      }
      near.plugIn();
      far.plugIn();
      carry(near, far);
      carry(far, near);
      try (var simulator = new RunningSimulator(each.simulate() + " --serial " + far.path())) {
        assertThat(simulator.output()).contains("on serial " + far.path());
        return probeAndRun(each, near.path(), own);
      }
    }
  }

  /** One wire of a null-modem cable, until a terminal is unplugged. */
  private static void carry(PseudoTerminal from, PseudoTerminal to) {
    Callable<Void> wire =
        () -> {
          byte[] bytes = new byte[4096];
          for (int count = from.input().read(bytes); count > 0; count = from.input().read(bytes)) {
            to.output().write(bytes, 0, count);
            to.output().flush();
          }
          return null;
        };
    new Thread(new FutureTask<>(wire)).start();
  }

  private static List<String> probeAndRun(Case each, String place, Path own) throws IOException {
    Cli probe = Cli.run("probe", each.via(), place);
    assertThat(probe.status()).as(probe.err()).isZero();
    assertThat(probe.err()).startsWith("[1/");
    Path file = Files.writeString(own.resolve("found.yaml"), probe.out());
    assertThat(Cli.run("check", file).out()).endsWith("valid." + System.lineSeparator());
    if (!each.simulate().startsWith("espec")) {
      Cli report = Cli.run("probe", "--report", file);
      assertThat(report.status()).as(report.out()).isZero();
    }
    Files.writeString(file, probe.out() + "server: {port: 0}\n");
    try (var application = new Application(Configuration.read(file))) {
      Collection<Instrument> instruments = application.plant().instruments();
      for (Instrument unit : instruments) {
        var cell = unit.cell(unit.model().point(each.point()).orElseThrow());
        await().atMost(Duration.ofSeconds(30)).until(() -> cell.sample().status() == Status.GOOD);
      }
      return instruments.stream().map(Instrument::name).toList();
    }
  }
}
