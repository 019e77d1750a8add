package io.instrua.instrument.uio;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Common;
import io.instrua.runtime.Outcome;
import io.instrua.sim.uio.OutputChange;
import io.instrua.sim.uio.UioOptions;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UioPlayTest {
  /** Full of delimiter bytes, in both halves. */
  private static List<Integer> words(int count) {
    return IntStream.range(0, count).mapToObj(i -> (0x0A0D + 257 * i) & 0xFFFF).toList();
  }

  private static Map<String, Object> end(String target, boolean completed) {
    return Map.of("Target", target, "Completed", completed);
  }

  @Test
  void aPatternPlaysOnTimeAndEndsWithOneEvent() {
    var rig = new Rig("");
    rig.succeeds("Play", "BYTE1", List.of(1, 2, 4), 50, 2);
    assertThat(rig.bench.value("Playback.State")).isEqualTo(PlayState.RUNNING);
    assertThat(rig.bench.value("Playback.Targets")).isEqualTo("BYTE1");
    assertThat(rig.bench.call("Playback.ReadSettings", "BYTE1").results().byName())
        .isEqualTo(Map.of("Block", 0, "Count", 3, "IntervalMs", 50L, "Repeat", 2L));
    rig.bench.run(ofSeconds(1));
    List<OutputChange> changes = rig.unit.outputChanges();
    assertThat(changes).extracting(OutputChange::value).containsExactly(1, 2, 4, 1, 2, 4);
    assertThat(changes.get(5).nanos() - changes.get(0).nanos()).isEqualTo(250_000_000);
    assertThat(rig.bench.value("Playback.State")).isEqualTo(PlayState.IDLE);
    assertThat(rig.events(PlayModel.FINISHED)).containsExactly(end("BYTE1", true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "binary"})
  void theLongestPatternFitsAndTakesTheIdleBlocksRoom(String format) {
    var rig =
        new Rig(
            UioOptions.defaults().with(UioOptions.Trait.SPACED_REPLIES),
            "memory-format: " + format);
    rig.succeeds("Memory.AssignBlock", 1, 20);
    rig.succeeds("Play", "WORD0", words(512), 10, 1);
    assertThat(rig.unit.memory(0)).isEqualTo(words(512));
    assertThat(rig.network.sent()).allMatch(command -> command.length() <= 100);
    assertThat(rig.unit.refusals()).isEmpty();
  }

  @Test
  void twoPlayAtOnceAndWhatCannotIsRefusedBeforeAnythingChanges() {
    var rig = new Rig("");
    rig.succeeds("PlayForever", "WORD0", words(490), 10);
    List<String> before = rig.unit.settings();
    assertThat(rig.call("Play", "BIT20", Collections.nCopies(17, 1), 10, 1))
        .isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Play", "BIT10", List.of(1), 10, 1)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.call("Play", "BYTE2", List.of(256), 10, 1)).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Play", "BYTE2", List.of(), 10, 1)).isEqualTo(Status.BAD_INVALID_ARGUMENT);
    assertThat(rig.call("Play", "BYTE2", List.of(1), 9, 1)).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Play", "BYTE2", List.of(1), 10, 0)).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Memory.ReadBlock", 0)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.bench.write("Port1.Bit0", true).status()).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.unit.settings()).isEqualTo(before);

    rig.succeeds("PlayForever", "BIT20", List.of(1, 0), 10);
    assertThat(rig.bench.write("Port2.Bit1", true)).isEqualTo(Outcome.DONE);
    assertThat(rig.call("Play", "BIT22", List.of(1), 10, 1)).isEqualTo(Status.BAD_INVALID_STATE);
    rig.succeeds("Playback.StopTarget", "WORD0");
    assertThat(rig.bench.value("Playback.Targets")).isEqualTo("BIT20");
    rig.succeeds("Abort");
    assertThat(rig.events(PlayModel.FINISHED))
        .containsExactly(end("WORD0", false), end("BIT20", false));

    // This target is still tied to block 1.
    rig.succeeds("Play", "BIT20", List.of(1, 0), 10, 1);
    assertThat(rig.unit.refusals()).isEmpty();
  }

  @Test
  void aNamedPatternPlaysOnAndIsFoundByTheNextServer() {
    var rig =
        new Rig(
            "patterns: {Blink: {target: BIT07, values: [1, 0], interval: 0.5s, repeat: forever}}");
    assertThat(rig.bench.value("Playback.Patterns")).isEqualTo("Blink");
    assertThat(rig.bench.call("PlayPattern", "Blnk").message()).endsWith("Did you mean 'Blink'?");
    rig.succeeds("PlayPattern", "Blink");
    rig.bench.close();
    List<String> before = rig.unit.settings();
    var next = Bench.of(new UioKind()).build(rig.clock, rig.network).connect();
    assertThat(next.value("Playback.Targets")).isEqualTo("BIT07");
    assertThat(rig.unit.settings()).isEqualTo(before);
  }

  @Test
  void anotherHostsPatternIsFoundAndItsAbortIsNoCompletion() {
    var rig = new Rig("");
    rig.otherHost(
        ":MEMORY:ASSIGN 1,2",
        ":MEMORY:WRITE:NEXT 1,2,1,0",
        ":PLAY:ASSIGN BIT27,1,2",
        ":PLAY:START BIT27,ENABLE");
    rig.bench.run(ofSeconds(6));
    assertThat(rig.bench.value("Playback.State")).isEqualTo(PlayState.STANDBY);
    assertThat(rig.bench.call("Play", "BYTE0", List.of(1), 10, 1).message())
        .contains("BIT27 waits for a trigger");
    rig.succeeds("Abort");
    rig.succeeds("Play", "BYTE0", List.of(1, 2), 1000, 5);
    rig.otherHost(":ABORT");
    rig.bench.run(ofSeconds(1));
    assertThat(rig.events(PlayModel.FINISHED))
        .containsExactly(end("BIT27", false), end("BYTE0", false));
  }

  @Test
  void aPowerCycleIsNoCompletionAndNothingIsPlayedAgain() {
    var rig = new Rig("");
    rig.succeeds("Play", "BYTE0", List.of(1, 2), 1000, 1);
    rig.network.unplug();
    rig.unit.powerCycle();
    rig.bench.run(ofSeconds(10));
    rig.network.plugIn();
    rig.bench.connect();
    assertThat(rig.events(PlayModel.FINISHED)).containsExactly(end("BYTE0", false));
    assertThat(rig.unit.port(0)).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {":MEMORY:ASSIGN 0", ":MEMORY:WRITE:NEXT", ":PLAY:REPEAT ", ":PLAY:START", "*TRG"})
  void aRestartAtAnyStepIsNoSuccess(String step) {
    var rig = new Rig("");
    rig.after(step, rig.unit::powerCycle);
    assertThat(rig.call("Play", "BYTE0", List.of(1, 0), 100, 1)).isEqualTo(Status.BAD_TIMEOUT);
    rig.bench.run(ofSeconds(1));
    assertThat(rig.events(Common.RESTARTED)).hasSize(1);
    assertThat(rig.bench.value("Playback.State")).isEqualTo(PlayState.IDLE);
  }

  @Test
  void aPatternThatAnotherHostSpoilsIsNotPlayed() {
    var rig = new Rig("");
    rig.after(
        ":MEMORY:WRITE:NEXT",
        () -> rig.otherHost(":MEMORY:WRITE:INITIALIZE 0", ":MEMORY:WRITE:NEXT 0,2,9,9"));
    assertThat(rig.call("Play", "BYTE0", List.of(1, 2), 10, 1)).isEqualTo(Status.BAD_DATA_LOST);
    assertThat(rig.unit.outputChanges()).isEmpty();
  }

  @Test
  void aUnitWithoutTheTriggerCommandIsDisarmedOrLeftToItsOwnTrigger() {
    UioOptions options = UioOptions.defaults().with(UioOptions.Trait.NO_TRIGGER_COMMAND);
    var rig = new Rig(options, "");
    assertThat(rig.bench.call("Play", "BYTE0", List.of(1), 10, 1).message())
        .contains("play-trigger: external");
    assertThat(rig.unit.playState().name()).isEqualTo("IDLE");

    var external = new Rig(options, "play-trigger: external");
    external.succeeds("Play", "BYTE0", List.of(1), 10, 1);
    assertThat(external.bench.value("Playback.State")).isEqualTo(PlayState.STANDBY);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 50})
  void aUnitThatStartsByItselfGetsNoTrigger(int millisUntilAsked) {
    var rig = new Rig("");
    rig.after(
        ":PLAY:START",
        () -> {
          rig.unit.trigger();
          rig.clock.advance(ofMillis(millisUntilAsked));
        });
    rig.succeeds("Play", "BYTE0", List.of(1, 2), 10, 1);
    rig.bench.run(ofSeconds(1));
    assertThat(rig.network.sent()).doesNotContain("*TRG\n");
    assertThat(rig.events(PlayModel.FINISHED)).containsExactly(end("BYTE0", true));
  }

  @Test
  void blocksAreFilledReadAndStartedTogether() {
    var rig = new Rig("");
    rig.succeeds("Memory.AssignBlock", 0, 10);
    rig.succeeds("Memory.AssignBlock", 1, 20);
    assertThat(rig.bench.value("Memory.Free")).isEqualTo(512 - 48);
    rig.succeeds("Memory.WriteBlock", 0, List.of(9));
    rig.succeeds("Memory.WriteBlock", 0, List.of(1, 2));
    rig.succeeds("Memory.AppendToBlock", 0, List.of(3));
    rig.succeeds("Memory.WriteBlock", 1, List.of(7, 8));
    assertThat(rig.call("Memory.AppendToBlock", 0, words(8))).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Memory.AssignBlock", 0, 10)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.call("Playback.Arm", "BIT00", 0, 3, 10, 1)).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Playback.Trigger")).isEqualTo(Status.BAD_INVALID_STATE);
    rig.otherHost(":MEMORY:READ:FORMAT 0,CODE");
    assertThat(rig.bench.call("Memory.ReadBlock", 0).results().byName())
        .containsEntry("Values", List.of(1, 2, 3));

    rig.succeeds("Playback.Arm", "BYTE0", 0, 3, 10, 1);
    rig.succeeds("Playback.Arm", "BYTE1", 1, 2, 10, 1);
    assertThat(rig.unit.outputChanges()).isEmpty();
    rig.succeeds("Playback.Trigger");
    rig.bench.run(ofSeconds(1));
    assertThat(List.of(rig.unit.port(0), rig.unit.port(1))).containsExactly(3, 8);
    assertThat(rig.unit.refusals()).isEmpty();
  }

  @Test
  void aResetIsConfirmedAfterThePauseAndShowsAtOnce() {
    var rig = new Rig(UioOptions.defaults().with(UioOptions.Trait.RESET_DROPS_RECEIVED), "");
    rig.succeeds("PlayForever", "BYTE0", List.of(1, 2), 10);
    long before = rig.clock.nanos();
    rig.succeeds("ResetUnit");
    assertThat(rig.clock.nanos() - before).isGreaterThanOrEqualTo(200_000_000);
    assertThat(rig.bench.value("Port0.Value")).isEqualTo(0);
    assertThat(rig.events(PlayModel.FINISHED)).containsExactly(end("BYTE0", false));
  }
}
