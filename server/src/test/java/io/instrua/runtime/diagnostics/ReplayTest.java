package io.instrua.runtime.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.app.Catalog;
import io.instrua.config.TextFile;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.MemoryNetwork;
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
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays each file in src/test/resources/traces against the real driver. */
class ReplayTest {
  private static final Path TRACES = Path.of("src/test/resources/traces");

  static List<Path> traces() throws IOException {
    try (Stream<Path> files = Files.list(TRACES)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("traces")
  void theDriverUnderstandsTheTrace(Path file) {
    replay(TextFile.read(file, TraceFiles.MAX_BYTES * 2));
  }

  @Test
  void everyTypeHasATrace() throws IOException {
    assertThat(
            traces().stream()
                .map(file -> typeOf(new Replay(TextFile.read(file, TraceFiles.MAX_BYTES * 2)))))
        .containsAll(Catalog.KINDS.stream().map(InstrumentKind::name).toList());
  }

  @Test
  void aTraceThatBeginsLateIsGreetedByTheSimulatorAndAnOddReplyFails() {
    String trace =
        """
        # instrua trace 1
        # line: tcp 192.0.2.10:57732
        # instrument: Chamber1 espec
        # expect: Temperature.Actual = -12.5
        2026-03-01T08:00:00.000000Z > MON?
        2026-03-01T08:00:00.020000Z < -12.5,40,STANDBY,0
        2026-03-01T08:00:01.000000Z > MON?,DETAIL
        2026-03-01T08:00:01.020000Z < -12.5,40,STANDBY,0
        """;
    replay(trace);
    assertThatThrownBy(() -> replay(trace.replace("-12.5,40", "-12;5,40")))
        .hasMessageContaining("not understood");
  }

  private static void replay(String trace) {
    var replay = new Replay(trace);
    String type = typeOf(replay);
    String settings = replay.comments("settings").stream().findFirst().orElse("{}");
    boolean serial = replay.comments("line").get(0).startsWith("serial");
    InstrumentKind kind =
        Catalog.KINDS.stream().filter(each -> each.name().equals(type)).findFirst().orElseThrow();
    Bench.Builder builder =
        Bench.of(kind).settings(settings).line(serial ? Bench.SERIAL : Bench.TCP);
    String terminator = builder.plan().blueprint().dialect().terminator();
    var clock = new FakeClock();
    replay.on(clock, terminator, simulator(type, terminator, clock));
    try (Bench bench = builder.build(clock, MemoryNetwork.ofStream(replay))) {
      Set<String> shown = new HashSet<>();
      for (var cell : bench.instrument().cells()) {
        cell.listen(
            (sample, changed) ->
                shown.add(
                    cell.point().path()
                        + " = "
                        + (sample.status().isGood() ? sample.value() : sample.status())));
      }
      bench.run(replay.length().plusSeconds(15));
      assertThat(bench.instrument().port().statistics().badFrames())
          .as("frames not understood (%s)", bench.value("Link.LastError"))
          .isZero();
      assertThat(replay.comments("expect"))
          .as("the expected values")
          .isNotEmpty()
          .allMatch(shown::contains, "were shown");
    }
  }

  private static String typeOf(Replay replay) {
    return replay.comments("instrument").get(0).split(" ")[1];
  }

  private static StreamDevice simulator(String type, String terminator, FakeClock clock) {
    switch (type) {
      case "espec" -> {
        var end =
            Stream.of(Delimiter.values())
                .filter(each -> each.text().equals(terminator))
                .findFirst()
                .orElseThrow();
        return driven(EspecSimulation.rs232(ChamberOptions.defaults().withDelimiter(end)), clock);
      }
      case "uio5144" -> {
        var end =
            Stream.of(UioOptions.Delimiter.values())
                .filter(each -> each.text().equals(terminator))
                .findFirst()
                .orElseThrow();
        return driven(new UioSimulation(UioOptions.defaults().withDelimiter(end)), clock);
      }
      case "tsuji-interlock" -> {
        return driven(new InterlockSimulation(InterlockOptions.defaults()), clock);
      }
      case "netbox" -> {
        var box = driven(new NetboxSimulation(NetboxOptions.defaults()), clock);
        return terminator.isEmpty() ? box.tcp() : box.serial();
      }
      default -> throw new AssertionError("No simulator for " + type);
    }
  }

  private static <S extends Simulation> S driven(S simulation, FakeClock clock) {
    clock.drive(simulation::advance);
    return simulation;
  }
}
