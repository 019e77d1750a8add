package io.instrua.instrument.uio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.EventType;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.StreamDevice;
import java.util.List;
import java.util.Map;

/** The driver on a simulated unit, with wire faults and a second host to hand. */
final class Rig {
  final FakeClock clock = new FakeClock();
  final UioSimulation unit;
  final FaultySimulation faults;
  final MemoryNetwork network;
  final Bench bench;
  private String awaited;
  private Runnable interference;

  Rig(String settings) {
    this(UioOptions.defaults(), settings);
  }

  Rig(UioOptions options, String settings) {
    unit = new UioSimulation(options);
    faults = new FaultySimulation(unit, 1);
    clock.drive(faults::advance);
    network = MemoryNetwork.ofStream(faults.stream(this::connect));
    bench = Bench.of(new UioKind()).settings(settings).build(clock, network).connect();
  }

  /** Runs something once, right after the unit has received a command that begins so. */
  void after(String command, Runnable action) {
    awaited = command;
    interference = action;
  }

  void otherHost(String... commands) {
    StreamDevice.Session session = unit.connect(reply -> {});
    for (String command : commands) {
      session.receive((command + "\n").getBytes(ISO_8859_1));
    }
    session.close();
  }

  Status call(String path, Object... arguments) {
    return bench.call(path, arguments).status();
  }

  void succeeds(String path, Object... arguments) {
    assertThat(bench.call(path, arguments)).isEqualTo(Outcome.DONE);
  }

  List<Map<String, Object>> events(EventType type) {
    return bench.events().stream()
        .filter(event -> event.type().equals(type))
        .map(event -> event.details().byName())
        .toList();
  }

  private StreamDevice.Session connect(StreamDevice.Wire wire) {
    StreamDevice.Session session = unit.connect(wire);
    return new StreamDevice.Session() {
      @Override
      public void receive(byte[] bytes) {
        session.receive(bytes);
        if (awaited != null && new String(bytes, ISO_8859_1).startsWith(awaited)) {
          awaited = null;
          interference.run();
        }
      }

      @Override
      public void close() {
        session.close();
      }
    };
  }
}
