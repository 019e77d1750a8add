package io.instrua.instrument.interlock;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Event;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the simulator, on a line of 9600 baud. */
class InterlockDriverTest {
  private static final String ALARMS =
      """
      labels: {Connector1.Contact01: Door, Connector1.Contact02: Water}
      alarms:
        Connector1.Contact01: {when: false}
        Connector1.Contact02: {when: false}
      """;

  @TempDir Path data;
  private final FakeClock clock = new FakeClock();
  private InterlockSimulation unit;
  private FaultySimulation faults;
  private MemoryNetwork network;
  private Bench bench;

  private void start(InterlockOptions options, String settings) {
    unit = new InterlockSimulation(options);
    faults = new FaultySimulation(unit, 1);
    clock.drive(faults::advance);
    network = MemoryNetwork.ofStream(faults.serial(unit, 9600));
    serve(settings);
  }

  private void start() {
    start(InterlockOptions.defaults(), ALARMS);
  }

  private void serve(String settings) {
    bench =
        Bench.of(new InterlockKind()).settings(settings).data(data).build(clock, network).connect();
    run(100);
  }

  private void stop() {
    bench.close();
    bench.instrument().port().line().close();
  }

  private void run(int millis) {
    bench.run(Duration.ofMillis(millis));
  }

  private void assertFirstOut(String label, boolean tie, boolean uncertain) {
    assertThat(bench.value("FirstOut.Tripped")).isEqualTo(true);
    assertThat(bench.value("FirstOut.Label")).isEqualTo(label);
    assertThat(bench.value("FirstOut.Tie")).isEqualTo(tie);
    assertThat(bench.value("FirstOut.OrderUncertain")).isEqualTo(uncertain);
  }

