package io.instrua.instrument.uio;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.sim.uio.UioOptions;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UioHandshakeTest {
  private final Rig rig = new Rig(UioOptions.defaults().withMode(UioOptions.Mode.UIO_788A), "");

  @AfterEach
  void theUnitRefusedNothing() {
    assertThat(rig.unit.refusals()).isEmpty();
  }

  @Test
  void oneCallTakes4096ValuesAtMost() {
    rig.unit.offer(Collections.nCopies(5000, 7), false);
    assertThat(rig.call("Handshake.ReadData", "BYTE0", 4097)).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Handshake.ReadData", "BYTE0", 0)).isEqualTo(Status.GOOD);
    assertThat(rig.unit.waitingInputs()).isEqualTo(5000 - 4096);
  }

  @Test
  void pollsShowTheStatusAndUseUpNoData() {
    rig.unit.offer(List.of(1, 2), false);
    rig.unit.pulse(4, 0, ofMillis(1));
    rig.unit.pulse(4, 6, ofMillis(1));
    rig.bench.run(ofSeconds(3));
    assertThat(rig.bench.unfedPoints()).isEmpty();
    assertThat(rig.unit.waitingInputs()).isEqualTo(2);
    assertThat(rig.bench.value("Handshake.Active")).isEqualTo(true);
    assertThat(rig.bench.status("Port0.Value")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.bench.status("Status.WPort0.Enable.Value")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.bench.value("Port4.Pulses.Bit0")).isEqualTo(1L);
    assertThat(rig.bench.value("Status.External.Event.REQ")).isEqualTo(true);
    assertThat(rig.bench.write("Status.External.Transition.Value", 64).status())
        .isEqualTo(Status.BAD_OUT_OF_RANGE);
  }

  @Test
  void dataAndTextComeIn() {
    rig.unit.offer(List.of(0x1FFF, 2, 65, 10, 66), true);
    assertThat(rig.bench.call("Handshake.ReadData", "WORD0", 2).results().byName())
        .containsEntry("Values", List.of(0x1FFF, 2));
    assertThat(rig.bench.call("Handshake.ReadString", 0).results().byName())
        .containsEntry("Text", "A\nB");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ABCD1\nABCD2\n", "a, b; c ", "'\n*RST", "<0A>\"", "\u0000\u007F"})
  void textGoesOutAsItIs(String text) {
    rig.succeeds("Handshake.WriteString", text);
    assertThat(rig.unit.handshakeOutput()).isEqualTo(text.chars().boxed().toList());
  }

  @Test
  void outputKeepsToOneCommandOfAHundredCharacters() {
    rig.succeeds("Handshake.WriteData", "BYTE0", Collections.nCopies(20, 255));
    rig.succeeds("Handshake.WriteString", "x".repeat(75));
    rig.succeeds("Output", "BYTE0", 7);
    assertThat(rig.bench.value("Handshake.OutputValue")).isEqualTo(7);
    assertThat(rig.call("Handshake.WriteData", "BYTE0", Collections.nCopies(21, 255)))
        .isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Handshake.WriteString", "é")).isEqualTo(Status.BAD_INVALID_ARGUMENT);
    assertThat(rig.unit.handshakeOutput()).hasSize(96);
  }

  @Test
  void aPeripheralThatIsNotReadyLeavesTheOutcomeUnknown() {
    rig.unit.setReady(false);
    rig.clock.after(ofSeconds(2), () -> rig.unit.setReady(true));
    rig.succeeds("Output", "BYTE0", 1);
    rig.unit.setReady(false);
    assertThat(rig.call("Output", "BYTE0", 2)).isEqualTo(Status.BAD_TIMEOUT);
    rig.bench.run(ofSeconds(5));
    rig.unit.setReady(true);
    rig.bench.run(ofSeconds(5));
    assertThat(rig.unit.handshakeOutput()).containsExactly(1, 2);
    assertThat(rig.call("Handshake.ReadData", "BYTE0", 1)).isEqualTo(Status.BAD_TIMEOUT);
    rig.bench.run(ofSeconds(5));
    assertThat(rig.bench.unfedPoints()).isEmpty();
  }

  @Test
  void aPatternFollowsTheHandshake() {
    rig.succeeds("Play", "BYTE0", List.of(5, 6), 10, 2);
    rig.bench.run(ofSeconds(1));
    assertThat(rig.unit.handshakeOutput()).containsExactly(5, 6, 5, 6);
    assertThat(rig.events(PlayModel.FINISHED))
        .containsExactly(Map.of("Target", "BYTE0", "Completed", true));
    assertThat(new Rig("").call("Handshake.WriteString", "A")).isEqualTo(Status.BAD_NOT_SUPPORTED);
  }

  @Test
  void anInputThatTheLinkCutsOffMayHaveUsedUpData() {
    rig.after(":INPUT? BYTE0", () -> rig.clock.after(ofMillis(10), rig.network::unplug));
    assertThat(rig.call("Handshake.ReadData", "BYTE0", 2)).isEqualTo(Status.BAD_TIMEOUT);
    rig.bench.run(ofMillis(10));
    assertThat(rig.bench.value("Link.Connected")).isEqualTo(false);
  }
}
