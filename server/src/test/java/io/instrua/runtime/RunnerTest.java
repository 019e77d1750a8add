package io.instrua.runtime;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Role;
import io.instrua.model.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunnerTest {
  private static final Status STALE = Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE;

  private final FakeClock clock = new FakeClock();
  private final Transcript device = Thermostat.device();
  private final MemoryNetwork network = MemoryNetwork.ofStream(device);

  private Bench bench(String settings) {
    return Bench.of(new Thermostat()).settings(settings).build(clock, network);
  }

  private List<String> settingsSent() {
    return network.sent().stream().filter(text -> !text.contains("?")).map(String::strip).toList();
  }

  @AfterEach
  void nothingIsLeftOver() {
    device.assertDone();
  }

  @Test
  void anAbsentInstrumentWaitsThenHasNoCommunicationThenComesAlive() {
    network.unplug();
    var bench = bench("");
    assertThat(bench.status("Actual")).isEqualTo(Status.BAD_WAITING_FOR_INITIAL_DATA);
    bench.run(ofSeconds(30));
    assertThat(bench.status("Actual")).isEqualTo(Status.BAD_NO_COMMUNICATION);
    assertThat(bench.status("Door")).isEqualTo(Status.BAD_NO_COMMUNICATION);
    assertThat(bench.value("Link.LastError")).isEqualTo("The cable is out");

    network.plugIn();
    bench.run(ofSeconds(2));
    assertThat(bench.unfedPoints()).isEmpty();
    assertThat(bench.value("Actual")).isEqualTo(21.5);
    assertThat(bench.value("DeviceHealth")).isEqualTo(DeviceHealth.NORMAL);
  }

  @Test
  void aBrokenConnectionMarksTheValuesAtOnce() {
    var bench = bench("poll: 1h").connect();
    network.unplug();
    bench.run(ofMillis(1));
    assertThat(bench.status("Actual")).isEqualTo(STALE);
    assertThat(bench.sample("Actual").value()).isEqualTo(21.5);
    assertThat(bench.status("Door")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
    assertThat(bench.value("Link.Connected")).isEqualTo(false);
    assertThat(bench.value("DeviceHealth")).isEqualTo(DeviceHealth.FAILURE);
  }

  @Test
  void oneLostReplyCostsNothingAndTwoLoseTheLink() {
    var bench = bench("").connect();
    List<Status> seen = new ArrayList<>();
    bench.cell("Actual").listen((sample, changed) -> seen.add(sample.status()));
    device.expect("T?\n");
    bench.run(ofSeconds(5));
    assertThat(seen).containsOnly(Status.GOOD);
    assertThat(network.openings()).as("a socket that may be half open is replaced").isEqualTo(2);

    device.expect("T?\n").expect("T?\n");
    bench.runUntil(() -> bench.value("Link.Connected").equals(false));
    assertThat(bench.status("Setpoint")).isEqualTo(STALE);
    bench.connect();
    assertThat(bench.instrument().reconnects()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 1})
  void aValueExpiresWhileOtherPollsKeepItsOwnFromItsTurn(int hoursThatTheClockJumps) {
    var bench = bench("timeout: 1s").connect();
    long[] shownAt = {0};
    long[] oldestGood = {0};
    bench.cell("Door").listen((sample, changed) -> shownAt[0] = clock.nanos());
    clock.drive(
        step -> {
          long age = Duration.ofNanos(clock.nanos() - shownAt[0]).toMillis();
          oldestGood[0] = Math.max(oldestGood[0], bench.status("Door").isGood() ? age : 0);
        });
    clock.jump(Duration.ofHours(hoursThatTheClockJumps));
    device.expect("T?\n", "?\n").expect("T?\n", "?\n").expect("S?\n", "?\n");
    bench.run(ofSeconds(20));
    assertThat(oldestGood[0]).as("its period and the grace").isBetween(4000L, 4200L);
    assertThat(bench.instrument().reconnects()).isZero();
    assertThat(bench.unfedPoints()).isEmpty();
  }

  @Test
  void aPollThatIsNeverUnderstoodMarksOnlyItsOwnPoints() {
    var bench = bench("").connect();
    device.answer("S?\n", "S <b>\u0007\n");
    bench.run(ofSeconds(30));
    assertThat(bench.status("Setpoint")).isEqualTo(STALE);
    assertThat(bench.value("Actual")).isEqualTo(21.5);
    assertThat(bench.value("Link.LastError"))
        .isEqualTo("The reply to 'S?' was not understood: 'S <b>\\x07'");
  }

  @Test
  void anEndlessLineAPartialFrameAndAnEchoAreNoReplies() {
    var bench = bench("").connect();
    device
        .expect("T?\n", "x".repeat(100), "T 99.9\n")
        .expect("T?\n", "T?\n", "T 2", "2.0\n")
        .expect("S?\n", "S 3")
        .expect("S?\n", "S 21.0\n");
    bench.runUntil(() -> bench.value("Setpoint").equals(21.0));
    assertThat(bench.value("Actual")).isEqualTo(22.0);
  }

  @Test
  void aReplyUpToTwiceTheTimeoutLateIsNotTakenForTheNext() {
    var bench = bench("poll: 1h").connect();
    device.expect("S 30.0\n").expect("GO\n", "NO\n");
    clock.after(ofMillis(1990), () -> device.say("OK\n"));
    assertThat(bench.write("Setpoint", 30).status()).isEqualTo(Status.BAD_TIMEOUT);
    assertThat(bench.call("Start").status()).isEqualTo(Status.BAD_INVALID_STATE);
  }

  @Test
  void aFrameThatBeganBeforeTheRequestIsNotItsReply() {
    var bench = bench("poll: 1h").connect();
    device.say("O");
    device.expect("GO\n", "K\n");
    assertThat(bench.call("Start").status()).isEqualTo(Status.BAD_TIMEOUT);
  }

  @Test
  void unsolicitedFramesAreAppliedInOrderAroundAReply() {
    var bench = bench("").connect();
    List<Object> seen = new ArrayList<>();
    bench.cell("Door").listen((sample, changed) -> seen.add(sample.value()));
    device.expect("D?\n", "!0\n!1\nD 0\n!1\n");
    bench.run(ofMillis(1100));
    assertThat(seen).containsExactly(true, false, true, false, true);
  }

  @Test
  void aVariableShowsWhatWasReportedNotWhatWasWritten() {
    var bench = bench("").connect();
    device.expect("S 24.05\n", "OK\n");
    assertThat(bench.write("Setpoint", 24.05f)).isEqualTo(Outcome.DONE);
    assertThat(bench.value("Setpoint")).isEqualTo(20.0);
  }

  @Test
  void badValuesAndRolesAreRefusedBeforeAnythingIsSent() {
    var bench = bench("").connect();
    assertThat(bench.write("Setpoint", 100.1).status()).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(bench.value("Link.LastError").toString())
        .startsWith("Setpoint must be 0 to 100, not 100.1");
    assertThat(bench.write("Setpoint", Double.NaN).status()).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(bench.write("Setpoint", "25").status()).isEqualTo(Status.BAD_TYPE_MISMATCH);
    assertThat(bench.write("Actual", 25).status()).isEqualTo(Status.BAD_NOT_WRITABLE);
    assertThat(bench.call("Upload", 65536).status()).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(bench.call("Upload", 1.5).status()).isEqualTo(Status.BAD_INVALID_ARGUMENT);
    assertThat(bench.call("Upload").status()).isEqualTo(Status.BAD_ARGUMENTS_MISSING);
    var operator = new Caller("op", Role.OPERATOR, "", "");
    assertThat(bench.instrument().call(Thermostat.UPLOAD, List.of(1), operator).join().status())
        .isEqualTo(Status.BAD_USER_ACCESS_DENIED);
    assertThat(settingsSent()).isEmpty();
  }

  @Test
  void aReadOnlyInstrumentTakesNoSettingFromAnyone() {
    var bench = bench("read-only: true").connect();
    assertThat(bench.write("Setpoint", 25).status()).isEqualTo(Status.BAD_NOT_WRITABLE);
    assertThat(bench.call("Stop").status()).isEqualTo(Status.BAD_USER_ACCESS_DENIED);
    assertThat(settingsSent()).isEmpty();
  }

  @Test
  void whatWaitsWhenTheLinkBreaksIsNeverSent() {
    var bench = bench("").connect();
    var waiting = bench.submitCall("Start");
    network.unplug();
    assertThat(bench.await(waiting).status()).isEqualTo(Status.BAD_NO_COMMUNICATION);
    assertThat(bench.call("Start").status()).isEqualTo(Status.BAD_NO_COMMUNICATION);
    network.plugIn();
    bench.connect().run(ofSeconds(10));
    assertThat(settingsSent()).isEmpty();
  }

  @Test
  void stopGoesFirstAndCancelsTheStartsEvenWhenTheQueueIsFull() {
    var bench = bench("").connect();
    device.answer("S 1.0\n", "OK\n").expect("HALT\n", "OK\n");
    var start = bench.submitCall("Start");
    List<CompletableFuture<Outcome>> writes =
        IntStream.range(0, CommandQueue.CAPACITY)
            .mapToObj(i -> bench.submitWrite("Setpoint", 1))
            .toList();
    assertThat(writes.get(writes.size() - 1).join().status())
        .isEqualTo(Status.BAD_RESOURCE_UNAVAILABLE);

    assertThat(bench.call("Stop")).isEqualTo(Outcome.DONE);
    assertThat(start.join().status()).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(settingsSent()).containsExactly("HALT");

    assertThat(bench.await(writes.get(writes.size() - 2)).message()).contains("waited over 5 s");
    long done = writes.stream().filter(write -> write.join().status().isGood()).count();
    assertThat(settingsSent()).hasSize((int) done + 1);
  }

  @Test
  void aFloodOfCommandsDoesNotStarveThePolls() {
    var bench = bench("").connect();
    device.answer("S 1.0\n", "OK\n").answer("T?\n", "T 30.0\n");
    for (int i = 0; i < 12; i++) {
      bench.submitWrite("Setpoint", 1);
      bench.write("Setpoint", 1);
    }
    assertThat(bench.value("Actual")).isEqualTo(30.0);
  }

  @Test
  void stopAndPollsGetThroughALongJob() {
    var bench = bench("").connect();
    device.answer("STEP\n", "OK\n").expect("HALT\n", "OK\n").answer("T?\n", "T 30.0\n");
    List<Object> midway = new ArrayList<>();
    clock.after(ofMillis(1000), () -> bench.submitCall("Stop"));
    clock.after(ofMillis(3000), () -> midway.add(bench.value("Actual")));
    assertThat(bench.call("Upload", 20)).isEqualTo(Outcome.DONE);
    bench.run(ofMillis(1));
    assertThat(settingsSent()).hasSize(21);
    assertThat(settingsSent().indexOf("HALT")).isEqualTo(4);
    assertThat(midway).containsExactly(30.0);
  }

  @Test
  void aDialectThatReopensDoesSoAfterEachTimeout() {
    var bench = bench("recovery: reopen").connect();
    device.expect("T?\n");
    bench.run(ofSeconds(3));
    assertThat(network.openings()).isEqualTo(2);
    assertThat(bench.instrument().reconnects()).isZero();
  }

  @Test
  void aStuckThreadLeavesNoValueGoodAndReadsAllAnewWhenItIsBack() {
    var bench = bench("poll: 1h").connect();
    bench.run(ofSeconds(60));
    assertThat(bench.value("Actual")).isEqualTo(21.5);

    var waiting = bench.submitCall("Start");
    clock.advance(ofSeconds(12));
    assertThat(bench.status("Actual")).isEqualTo(STALE);
    assertThat(bench.value("Link.Lost")).isEqualTo(true);
    assertThat(waiting.getNow(Outcome.DONE).status()).isEqualTo(Status.BAD_NO_COMMUNICATION);

    bench.run(ofSeconds(1));
    assertThat(bench.unfedPoints()).isEmpty();
    assertThat(settingsSent()).isEmpty();
  }

  @Test
  void stoppingSendsNothingAndLeavesNoValueGood() {
    var bench = bench("").connect();
    bench.close();
    assertThat(settingsSent()).isEmpty();
    assertThat(bench.status("Actual")).isEqualTo(STALE);
    assertThat(bench.value("Link.Lost")).isEqualTo(false);
  }
}
