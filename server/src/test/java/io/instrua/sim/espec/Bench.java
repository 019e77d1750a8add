package io.instrua.sim.espec;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.wire.MemoryPeer;
import java.time.Duration;

/** A host at one chamber, which keeps no pauses. */
final class Bench {
  final EspecSimulation simulation;
  final Chamber chamber;
  private final MemoryPeer peer;

  Bench(ChamberOptions options) {
    simulation = EspecSimulation.rs232(options);
    chamber = simulation.chamber();
    peer = new MemoryPeer(simulation);
  }

  Bench(String model) {
    this(ChamberOptions.forModel(model));
  }

  String ask(String request) {
    String reply = peer.ask(request + "\r\n");
    assertThat(reply).as(request).endsWith("\r\n");
    return reply.substring(0, reply.length() - 2);
  }

  /** Plays lines: {@code request => reply}, a setting that must be taken, or {@code +minutes}. */
  Bench play(String transcript) {
    for (String line : transcript.lines().toList()) {
      String[] sides = line.split(" => ");
      if (line.startsWith("+")) {
        simulation.advance(Duration.ofMinutes(Long.parseLong(line.substring(1))).toNanos());
      } else {
        assertThat(ask(sides[0]))
            .as(sides[0])
            .isEqualTo(sides.length == 2 ? sides[1] : "OK:" + line);
      }
    }
    return this;
  }

  /** Stores a program of the new series. */
  Bench store(int number, String... data) {
    String write = "PRGM DATA WRITE, PGM" + number + ", ";
    play(write + "EDIT START");
    for (String line : data) {
      play(write + line);
    }
    return play(write + "EDIT END");
  }
}
