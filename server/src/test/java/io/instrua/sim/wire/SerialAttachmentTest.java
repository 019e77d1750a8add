package io.instrua.sim.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialAttachmentTest {
  @TempDir Path folder;
  private final SimulationHost host = new SimulationHost();
  private final Shouter unit = new Shouter();
  private PseudoTerminal cable;

  @BeforeEach
  void start() {
    cable = new PseudoTerminal(folder.resolve("simulated-line"));
  }

  @AfterEach
  void stop() {
    host.close();
    cable.close();
  }

  @Test
  void answersAgainAfterAnUnplug() throws Exception {
    cable.plugIn();
    SerialAttachment serial = serve();
    assertThat(ask("one")).isEqualTo("ONE");
    cable.unplug();
    await().until(() -> !serial.isOpen());
    cable.plugIn();
    await().until(serial::isOpen);
    assertThat(ask("two")).isEqualTo("TWO");
    serial.close();
    await().until(() -> host.call(unit.wires::isEmpty));
  }

  @Test
  void lineThatTakesNothingBlocksNeitherHostNorClosing() throws Exception {
    cable.plugIn();
    SerialAttachment serial = serve();
    for (int i = 0; i < 500; i++) {
      host.run(() -> unit.wires.get(0).send(new byte[10_000]));
    }
    serial.close();
    await().until(() -> !serial.isOpen() && host.call(unit.wires::isEmpty));
  }

  @Test
  void absentDeviceIsNamed() {
    assertThatThrownBy(this::serve)
        .isInstanceOf(IOException.class)
        .hasMessageContaining(cable.path());
  }

  private SerialAttachment serve() throws IOException {
    return host.serveSerial(unit, unit, new SerialSettings(cable.path()));
  }

  private String ask(String request) throws IOException {
    cable.output().write(request.getBytes(US_ASCII));
    cable.output().flush();
    await().until(() -> cable.input().available() >= request.length());
    return new String(cable.input().readNBytes(request.length()), US_ASCII);
  }
}
