package io.instrua.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.Application;
import io.instrua.app.Configuration;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Instrument;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoutineWritesTest {
  @Test
  void aPlcsCyclicWritesAreCountedAndEachNewValueHasItsLine(@TempDir Path folder)
      throws IOException {
    var unit = new UioSimulation(UioOptions.defaults());
    try (var host = new SimulationHost()) {
      String text =
          "server: {port: 0}\ninstruments:\n  Dio1: {type: uio5144, line: {tcp: '127.0.0.1:"
              + host.serveTcp(unit, unit, SimulationHost.loopback(0)).port()
              + "'}, failsafe: {timeout: 1h, write: {Port0.Value: 0}}}";
      try (var application = new Application(Configuration.parse(folder.resolve("a.yaml"), text))) {
        Instrument dio = application.plant().instrument("Dio1").orElseThrow();
        for (int cycle = 0; cycle < 100; cycle++) {
          write(dio, "Heartbeat", cycle);
          write(dio, "Commands.Output.Value", cycle < 50 ? 7 : 9);
        }
      }
    }
    List<String> lines = Files.readAllLines(folder.resolve("data/audit/audit.jsonl"));
    assertThat(lines)
        .filteredOn(line -> line.contains("Heartbeat"))
        .hasSize(2)
        .last()
        .asString()
        .contains("\"new\":99", "\"count\":99");
    assertThat(lines)
        .filteredOn(line -> line.contains("Output.Value"))
        .hasSize(4)
        .anyMatch(line -> line.contains("\"old\":7,\"new\":9"));
  }

  private static void write(Instrument instrument, String path, int value) {
    instrument.write(instrument.model().point(path).orElseThrow(), value, Bench.ENGINEER).join();
  }
}
