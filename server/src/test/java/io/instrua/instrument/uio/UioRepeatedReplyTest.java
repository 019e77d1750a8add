package io.instrua.instrument.uio;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.runtime.Common;
import io.instrua.sim.wire.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A copy of a reply arrives after the next query has gone out. */
class UioRepeatedReplyTest {
  private final Rig rig = new Rig("");
  private final Set<String> shown = new HashSet<>();

  @BeforeEach
  void giveEachPortItsOwnValue() {
    rig.succeeds("Output", "WORD0", 0x0201);
    rig.succeeds("Output", "BYTE2", 128);
    rig.unit.setInput(3, 8);
    rig.bench.run(ofSeconds(2));
    for (int port = 0; port < Layout.PORTS; port++) {
      String name = "Port" + port;
      rig.bench
          .cell(name + ".Value")
          .listen((sample, changed) -> shown.add(name + "=" + sample.value()));
    }
  }

  private void assertNothingStrayed() {
    assertThat(shown).containsOnly("Port0=1", "Port1=2", "Port2=128", "Port3=8", "Port4=0");
    assertThat(rig.events(UioModel.PULSE)).as("only the rise of Port3.Bit3").hasSize(1);
    assertThat(rig.events(Common.RESTARTED)).isEmpty();
    assertThat(rig.bench.unfedPoints()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"*ESR?", ":OUTPUT? BYTE0", ":OUTPUT? BYTE2", ":INPUT? BYTE4", ":INPUT:IOMODE?"})
  void oneCopyLandsNowhere(String before) {
    rig.after(before, () -> rig.faults.once(Fault.REPEAT));
    rig.bench.run(ofSeconds(3));
    assertThat(rig.faults.strikes(Fault.REPEAT)).isEqualTo(1);
    assertNothingStrayed();
  }

  @Test
  void allWorksWhileEveryReplyComesTwice() {
    rig.faults.hold(Fault.REPEAT);
    rig.bench.run(ofSeconds(3));
    assertNothingStrayed();
    rig.unit.setInput(4, 1);
    rig.succeeds("Play", "BYTE1", List.of(3, 4), 10, 1);
    rig.bench.run(ofMillis(300));
    assertThat(rig.bench.value("Port1.Value")).isEqualTo(4);
    assertThat(rig.bench.value("Port4.Value")).isEqualTo(1);
    assertThat(rig.bench.value("Port4.Pulses.Bit0")).isEqualTo(1L);
  }

  @Test
  void aUnitAtRestGetsNoChecks() {
    rig.network.sent().clear();
    rig.bench.run(ofSeconds(3));
    assertThat(rig.network.sent()).contains("*ESR?\n").doesNotContain("*IDN?\n");
  }
}
