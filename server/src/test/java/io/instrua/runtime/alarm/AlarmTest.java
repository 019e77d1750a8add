package io.instrua.runtime.alarm;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Point;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Common;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryDisk;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Thermostat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlarmTest {
  private static final String DOOR = "alarms: {Door: {when: false, severity: 900, message: Open}}";
  private static final String HOT = "alarms: {Actual: {high: 80, hysteresis: 2, low: 0}}";

  private final FakeClock clock = new FakeClock();
  private MemoryDisk disk = new MemoryDisk(clock);
  private Bench bench;

  @Test
  void staysListedUntilItIsBothClearedAndAcknowledged() {
    start(DOOR).door(false);
    assertThat(bench.value("Alarms.Door.Active")).isEqualTo(true);
    assertThat(bench.value("AlarmSummary.Message")).isEqualTo("Open");
    assertThat(bench.value("AlarmSummary.Severity")).isEqualTo(900);
    String raised = id("Door");
    door(true);
    assertThat(bench.value("AlarmSummary.ActiveCount")).isEqualTo(0);
    assertThat(bench.value("AlarmSummary.UnackedCount")).isEqualTo(1);
    assertThat(call("Door.Acknowledge", raised, "Shut it")).isEqualTo(Status.GOOD);
    assertThat(call("Door.Acknowledge", raised, ""))
        .isEqualTo(Status.BAD_CONDITION_BRANCH_ALREADY_ACKED);
    assertThat(events()).extracting(AlarmState::isRetained).containsExactly(true, true, false);
    assertThat(events().get(2)).isEqualTo(state("Door"));
    assertThat(state("Door").remark())
        .isEqualTo(new AlarmState.Remark("Shut it", "test", clock.now()));
  }

  @Test
  void eventOfAnEarlierOccurrenceDoesNotAcknowledgeThisOne() {
    start(DOOR).door(false);
    String earlier = id("Door");
    assertThat(call("Door.AddComment", earlier, "Cleaner")).isEqualTo(Status.GOOD);
    assertThat(call("Door.AddComment", earlier, "x".repeat(501)))
        .isEqualTo(Status.BAD_OUT_OF_RANGE);
    door(true).door(false);
    assertThat(call("Door.Acknowledge", earlier, "")).isEqualTo(Status.BAD_EVENT_ID_UNKNOWN);
    assertThat(bench.value("Alarms.Door.Acked")).isEqualTo(false);
    assertThat(state("Door").remark().comment()).isEmpty();
  }

  @Test
  void limitsHaveHysteresis() {
    start(HOT);
    List<Boolean> active = new ArrayList<>();
    for (double value : new double[] {80, 80.1, 78.1, 78, 79.9, -0.1}) {
      actual(value);
      active.add(state("ActualHigh").isActive());
    }
    assertThat(active).containsExactly(false, true, true, false, false, false);
    assertThat(state("ActualLow").isActive()).isTrue();
  }

  @Test
  void delayNeedsAnUnbrokenRunOfGoodValues() {
    start("alarms: {Actual: {high: 80, delay: 10s}}").actual(90);
    clock.advance(ofSeconds(9));
    actual(70).actual(90);
    clock.advance(ofSeconds(9));
    set(Thermostat.ACTUAL, 90.0, Status.UNCERTAIN_LAST_USABLE_VALUE).actual(90);
    clock.advance(ofSeconds(9));
    actual(91);
    assertThat(events()).isEmpty();
    clock.advance(ofSeconds(1));
    assertThat(state("ActualHigh").isActive()).isTrue();
  }

  @Test
  void onlyAGoodValueClears() {
    start(HOT).actual(90);
    for (Status status : Status.values()) {
      if (!status.isGood()) {
        set(Thermostat.ACTUAL, status.isBad() ? null : 20.0, status);
        assertThat(state("ActualHigh").quality()).isEqualTo(status);
        assertThat(bench.sample("Alarms.ActualHigh.Active").value()).isEqualTo(true);
        assertThat(bench.status("Alarms.ActualHigh.Active")).isNotEqualTo(Status.GOOD);
        assertThat(bench.status("Alarms.ActualLow.Active")).isEqualTo(status);
      }
    }
    assertThat(events()).allMatch(AlarmState::isActive);
  }

  @Test
  void tagsAcknowledgeOnAReadOnlyInstrumentButNotForAnObserver() {
    start("read-only: true\n" + DOOR).door(false);
    set(Common.LOST, true, Status.GOOD);
    var observer = new Caller("olga", Role.OBSERVER, "", "");
    assertThat(
            bench
                .instrument()
                .write(bench.cell("Alarms.Door.Ack").point(), true, observer)
                .join()
                .status())
        .isEqualTo(Status.BAD_USER_ACCESS_DENIED);
    bench.write("Alarms.Door.Ack", false);
    assertThat(bench.value("AlarmSummary.UnackedCount")).isEqualTo(2);
    bench.write("Alarms.Door.Ack", true);
    assertThat(bench.write("Alarms.Door.Ack", true).status()).isEqualTo(Status.GOOD);
    assertThat(bench.value("AlarmSummary.UnackedCount")).isEqualTo(1);
    bench.write("AlarmSummary.Ack", true);
    assertThat(bench.value("Alarms.LinkLost.Acked")).isEqualTo(true);
  }

  @Test
  void disabledAlarmIsSilentAndIsRaisedAgainWhenEnabled() {
    start(DOOR).door(false);
    assertThat(call("Door.Enable")).isEqualTo(Status.BAD_CONDITION_ALREADY_ENABLED);
    assertThat(call("Door.Disable")).isEqualTo(Status.GOOD);
    assertThat(call("Door.Disable")).isEqualTo(Status.BAD_CONDITION_ALREADY_DISABLED);
    assertThat(call("Door.Acknowledge", id("Door"), "")).isEqualTo(Status.BAD_CONDITION_DISABLED);
    door(true).door(false);
    assertThat(bench.status("Alarms.Door.Active")).isEqualTo(Status.BAD_OUT_OF_SERVICE);
    clock.advance(ofSeconds(1));
    bench.write("Alarms.Door.Enabled", true);
    assertThat(events()).extracting(AlarmState::isRetained).containsExactly(true, false, true);
    assertThat(state("Door").phase().since()).isEqualTo(clock.now());
  }

  @Test
  void shelvingEndsByItself() {
    start(DOOR).door(false);
    assertThat(call("Door.ShelvingState.Unshelve")).isEqualTo(Status.BAD_CONDITION_NOT_SHELVED);
    for (double millis : new double[] {0, -1, 604_800_001}) {
      assertThat(call("Door.ShelvingState.TimedShelve", millis))
          .isEqualTo(Status.BAD_SHELVING_TIME_OUT_OF_RANGE);
    }
    assertThat(call("Door.ShelvingState.TimedShelve", 5000)).isEqualTo(Status.GOOD);
    assertThat(call("Door.ShelvingState.TimedShelve", 5000))
        .isEqualTo(Status.BAD_CONDITION_ALREADY_SHELVED);
    assertThat(bench.value("AlarmSummary.Active")).isEqualTo(false);
    clock.advance(ofSeconds(5));
    assertThat(bench.value("AlarmSummary.Active")).isEqualTo(true);
    call("Door.ShelvingState.OneShotShelve");
    assertThat(bench.value("Alarms.Door.Shelved")).isEqualTo(true);
    door(true);
    assertThat(bench.value("Alarms.Door.Shelved")).isEqualTo(false);
  }

  @Test
  void restartKeepsStateCommentAndShelving() {
    start(DOOR).door(false).door(true);
    String comment = " 扉 = \\ \"a\"\n#b: ";
    call("Door.AddComment", id("Door"), comment);
    bench.write("Alarms.Door.ShelveMinutes", 1);
    call("LinkLost.Disable");
    AlarmState before = state("Door");
    killAfter(ofSeconds(30));
    start(DOOR).door(true);
    assertThat(state("Door"))
        .usingRecursiveComparison()
        .ignoringFields("id", "time")
        .isEqualTo(before);
    assertThat(state("Door").remark().comment()).isEqualTo(comment);
    assertThat(state("LinkLost").isEnabled()).isFalse();
    clock.advance(ofSeconds(30));
    assertThat(state("Door").isShelved()).isFalse();
    assertThat(call("Door.Acknowledge", before.id().toString(), "")).isEqualTo(Status.GOOD);
  }

  @Test
  void chatterIsWrittenAFewTimesAndAFullDiskIsTriedAgain() {
    start(DOOR);
    for (int i = 0; i < 1000; i++) {
      door(i % 2 == 0);
      clock.advance(Duration.ofMillis(1));
    }
    assertThat(disk.writes()).isBetween(1, 6);
    disk.setFull(true);
    bench.write("Alarms.Door.Ack", true);
    clock.advance(ofSeconds(1));
    disk.setFull(false);
    killAfter(ofSeconds(6)).start(DOOR);
    assertThat(state("Door").isActive()).isTrue();
    assertThat(state("Door").isAcked()).isTrue();
  }

  @Test
  void acknowledgedAlarmIsNotRaisedAgainByARestart() {
    start(DOOR).door(false);
    bench.write("Alarms.Door.Ack", true);
    killAfter(ofSeconds(1));
    start(DOOR);
    assertThat(bench.sample("Alarms.Door.Active").value()).isEqualTo(true);
    door(false);
    assertThat(bench.value("Alarms.Door.Acked")).isEqualTo(true);
  }

  @Test
  void damagedFileIsSetAside() {
    start(DOOR).door(false).killAfter(ofSeconds(1));
    disk.damage(text -> text.replace("Acked=false", "Acked=true"));
    start(DOOR);
    assertThat(state("Door").isRetained()).isFalse();
    assertThat(disk.read(bench.instrument().stateDirectory().resolve("alarms.damaged")))
        .isPresent();
  }

  @Test
  void alarmThatLeftTheConfigurationIsForgotten() {
    start(DOOR).door(false).killAfter(ofSeconds(1)).start("").killAfter(ofSeconds(1)).start(DOOR);
    assertThat(state("Door").isRetained()).isFalse();
  }

  @Test
  void newDetailRaisesAnActiveAlarmAnew() {
    start("");
    var own = new ServerAlarms(bench.instrument().environment(), disk);
    ServerAlarms.Switch storage = own.declare("Disk", 800, "Disk");
    List.of("slow", "slow", "full").forEach(detail -> storage.set(true, detail));
    storage.set(false, "");
    clock.advance(ofSeconds(1));
    assertThat(events())
        .extracting(AlarmState::message)
        .containsExactly("Disk: slow", "Disk: full", "Disk: full");
    assertThat(events()).extracting(AlarmState::isActive).containsExactly(true, true, false);
  }

  private AlarmTest killAfter(Duration time) {
    clock.advance(time);
    disk = disk.afterCrash(clock);
    return this;
  }

  /** The runner is never stepped, so the test alone sets the values. */
  private AlarmTest start(String settings) {
    bench =
        Bench.of(new Thermostat())
            .settings(settings)
            .extensions(new AlarmExtension(disk))
            .data(Path.of("data"))
            .build(clock, MemoryNetwork.ofStream(Thermostat.device()));
    return this;
  }

  private AlarmTest door(boolean shut) {
    return set(Thermostat.DOOR, shut, Status.GOOD);
  }

  private AlarmTest actual(double value) {
    return set(Thermostat.ACTUAL, value, Status.GOOD);
  }

  private <T> AlarmTest set(Point<T> point, T value, Status status) {
    bench.instrument().cell(point).set(new Sample<>(value, status, clock.now()));
    return this;
  }

  private Status call(String method, Object... arguments) {
    return bench.call("Alarms." + method, arguments).status();
  }

  private AlarmState state(String name) {
    return bench.instrument().service(Alarms.class).orElseThrow().states().stream()
        .filter(state -> state.subject().name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private String id(String name) {
    return state(name).id().toString();
  }

  private List<AlarmState> events() {
    return bench.events().stream().flatMap(event -> AlarmEvents.stateOf(event).stream()).toList();
  }
}
