package io.instrua.app;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.link.Line;
import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.sim.wire.SimulationHost;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateTest {
  @TempDir Path folder;

  @Test
  @Timeout(30)
  void takesTypedControlsOutlivesItsInputAndEndsOnSigterm() throws Exception {
    Process process = RunningSimulator.process("tsuji-interlock --tcp 0");
    try {
      try (var keyboard = process.outputWriter()) {
        keyboard.write("nonsense\ncontact 1 1 open\n");
      }
      BufferedReader screen = process.inputReader();
      int port = RunningSimulator.portIn(firstWith(screen, "Simulating"));
      assertThat(firstWith(screen, "Contacts")).contains("FFE");
      assertThat(ask(port, "R\r")).startsWith("RFFE,");
      process.destroy();
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void runsAScriptAndGoesOn() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("s"),
            "wait 10ms\r\ntemperature 71.5\r\nalarm 3 on\r\n",
            StandardCharsets.UTF_16);
    try (var simulator = new RunningSimulator("espec --tcp 0 --speed 0 --script " + script)) {
      await().until(() -> simulator.output().contains("The script has ended"));
      assertThat(ask(simulator.port(), "MON?\r\n")).startsWith("71.5").endsWith("1");
    }
  }

  @Test
  void theExampleScriptIsSound() throws IOException {
    try (var simulator =
        new RunningSimulator("tsuji-interlock --script ../config/interlock-trips.script")) {
      assertThat(ask(simulator.port(), "R\r")).startsWith("RFFF,");
    }
  }

  @Test
  void aMistakeInAScriptIsFoundBeforeAnythingListens() throws IOException {
    Path script = Files.writeString(folder.resolve("s"), "wait 1s\ncontact 9 1 open\n");
    Cli result = Cli.run("simulate", "tsuji-interlock", "--no-keyboard", "--script", script);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).startsWith(script + ":2: ");
    assertThat(result.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "prologix | {prologix: {tcp: \"127.0.0.1:PORT\"}}",
        "vxi11 | {vxi11: \"127.0.0.1:PORT\"}"
      })
  void standsBehindAGpibGateway(String gateway, String line) throws IOException {
    try (var simulator = new RunningSimulator("espec --tcp 0 --address 5 --gpib " + gateway);
        var network = new SystemNetwork()) {
      String yaml =
          "instruments: {C: {type: espec, address: 5, line: "
              + line.replace("PORT", "" + simulator.port())
              + "}}";
      var plan = Configuration.parse(folder.resolve("c.yaml"), yaml).instruments().get(0);
      try (var bus =
          new Line(
              "bus", network.transport(plan.line()), plan.blueprint().dialect(), Ticker.SYSTEM)) {
        var port = bus.port(OptionalInt.of(5), Duration.ofSeconds(5));
        String rom = port.exchange(Request.query("ROM?", Optional::of));
        assertThat(rom).startsWith("P2BTC");
      } catch (LinkException e) {
        throw new AssertionError(e);
      }
    }
  }

  @Test
  void aNetboxSendsItsEventsToTheRecipient() throws IOException {
    try (var recipient = new DatagramSocket(SimulationHost.loopback(0));
        var simulator =
            new RunningSimulator(
                "netbox --udp 0 --event-format full --events " + recipient.getLocalPort())) {
      var event = new DatagramPacket(new byte[512], 512);
      recipient.setSoTimeout(10_000);
      recipient.receive(event);
      assertThat(new String(event.getData(), 0, event.getLength(), ISO_8859_1)).contains("RST");
      assertThat(event.getPort()).isEqualTo(simulator.port());
    }
  }

  @Test
  void aPortThatIsTakenIsAFailure() {
    try (var first = new RunningSimulator("uio5144 --tcp 0 --inputs 0,1")) {
      Cli second = Cli.run("simulate", "uio5144", "--no-keyboard", "--tcp", first.port());
      assertThat(second.status()).isEqualTo(1);
      assertThat(second.err()).contains("Cannot listen");
    }
  }

  @ParameterizedTest
  @Timeout(10)
  @CsvSource(
      delimiter = '|',
      value = {
        "espec --tcp 0 --model XY-1 | not a known model",
        "espec --tcp 0 --address 17 | from 1 to 16",
        "espec --udp 0 | does not speak UDP",
        "espec --tcp 99999 | up to 65535",
        "espec --tcp 0 --baud 4800 | goes with --serial",
        "espec --serial /none/tty --framing 9Z9 | not a framing",
        "uio5144 --tcp 0 --inputs 5 | port",
        "netbox --tcp 0 --events 1 | Add --udp",
        "netbox --udp 0 --set colour=red | colour"
      })
  void aMistakeGetsOneMessage(String arguments, String message) {
    Cli result = Cli.run((Object[]) ("simulate " + arguments + " --no-keyboard").split(" "));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  private static String firstWith(BufferedReader screen, String word) {
    return screen.lines().filter(line -> line.startsWith(word)).findFirst().orElseThrow();
  }

  private static String ask(int port, String query) throws IOException {
    try (var socket = new Socket("127.0.0.1", port)) {
      socket.setSoTimeout(10_000);
      socket.getOutputStream().write(query.getBytes(ISO_8859_1));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1))
          .readLine();
    }
  }
}
