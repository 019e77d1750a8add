package io.instrua.sim.uio;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.wire.MemoryPeer;
import java.time.Duration;
import java.util.List;

/** A unit with LF as its delimiter and one host, which has read the power-on bit away. */
final class Bench {
  static final String EXE = "16";
  static final String CME = "32";

  final UioSimulation unit;
  final MemoryPeer host;

  Bench(UioOptions options) {
    unit = new UioSimulation(options);
    host = new MemoryPeer(unit);
    expect("*ESR?", "128");
  }

  void expect(String query, String reply) {
    assertThat(host.ask(query + "\n")).as(query).isEqualTo(reply + "\n");
  }

  /** Sends commands, each of which must get no reply and set no error. */
  void set(String... commands) {
    for (String command : commands) {
      expect(command + "\n*ESR?", "0");
    }
  }

  void refuses(String error, String... commands) {
    for (String command : commands) {
      expect(command + "\n*ESR?", error);
    }
  }

  void passMillis(long millis) {
    unit.advance(Duration.ofMillis(millis).toNanos());
  }

  String control(String line) {
    return unit.control(List.of(line.split(" ")));
  }
}
