package io.instrua.runtime.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.app.Catalog;
import io.instrua.app.Configuration;
import io.instrua.instrument.interlock.InterlockKind;
import io.instrua.instrument.netbox.NetboxKind;
import io.instrua.link.Line;
import io.instrua.link.WireEvent;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Environment;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Plant;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.EventFormat;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagnosticsTest {
  @TempDir Path data;

  private final FakeClock clock = new FakeClock();
  private final InterlockSimulation unit = new InterlockSimulation(InterlockOptions.defaults());
  private final FaultySimulation faults = new FaultySimulation(unit, 1);
  private final MemoryNetwork network = MemoryNetwork.ofStream(faults.stream(unit));

  @Test
  void theTagsFollowTheLink() {
    try (Bench bench = repeater("")) {
      faults.hold(Fault.LATE, Duration.ofMillis(40));
      bench.run(Duration.ofSeconds(3));
      assertThat((Long) bench.value("Link.Requests")).isBetween(8L, (long) network.sent().size());
      assertThat((Double) bench.value("Link.RoundTripTime")).isBetween(40.0, 42.0);
      assertThat((Double) bench.value("Link.PollAge")).isLessThan(0.5);
      assertThat(bench.value("Link.Timeouts")).isEqualTo(0L);

      faults.once(Fault.GARBAGE);
      bench.run(Duration.ofSeconds(3));
      assertThat((Long) bench.value("Link.BadFrames")).isPositive();
      assertThat(bench.value("Link.Timeouts")).isEqualTo(1L);

      network.unplug();
      bench.run(Duration.ofSeconds(10));
      assertThat((Double) bench.value("Link.PollAge")).isGreaterThan(8.5);
      network.plugIn();
      bench.run(Duration.ofSeconds(4));
      assertThat(bench.value("Link.Reconnects")).isEqualTo(1L);

      String mask =
          bench.instrument().model().points().stream()
              .filter(point -> point.path().endsWith("Mask"))
              .findFirst()
              .orElseThrow()
              .path();
      bench.submitWrite(mask, 1);
      bench.submitWrite(mask, 2);
      clock.advance(Duration.ofSeconds(1));
      assertThat(bench.value("Link.QueueDepth")).isEqualTo(2);
    }
  }

  @Test
  void anEngineerSwitchesTheTraceWhileItRuns() throws IOException {
    try (Bench bench = repeater("")) {
      assertThat(data.resolve("traces")).doesNotExist();
      assertThat(bench.instrument().permits(Role.OPERATOR, bench.cell("Link.Trace").point()))
          .isFalse();
      assertThat(bench.write("Link.Trace", true).status()).isEqualTo(Status.GOOD);
      assertThat(bench.value("Link.Trace")).isEqualTo(true);
      bench.run(Duration.ofSeconds(1));
      bench.write("Link.Trace", false);
      unit.setConnector(1, 0xABC);
      bench.run(Duration.ofSeconds(1));
      Path file = data.resolve(bench.value("Link.TraceFolder") + "/000001.trace");
      assertThat(finished(file))
          .startsWith(
              "# instrua trace 1\n# line: tcp 127.0.0.1:20000\n# instrument: Unit1 tsuji-interlock\n")
          .containsPattern("2026-03-01T08:00:0.\\.\\d{6}Z > R\n\\S+ < RFFF,FFF")
          .doesNotContain("ABC");
      if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
            .isEqualTo("rw-------");
      }
    }
  }

  @Test
  void aTraceThatCannotBeWrittenIsRefusedAndPollingGoesOn() throws IOException {
    Files.writeString(data.resolve("traces"), "in the way");
    try (Bench bench = repeater("trace: true")) {
      assertThat((String) bench.value("Link.LastError")).contains("wire trace is off");
      assertThat(bench.write("Link.Trace", true).status())
          .isEqualTo(Status.BAD_RESOURCE_UNAVAILABLE);
      assertThat(bench.value("Link.Trace")).isEqualTo(false);
      assertThat(bench.value("Connector1.Value")).isEqualTo(0xFFF);
    }
  }

  @Test
  void aTraceFromTheStartHoldsNoSecret() {
    var box =
        new NetboxSimulation(
            NetboxOptions.defaults()
                .withMachineId("hunter2")
                .withEventFormat(EventFormat.FULL)
                .withEventRecipient(SimulationHost.loopback(20_001)));
    clock.drive(box::advance);
    String settings = "{trace: true, machine-id: hunter2, events: {bind: 127.0.0.1}}";
    try (Bench bench =
        Bench.of(new NetboxKind())
            .line(Bench.UDP)
            .settings(settings)
            .extensions(new Diagnostics())
            .data(data)
            .build(clock, MemoryNetwork.ofDatagrams(box.udp()))
            .connect()) {
      box.setInput(1, true);
      bench.run(Duration.ofSeconds(2));
    }
    assertThat(finished(data.resolve("traces/udp-127.0.0.1-20000/000001.trace")))
        .contains("> 1 hello", "(md5)")
        .doesNotContain("hunter2")
        .doesNotContainPattern("[0-9a-f]{32}");
  }

  @Test
  void instrumentsOnOneLineShareItsTrace() {
    var bus = EspecSimulation.bus(ChamberOptions.defaults(), 1, 2);
    String yaml =
        "lines: {b: {tcp: \"127.0.0.1:1\"}}\ninstruments:\n  A: {type: espec, line: b, address: 1, trace: true}\n  B: {type: espec, line: b, address: 2}";
    var plans =
        new Configuration.Reader(Catalog.KINDS, List.of(new Diagnostics()))
            .parse(data.resolve("c.yaml"), yaml)
            .instruments();
    ThreadFactory writersOnly =
        task ->
            new Thread(
                () -> {
                  if (Thread.currentThread().getName().startsWith("trace")) {
                    task.run();
                  }
                });
    try (var plant =
        new Plant(new Environment(clock, clock, writersOnly, MemoryNetwork.ofStream(bus), data))) {
      plant.apply(plans);
      var other = plant.instrument("B").orElseThrow();
      var tag = other.cell(other.model().point("Link.Trace").orElseThrow());
      assertThat(tag.sample().value()).isEqualTo(true);
      plant.apply(plans.subList(1, 2));
      assertThat(tag.sample().value()).isEqualTo(false);
    }
    assertThat(finished(data.resolve("traces/tcp-127.0.0.1-1/000001.trace")))
        .contains("A espec at address 1", "B espec at address 2");
  }

  @Test
  void filesAreBoundedInSizeAndNumberAndEachStandsAlone() throws IOException {
    try (var files = new TraceFiles(data, () -> List.of("line: a\nb"), 300)) {
      for (int i = 0; i < 100; i++) {
        files.write(new WireEvent(Instant.EPOCH, WireEvent.Direction.RECEIVED, "frame\n" + i));
      }
    }
    try (Stream<Path> all = Files.list(data)) {
      List<Path> kept = all.sorted().toList();
      assertThat(kept).hasSize(TraceFiles.MAX_FILES);
      kept.forEach(
          file ->
              assertThat(file)
                  .content()
                  .startsWith("# instrua trace 1\n# line: a\\x0Ab\n")
                  .hasSizeLessThanOrEqualTo(300));
      assertThat(kept.get(kept.size() - 1)).content().endsWith("< frame\\x0A99\n");
    }
  }

  @Test
  void aStalledDiskCostsEntriesAndNeverHoldsUpTheLine() throws IOException {
    List<String> written = new CopyOnWriteArrayList<>();
    var failure = new CompletableFuture<IOException>();
    var sink =
        new TraceWriter.Sink() {
          @Override
          public void write(WireEvent event) throws IOException {
            if (event.text().equals("too much")) {
              throw new IOException("No space left on device");
            }
            written.add(event.text());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    var line =
        new Line(
            "line",
            network.transport(Bench.TCP),
            Bench.of(new InterlockKind()).plan().blueprint().dialect(),
            clock);
    var diskWakes = new CompletableFuture<Void>();
    var writer = new TraceWriter(sink, clock, (broken, cause) -> failure.complete(cause));
    writer.start(line, task -> new Thread(() -> diskWakes.thenRunAsync(task).join()));
    for (int i = 0; i < TraceWriter.CAPACITY + 7; i++) {
      line.trace(WireEvent.Direction.SENT, "R");
    }
    diskWakes.complete(null);
    await().until(() -> written.contains("7 entries are missing: the disk did not keep up"));
    line.trace(WireEvent.Direction.SENT, "too much");
    assertThat(failure).succeedsWithin(Duration.ofSeconds(10));
    assertThat(written).hasSize(TraceWriter.CAPACITY + 2);
  }

  private Bench repeater(String settings) {
    clock.drive(faults::advance);
    return Bench.of(new InterlockKind())
        .settings(settings)
        .extensions(new Diagnostics())
        .data(data)
        .build(clock, network)
        .connect();
  }

  private static String finished(Path file) {
    return await().until(() -> Files.readString(file), text -> text.endsWith("! trace off\n"));
  }
}