  @Test
  void thousandFramesBackToBackAreAllPublishedInOrder() {
    start();
    List<Object> seen = new ArrayList<>();
    bench
        .cell("Connector5.Value")
        .listen(
            (sample, changed) -> {
              if (changed) {
                seen.add(sample.value());
              }
            });
    seen.clear();
    unit.burst(5, 1000);
    run(30_000);
    assertThat(seen).containsExactlyElementsOf(IntStream.range(0, 1000).boxed().toList());
    assertThat(bench.events()).noneMatch(event -> event.details().get(InterlockModel.UNCERTAIN));
    assertThat(network.openings()).isEqualTo(1);
    assertThat(bench.status("Connector1.Mask")).isEqualTo(Status.GOOD);
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.GOOD);
  }

  @Test
  void firstTripIsLatchedUntilReset() {
    start(InterlockOptions.defaults(), ALARMS + "read-only: true");
    assertThat(bench.status("FirstOut.Label")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
    unit.setContact(3, 1, false);
    unit.pulse(1, 2, Duration.ofMillis(2));
    unit.setContact(1, 1, false);
    run(500);
    assertFirstOut("Water", false, false);
    assertThat(bench.value("FirstOut.Contact")).isEqualTo("Connector1.Contact02");
    assertThat(bench.events())
        .extracting(Event::message)
        .containsExactly(
            "Connector3.Contact01 opened",
            "Water opened",
            "First out: Water",
            "Door opened",
            "Water closed");
    assertThat(bench.value("FirstOut.Time")).isEqualTo(bench.events().get(1).time());

    assertThat(bench.call("FirstOut.Reset").status()).isEqualTo(Status.GOOD);
    run(1000);
    assertThat(bench.value("FirstOut.Tripped")).as("the door is still open").isEqualTo(false);
    unit.pulse(1, 1, Duration.ofMillis(5));
    run(500);
    assertFirstOut("Door", false, false);
    assertThat(unit.settings()).isEmpty();
  }

  @Test
  void oneFrameIsTie() {
    start();
    unit.setConnector(1, 0xFFC);
    run(100);
    assertFirstOut("Door, Water", true, false);
    assertThat(bench.events()).hasSize(3).allMatch(e -> e.details().get(InterlockModel.TIE));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void maskedTripIsUncertainWhicheverFrameShowsIt(boolean shownByQ) {
    start();
    assertThat(bench.write("Connector1.Mask", 1).status()).isEqualTo(Status.GOOD);
    unit.setContact(1, 1, false);
    unit.setContact(4, 4, !shownByQ);
    run(500);
    assertFirstOut("Door", false, true);
  }

  @Test
  void tripBehindDamagedFrameIsUncertain() {
    start();
    faults.once(Fault.GARBAGE);
    unit.setContact(1, 1, false);
    unit.setContact(1, 2, false);
    run(500);
    assertFirstOut("Door, Water", true, true);
  }

  @Test
  void settingTheClockIsNoOutage() {
    start();
    clock.jump(Duration.ofHours(1));
    unit.setContact(1, 2, false);
    run(100);
    assertFirstOut("Water", false, false);
  }

  @Test
  void outageMakesContactsBadAndItsTripUncertain() {
    start();
    network.unplug();
    run(100);
    assertThat(bench.status("Connector1.Contact01")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
    assertThat(bench.status("Connector5.Value")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
    unit.setContact(1, 2, false);
    network.plugIn();
    bench.connect();
    assertFirstOut("Water", false, true);
    assertThat(bench.unfedPoints()).isEmpty();
  }

  @Test
  void latchAndResetSurviveRestart() {
    start();
    unit.setContact(1, 2, false);
    run(100);
    Instant time = (Instant) bench.value("FirstOut.Time");
    stop();
    serve(ALARMS);
    assertFirstOut("Water", false, false);
    assertThat(bench.value("FirstOut.Time")).isEqualTo(time);

    bench.call("FirstOut.Reset");
    stop();
    serve(ALARMS);
    assertThat(bench.value("FirstOut.Tripped")).isEqualTo(false);

    stop();
    unit.setContact(1, 1, false);
    serve(ALARMS);
    assertFirstOut("Door", false, true);
  }

  @Test
  void damagedLatchFileIsSetAside() throws IOException {
    Path folder = Files.createDirectories(data.resolve("state/Unit1"));
    Files.writeString(folder.resolve("first-out.yaml"), "first: [Conn");
    start();
    assertThat((String) bench.value("Link.LastError")).contains("first-out.damaged");
    assertThat(folder.resolve("first-out.damaged")).hasContent("first: [Conn");
    assertThat(bench.value("FirstOut.Tripped")).isEqualTo(false);
  }

  @Test
  void firstOutNeedsAlarms() {
    start(InterlockOptions.defaults(), "");
    assertThat(bench.status("FirstOut.Tripped")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(bench.call("FirstOut.Reset").status()).isEqualTo(Status.BAD_NOT_SUPPORTED);
  }

  @Test
  void silenceAfterFrequencyRequestIsWaitedForOnce() {
    start(InterlockOptions.defaults().withAnswersFrequency(false), "");
    run(60_000);
    assertThat(bench.instrument().port().statistics().timeouts()).isEqualTo(1);
    assertThat(bench.value("Link.LastError")).isEqualTo("");
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.BAD_NOT_SUPPORTED);

    unit.setFrequency(42, 1);
    run(5000);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(42L);
    bench.write("Frequency.Mask", 0xF0L);
    run(1500);
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
  }

  @ParameterizedTest
  @EnumSource(InterlockOptions.Commas.class)
  void masksAreWrittenInEveryShape(InterlockOptions.Commas commas) {
    start(InterlockOptions.defaults().withCommas(commas).withMaskWidth(3), "");
    faults.hold(Fault.ECHO);
    assertThat(bench.write("Connector2.Mask", 0x801).status()).isEqualTo(Status.GOOD);
    assertThat(bench.write("Connector5.Mask", 0xFFF).status()).isEqualTo(Status.GOOD);
    assertThat(bench.write("Frequency.Mask", 0xFF1L).status()).isEqualTo(Status.GOOD);
    assertThat(List.of(unit.mask(1), unit.mask(2), unit.mask(5))).containsExactly(0, 0x801, 0xFFF);
    assertThat(unit.frequencyMask()).isEqualTo(0xFF1);

    faults.powerCycle();
    run(8000);
    assertThat(bench.value("Connector2.Mask")).isEqualTo(0);
    assertThat(unit.settings()).hasSize(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"SILENCE", "FREEZE", "GARBAGE", "ENDLESS", "LOST_REPLY"})
  void faultIsNeverGoodAndPasses(Fault fault) {
    start();
    faults.hold(fault);
    run(4000);
    assertThat(bench.status("Connector1.Contact01")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
    assertThat(bench.write("Connector1.Mask", 1).status()).isEqualTo(Status.BAD_NO_COMMUNICATION);
    faults.clearAll();
    bench.runUntil(() -> bench.unfedPoints().isEmpty());
    assertThat(bench.value("Connector1.Value")).isEqualTo(0xFFF);
    assertThat(bench.events()).isEmpty();
    assertThat(unit.settings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"LATE", "SPLIT", "REPEAT"})
  void oddReplyLandsOnItsOwnPoints(Fault fault) {
    start();
    for (int i = 0; i < 8; i++) {
      faults.once(fault, Duration.ofMillis(fault == Fault.LATE ? 700 : 20));
      run(1900);
    }
    run(12_000);
    assertThat(bench.events()).isEmpty();
    assertThat(bench.value("Connector1.Mask")).isEqualTo(0);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(1_234_567L);
  }

  @Test
  void outageMakesNotTrippedUncertainAndLeavesTripGood() {
    start();
    network.unplug();
    run(100);
    assertThat(bench.status("FirstOut.Tripped"))
        .isEqualTo(Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE);
    network.plugIn();
    bench.connect();
    assertThat(bench.value("FirstOut.Tripped")).isEqualTo(false);
    unit.setContact(1, 1, false);
    run(200);
    network.unplug();
    run(100);
    assertThat(bench.value("FirstOut.Label")).isEqualTo("Door");
    assertThat(bench.value("FirstOut.Tripped")).isEqualTo(true);
  }

  @Test
  void frequencyThatShortOutageMayHaveChangedIsNotGood() {
    start(InterlockOptions.defaults().withAnswersFrequency(false), "");
    unit.setFrequency(42, 1);
    run(2000);
    assertThat(bench.value("Frequency.Digits")).isEqualTo(42L);
    faults.hold(Fault.SILENCE);
    unit.setFrequency(43, 1);
    clock.after(Duration.ofMillis(400), faults::clearAll);
    run(3000);
    assertThat(bench.instrument().reconnects()).isZero();
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
  }

  @Test
  void frequencyThatTheOldMaskHidIsNotGoodUnderTheNewOne() {
    start(InterlockOptions.defaults().withAnswersFrequency(false), "poll: 2s");
    bench.write("Frequency.Mask", 0xF0L);
    unit.setFrequency(40, 1);
    bench.runUntil(() -> bench.status("Frequency.Digits").isGood());
    unit.setFrequency(41, 1);
    bench.write("Frequency.Mask", 0L);
    run(5000);
    assertThat(bench.status("Frequency.Digits")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
  }
}
