package io.instrua.instrument.uio;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Site;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import java.util.List;
import org.junit.jupiter.api.Test;

class UioFailsafeTest {
  private final UioSimulation unit = new UioSimulation(UioOptions.defaults());

  @Test
  void abortsAPatternFirstAndForbidsEveryWayToTheBit() {
    Site site =
        Site.of(
            unit,
            """
            failsafe: {timeout: 1s, write: {Port1.Bit2: false}}
            patterns:
              Near: {target: BYTE1, values: [255, 4], interval: 20ms, repeat: forever}
              Far: {target: BIT13, values: [1, 0], interval: 20ms, repeat: forever}
            """);
    Bench bench = site.bench();
    bench.call("PlayPattern", "Near");
    site.trip();
    site.run(500);
    assertThat(unit.port(1) & 4).isZero();
    int settings = unit.settings().size();
    assertThat(
            List.of(
                bench.write("Port1.Bit2", true),
                bench.write("Port1.Value", 4),
                bench.call("Output", " word ", 0xFFFF),
                bench.call("Output", "LD23", 1),
                bench.call("Output", "BIT2", 1),
                bench.call("Play", "BIT12", List.of(1), 10, 1),
                bench.call("PlayForever", "WORD0", List.of(1), 10),
                bench.call("PlayPattern", " Near"),
                bench.call("Playback.Arm", "BYTE1", 0, 1, 10, 1),
                bench.call("Playback.Trigger"),
                bench.call("Handshake.WriteString", "a"),
                bench.call("Handshake.WriteData", "BYTE0", List.of(1)),
                bench.call("ResetUnit")))
        .allMatch(outcome -> outcome.status() == Status.BAD_INVALID_STATE)
        .allMatch(outcome -> outcome.message().contains("failsafe"));
    assertThat(unit.settings()).hasSize(settings);

    assertThat(
            List.of(
                bench.write("Port1.Bit0", true),
                bench.call("Output", "BYTE0", 9),
                bench.call("PlayPattern", "Far")))
        .containsOnly(Outcome.DONE);
    site.run(2000);
    assertThat(site.value("Playback.Running")).isEqualTo(true);
    assertThat(bench.call("Abort")).isEqualTo(Outcome.DONE);
  }

  @Test
  void abortAloneHoldsThePatternsButNotTheLevels() {
    Site site = Site.of(unit, "failsafe: {timeout: 1s, call: [Abort]}");
    site.bench().call("PlayForever", "BYTE0", List.of(1, 2), 20);
    site.trip();
    assertThat(site.value("Playback.Running")).isEqualTo(false);
    assertThat(site.bench().call("PlayForever", "BYTE2", List.of(1, 2), 20).status())
        .isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(site.bench().write("Port0.Value", 0)).isEqualTo(Outcome.DONE);
  }
}
