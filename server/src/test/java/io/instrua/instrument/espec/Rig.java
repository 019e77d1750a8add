package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Event;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.wire.FaultySimulation;
import java.time.Duration;
import java.util.List;

/** The driver with a simulated chamber, on a fake clock. */
record Rig(
    Bench bench, EspecSimulation simulation, FaultySimulation faults, MemoryNetwork network) {
  static Rig of(String model) {
    return of(ChamberOptions.forModel(model), "");
  }

  static Rig of(ChamberOptions options, String settings) {
    return of(EspecSimulation.rs232(options), settings);
  }

  static Rig of(EspecSimulation simulation, String settings) {
    var faults = new FaultySimulation(simulation, 1);
    var clock = new FakeClock();
    clock.drive(faults::advance);
    var network = MemoryNetwork.ofStream(faults.stream(simulation));
    Bench bench =
        Bench.of(new EspecKind()).line(Bench.SERIAL).settings(settings).build(clock, network);
    return new Rig(bench.connect(), simulation, faults, network);
  }

  Object value(String path) {
    return bench.value(path);
  }

  Status status(String path) {
    return bench.status(path);
  }

  void run(int seconds) {
    bench.run(Duration.ofSeconds(seconds));
  }

  /** Writes, expects Good, and lets the chamber's reports catch up. */
  void write(String path, Object value) {
    settle(bench.write(path, value));
  }

  void call(String path, Object... arguments) {
    settle(bench.call(path, arguments));
  }

  void atPanel(String setting) {
    simulation.chamber().atPanel(setting);
  }

  /** The setting commands sent so far, without their delimiters. */
  List<String> settings() {
    return network.sent().stream().map(String::strip).filter(text -> !text.contains("?")).toList();
  }

  long timesSent(String command) {
    return network.sent().stream().filter(text -> text.strip().equals(command)).count();
  }

  List<String> events() {
    return bench.events().stream().map(Event::message).toList();
  }

  private void settle(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.message()).isEqualTo(Status.GOOD);
    run(8);
  }
}
