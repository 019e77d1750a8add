package io.instrua.runtime.failsafe;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.instrument.uio.UioKind;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryDisk;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Timers;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole server stands still, as in a paused virtual machine, while heartbeats queue up. */
class StallTest {
  private final FakeClock clock = new FakeClock();
  private final List<Runnable> heldBack = new ArrayList<>();
  private boolean stalled;

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void onlyAHeartbeatThatHasReallyStoppedTripsIt(boolean beatWasWaiting) {
    Timers timers =
        (delay, task) ->
            clock.after(
                delay,
                () -> {
                  if (stalled) {
                    heldBack.add(task);
                  } else {
                    task.run();
                  }
                });
    Bench bench =
        Bench.of(new UioKind())
            .settings("failsafe: {timeout: 1s, call: Abort}")
            .extensions(new Failsafe(new MemoryDisk(clock)))
            .build(clock, timers, MemoryNetwork.ofStream(new UioSimulation(UioOptions.defaults())))
            .connect();
    bench.write("Heartbeat", 1);
    clock.advance(Duration.ofMillis(100));
    stalled = true;
    clock.advance(Duration.ofSeconds(10));
    stalled = false;
    heldBack.forEach(Runnable::run);
    if (beatWasWaiting) {
      bench.write("Heartbeat", 2);
    }
    bench.run(Duration.ofMillis(600));
    assertThat(bench.value("Failsafe.Tripped")).isEqualTo(!beatWasWaiting);
  }
}
