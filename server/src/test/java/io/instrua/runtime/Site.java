package io.instrua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.instrument.uio.UioKind;
import io.instrua.link.Endpoint;
import io.instrua.runtime.commands.CommandTags;
import io.instrua.runtime.failsafe.Failsafe;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.Simulation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;

/** A simulated instrument that outlives its servers, which have a failsafe and command tags. */
public final class Site {
  private final InstrumentKind kind;
  private final Endpoint line;
  private final String settings;
  private final FaultySimulation faults;
  private final Function<FaultySimulation, MemoryNetwork> wiring;
  private FakeClock clock;
  private MemoryDisk disk;
  private MemoryNetwork network;
  private Bench bench;
  private long beat;

  public Site(
      InstrumentKind kind,
      Endpoint line,
      String settings,
      Simulation unit,
      Function<FaultySimulation, MemoryNetwork> wiring) {
    this.kind = kind;
    this.line = line;
    this.settings = settings;
    this.faults = new FaultySimulation(unit, 1);
    this.wiring = wiring;
    start();
  }

  public static Site of(UioSimulation unit, String settings) {
    return new Site(
        new UioKind(),
        Bench.TCP,
        settings,
        unit,
        wire -> MemoryNetwork.ofStream(wire.stream(unit)));
  }

  public Bench bench() {
    return bench;
  }

  public MemoryDisk disk() {
    return disk;
  }

  public MemoryNetwork network() {
    return network;
  }

  public FaultySimulation faults() {
    return faults;
  }

  public Object value(String path) {
    return bench.value(path);
  }

  public void run(int millis) {
    bench.run(Duration.ofMillis(millis));
  }

  public void beat() {
    assertThat(bench.write("Heartbeat", ++beat)).isEqualTo(Outcome.DONE);
  }

  /** Beats once, and runs until the safe state is confirmed. */
  public void trip() {
    beat();
    bench.runUntil(() -> value("Failsafe.Confirmed").equals(true));
  }

  /** Kills the server where it stands, and starts another. */
  public void crash() {
    network.unplug();
    start();
  }

  /** An orderly shutdown. The instrument's time goes on with {@code bench().clock().advance}. */
  public void shutDown() {
    disk.finishWork();
    bench.close();
  }

  public void start() {
    clock = new FakeClock();
    clock.drive(faults::advance);
    disk = disk == null ? new MemoryDisk(clock) : disk.afterCrash(clock);
    network = wiring.apply(faults);
    bench =
        Bench.of(kind)
            .line(line)
            .settings(settings)
            .data(Path.of("in-memory"))
            .extensions(new Failsafe(disk), new CommandTags(disk))
            .build(clock, network)
            .connect();
  }
}
