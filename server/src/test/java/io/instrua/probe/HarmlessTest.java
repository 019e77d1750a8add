package io.instrua.probe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.Delimiter;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Plays all that the most thorough search sends to each instrument, however its port is set. */
class HarmlessTest {
  private static final List<Cable.Message> EVERYTHING = everything();

  static Stream<Uart> ports() {
    return Stream.of(1200, 2400, 4800, 9600, 19_200, 38_400)
        .flatMap(baud -> Stream.of("8N1", "7E1", "8O1").map(framing -> new Uart(baud, framing)));
  }

  @Test
  void theSearchSendsTheseQueriesOnly() {
    assertThat(
            EVERYTHING.stream()
                .map(message -> message.text().strip().replaceFirst("^[0-9]+[, ]", ""))
                .distinct())
        .containsExactlyInAnyOrder("TYPE?", "G", "R", "hello", "*IDN?");
  }

  @ParameterizedTest
  @MethodSource("ports")
  void noLineLooksLikeAMaskToARepeater(Uart port) {
    var unit = new InterlockSimulation(InterlockOptions.defaults());
    String heard = play(unit, unit, port);
    assertThat(unit.settings()).isEmpty();
    // Stricter than the simulator: a real repeater may take any text after M as a mask.
    assertThat(heard.split("\r")).noneMatch(line -> line.matches("(?s)\n?F?M.*"));
  }

  @ParameterizedTest
  @MethodSource("ports")
  void aChamberCarriesOutNothingAndGetsItsPauses(Uart port) {
    for (Delimiter delimiter : Delimiter.values()) {
      ChamberOptions options = ChamberOptions.defaults().withDelimiter(delimiter).withSpeed(0);
      for (var line : List.of(EspecSimulation.rs232(options), EspecSimulation.bus(options, 1))) {
        play(line, line, port);
        assertThat(line.chamber().carriedOut()).isEmpty();
        assertThat(line.pauseViolations()).isZero();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("ports")
  void aNetboxAcceptsNothingButHello(Uart port) {
    var box = new NetboxSimulation(NetboxOptions.defaults());
    List<String> replies = new ArrayList<>();
    play(
        box,
        wire -> box.serial().connect(bytes -> replies.add(new String(bytes, ISO_8859_1))),
        port);
    play(box, wire -> box.tcp().connect(bytes -> replies.add(new String(bytes, ISO_8859_1))), port);
    assertThat(replies).allMatch(reply -> reply.matches("(?s)(ERR|HELLO|1 HELLO) .*"));
    assertThat(box.outputCommands()).isEmpty();
  }

  @Test
  void aUioCarriesOutNothingAndKeepsItsPowerOnBit() {
    for (UioOptions.Delimiter delimiter : UioOptions.Delimiter.values()) {
      var unit = new UioSimulation(UioOptions.defaults().withDelimiter(delimiter));
      play(unit, unit, Cable.USUAL);
      assertThat(unit.settings()).isEmpty();
      assertThat(unit.outputChanges()).isEmpty();
      assertThat(unit.standardEvents() & 128).isEqualTo(128);
    }
  }

  /** Returns what the instrument received. */
  private static String play(Simulation simulation, StreamDevice device, Uart port) {
    var heard = new StringBuilder();
    StreamDevice.Session session = device.connect(reply -> {});
    long now = 0;
    for (Cable.Message message : EVERYTHING) {
      simulation.advance(message.time() - now);
      now = message.time();
      byte[] bytes =
          port.receive(Uart.of(message.endpoint()), message.text().getBytes(ISO_8859_1), false);
      heard.append(new String(bytes, ISO_8859_1));
      session.receive(bytes);
    }
    return heard.toString();
  }

  private static List<Cable.Message> everything() {
    Cable silent = Cable.answering(message -> "");
    silent.run(new Search(Cable.KINDS, Cable.TCP, true));
    silent.run(new Search(Cable.KINDS, Cable.SERIAL, true));
    return silent.sent;
  }
}
