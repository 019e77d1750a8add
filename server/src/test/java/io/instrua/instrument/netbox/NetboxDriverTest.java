package io.instrua.instrument.netbox;

import static io.instrua.model.Status.BAD_INVALID_ARGUMENT;
import static io.instrua.model.Status.BAD_NOT_SUPPORTED;
import static io.instrua.model.Status.BAD_OUT_OF_RANGE;
import static io.instrua.model.Status.BAD_TIMEOUT;
import static io.instrua.model.Status.GOOD;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Outcome;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.wire.Fault;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetboxDriverTest {
  private static final NetboxOptions FACTORY = NetboxOptions.defaults();

  @ParameterizedTest
  @EnumSource
  void feedsEveryPointAndMovesNothingAlsoAfterAnOutage(Rig.Via via) {
    Rig rig = Rig.of(via);
    Bench bench = rig.bench();
    assertThat(bench.unfedPoints()).isEmpty();
    assertThat(bench.value("Model")).isEqualTo("GK0580A");
    rig.network().unplug();
    rig.run(3000);
    assertThat(bench.status("DI1.State"))
        .isEqualTo(Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE);
    assertThat(bench.write("DO1.State", true).status()).isEqualTo(Status.BAD_NO_COMMUNICATION);
    rig.network().plugIn();
    bench.connect();
    assertThat(bench.unfedPoints()).isEmpty();
    bench.close();
    assertThat(rig.unit().outputCommandCount()).isZero();
    assertThat(rig.unit().refusedCommands()).isEmpty();
    assertThat(rig.restarts()).isZero();
    assertThat(rig.network().sent())
        .noneMatch(text -> text.matches("(?s).*(show|passwd|machine-id).*"));
  }

  @ParameterizedTest
  @EnumSource
  void writesOneOutputAndLeavesTheOthersAlone(Rig.Via via) {
    Rig rig = Rig.of(via);
    rig.unit().setOutput(8, true);
    rig.unit().setAnalogOutput(1, 7);
    assertThat(rig.bench().write("DO2.State", true).status()).isEqualTo(GOOD);
    assertThat(rig.bench().write("AO2.Raw", 200).status()).isEqualTo(GOOD);
    assertThat(
            Stream.of("DO1.State", "DO2.State", "DO8.State", "AO1.Raw", "AO2.Raw")
                .map(rig.bench()::value))
        .containsExactly(false, true, true, 7, 200);
  }

  @ParameterizedTest
  @EnumSource
  void everyWritableVariableTakesBackItsOwnValue(Rig.Via via) {
    Rig rig = Rig.of(via, FACTORY.withSetting("log-start", "1"), "");
    int written = 0;
    for (Cell<?> cell : rig.bench().instrument().cells()) {
      if (cell.isWritable() && cell.sample().status().isGood()) {
        assertThat(rig.bench().write(cell.point().path(), cell.sample().value()))
            .as(cell.point().path())
            .isEqualTo(Outcome.DONE);
        written++;
      }
    }
    assertThat(written).isGreaterThan(via == Rig.Via.SERIAL ? 110 : 20);
    assertThat(rig.unit().refusedCommands()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Settings.Inputs.Filter, 25, di-filter, 25",
    "Settings.Inputs.CounterMaximum, 500, di-cnt-max, 500",
    "Settings.Outputs.BootDelay, 5, boot-do-config, 0 5 22222222",
    "Settings.Watchdog.Mode, 2, wdog-do-config, 2 1200 22222222",
    "Settings.Log.InitialClock, 9, log-config, 1 9 0",
    "Settings.Events.Format, 2, frame-format, 2",
    "DO3.Mode, 2, do-act-mode, 00200000",
    "AI2.Range, 4, ai-range, 04000000"
  })
  void storesASettingAndKeepsItsNeighbours(String path, int value, String name, String stored) {
    Rig rig = Rig.of(Rig.Via.SERIAL);
    assertThat(rig.bench().write(path, value)).isEqualTo(Outcome.DONE);
    assertThat(rig.unit().storedSetting(name)).isEqualTo(stored);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "10", "13", "1310"})
  void takesEveryDelimiter(String delimiter) {
    for (Rig.Via via : List.of(Rig.Via.UDP, Rig.Via.TCP)) {
      Rig rig = Rig.of(via, FACTORY.withSetting("frame-data-delim", delimiter), "");
      assertThat(rig.bench().unfedPoints()).isEmpty();
      assertThat(rig.bench().instrument().port().statistics().badFrames()).isZero();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aShortPulseIsHeldAndCounted(Rig.Via via) {
    Rig rig = Rig.of(via);
    rig.unit().pulse(14, Duration.ofMillis(20));
    rig.run(2500);
    assertThat(Stream.of("DI14.State", "DI14.Held", "DI14.Count").map(rig.bench()::value))
        .containsExactly(false, true, 1L);
    assertThat((Double) rig.bench().value("DI14.HoldRemaining")).isBetween(0.1, 3.0);
  }

  @ParameterizedTest
  @EnumSource
  void countsRolloversButNotPresetsOrRestarts(Rig.Via via) {
    Rig rig = Rig.of(via, FACTORY.withSetting("di-cnt-max", "100"), "");
    assertThat(rig.bench().call("PresetCounter", 1, 99)).isEqualTo(Outcome.DONE);
    for (int i = 0; i < 4; i++) {
      rig.unit().pulse(1, Duration.ofMillis(20));
      rig.run(1000);
    }
    assertThat(rig.bench().value("DI1.Rollovers")).isEqualTo(1L);
    assertThat(rig.bench().call("ClearCounters")).isEqualTo(Outcome.DONE);
    assertThat(rig.bench().value("DI1.Count")).isEqualTo(0L);
    rig.bench().call("PresetCounter", 1, 50);
    rig.unit().powerCycle();
    rig.run(5000);
    assertThat(rig.bench().value("DI1.Count")).isEqualTo(0L);
    assertThat(rig.bench().value("DI1.Rollovers")).isEqualTo(1L);
    assertThat(rig.restarts()).isEqualTo(1);
  }

  @Test
  void noticesARestartInAnOutageThatOutlastsTheOldUptime() {
    Rig rig = Rig.of(Rig.Via.UDP);
    rig.network().unplug();
    rig.run(10_000);
    rig.unit().powerCycle();
    rig.run(10_000);
    rig.network().plugIn();
    rig.bench().connect();
    assertThat(rig.restarts()).isEqualTo(1);
  }

  @Test
  void aFlickerStaysActiveAndAMomentaryOutputDrops() {
    Rig rig = Rig.of(Rig.Via.UDP, FACTORY.withSetting("do-act-mode", "21000000"), "");
    List<Object> states = rig.changesOf("DO1.State");
    List<Object> active = rig.changesOf("DO1.Active");
    List<Object> momentary = rig.changesOf("DO2.State");
    assertThat(rig.bench().call("SetOutputs", 3, 3)).isEqualTo(Outcome.DONE);
    rig.run(2500);
    assertThat(states).containsExactly(true, false, true);
    assertThat(active).containsExactly(true);
    assertThat(momentary).containsExactly(true, false);
  }

  @Test
  void showsVoltsAndScalesOnlyWhereTheyAreKnown() {
    Rig rig =
        Rig.of(
            Rig.Via.UDP,
            FACTORY.withSetting("ai-range", "03000000"),
            """
        analog:
          AI1: {range: 6V, volts: [1, 5], scaled: [0, 10], unit: bar}
          AI2: {range: +-6V}
          AO1: {scaled: [100, 0], unit: "%"}
        """);
    rig.unit().setAnalogVolts(1, 3);
    rig.unit().setAnalogVolts(2, -1.5);
    assertThat(rig.bench().write("AO1.Scaled", 20.0)).isEqualTo(Outcome.DONE);
    assertThat(rig.bench().write("AO1.Scaled", 101.0).status()).isEqualTo(BAD_OUT_OF_RANGE);
    rig.run(200);
    assertThat(rig.unit().analogOutput(1)).isEqualTo(204);
    assertThat(Stream.of("AI1.Scaled", "AI2.Volts", "AO1.Scaled").map(rig.bench()::value))
        .containsExactly(5.0, -1.5, 20.0);
    assertThat(rig.bench().status("AI3.Volts")).isEqualTo(BAD_NOT_SUPPORTED);
  }

  @Test
  void voltsFollowTheRangeThatTheUnitReports() {
    Rig rig = Rig.of(Rig.Via.SERIAL, FACTORY, "analog: {AI1: {range: 12V}}");
    rig.unit().setAnalogVolts(1, 1.5);
    rig.run(1500);
    List<Object> changes = rig.changesOf("AI1.Volts");
    assertThat(rig.bench().write("AI1.Range", InputRange.BIPOLAR_3_V)).isEqualTo(Outcome.DONE);
    assertThat(rig.bench().value("AI1.Volts")).isEqualTo(1.5);
    assertThat(changes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b",
        "x\r\n1 dout 11111111",
        "NULL",
        "NULLCLEAR",
        "é",
        "12345678901234567890123456789012345678901"
      })
  void badTextIsRefusedBeforeAnythingIsSent(String text) {
    for (Rig.Via via : List.of(Rig.Via.UDP, Rig.Via.SERIAL)) {
      Rig rig = Rig.of(via);
      assertThat(rig.bench().write(via == Rig.Via.UDP ? "Message1" : "DI1.Name", text).status())
          .isIn(BAD_INVALID_ARGUMENT, BAD_OUT_OF_RANGE);
      assertThat(rig.bench().call("SetAddress", text, "255.255.255.0", "0.0.0.0").status())
          .isEqualTo(BAD_INVALID_ARGUMENT);
      assertThat(rig.network().sent())
          .noneMatch(sent -> sent.matches("(?s).*(msg1-set|name-set|ifconfig-set|ip ).*"));
    }
  }

  @Test
  void refusesWhatWouldCutTheUnitOffOrTripIt() {
    Bench bench = Rig.of(Rig.Via.UDP, FACTORY, "poll: 2s").bench();
    assertThat(bench.call("SetAddress", "192.0.2.255", "255.255.255.0", "0.0.0.0").status())
        .isEqualTo(BAD_INVALID_ARGUMENT);
    assertThat(bench.call("SetAddress", "192.0.2.5", "255.0.255.0", "0.0.0.0").status())
        .isEqualTo(BAD_INVALID_ARGUMENT);
    assertThat(bench.write("Watchdog.Timeout", 3)).isEqualTo(Outcome.DONE);
    assertThat(bench.write("Watchdog.Mode", 1).status()).isEqualTo(BAD_OUT_OF_RANGE);
    assertThat(bench.call("ResetUnit").status()).isEqualTo(BAD_NOT_SUPPORTED);
    assertThat(bench.write("Settings.Inputs.Filter", 5).status()).isEqualTo(BAD_NOT_SUPPORTED);
  }

  @ParameterizedTest
  @EnumSource
  void pollingFeedsTheWatchdog(Rig.Via via) {
    Rig rig = Rig.of(via, FACTORY.withSetting("wdog-do-config", "0 1200 12222222"), "");
    assertThat(rig.bench().value("Watchdog.Pattern")).isEqualTo("12222222");
    assertThat(rig.bench().write("Watchdog.Timeout", 3)).isEqualTo(Outcome.DONE);
    assertThat(rig.bench().write("Watchdog.Mode", Watchdog.Mode.ONCE)).isEqualTo(Outcome.DONE);
    rig.run(10_000);
    assertThat(rig.unit().output(1)).isFalse();
    rig.network().unplug();
    rig.run(4000);
    assertThat(rig.unit().output(1)).isTrue();
  }

  @Test
  void resetIsGoodOnceTheUnitHasRestarted() {
    Rig rig = Rig.of(Rig.Via.SERIAL);
    assertThat(rig.bench().call("ResetUnit")).isEqualTo(Outcome.DONE);
    rig.run(15_000);
    assertThat(rig.bench().value("StartedBy")).isEqualTo(Identity.Start.COMMAND_OR_FAULT);
    assertThat(rig.bench().status("DI1.State")).isEqualTo(GOOD);
    assertThat(rig.restarts()).isEqualTo(1);
  }

  @Test
  void readsTheInputsWhileTheSettingsAreFirstRead() {
    Rig rig = Rig.of(Rig.Via.SERIAL);
    long polls = rig.network().sent().stream().filter("mix\r\n"::equals).count();
    assertThat(polls)
        .isGreaterThanOrEqualTo(Duration.ofNanos(rig.bench().clock().nanos()).toSeconds());
  }

  @ParameterizedTest
  @ValueSource(strings = {"dins", "dtins", "dcins", "ains"})
  void copesWithAStreamingUnitEvenAfterATimeout(String stream) {
    Rig rig = Rig.of(Rig.Via.SERIAL);
    rig.unit().startSerialStream(stream);
    rig.run(2000);
    assertThat((String) rig.bench().value("Link.LastError")).contains("streams");
    rig.faults().once(Fault.SILENCE);
    rig.run(3000);
    assertThat(rig.bench().write("DO1.State", true)).isEqualTo(Outcome.DONE);
  }

  @ParameterizedTest
  @EnumSource
  void aWriteWhoseReplyIsLostIsNotSentAgain(Rig.Via via) {
    Rig rig = Rig.of(via);
    rig.faults().once(Fault.LOST_REPLY);
    assertThat(rig.bench().write("DO1.State", true).status()).isEqualTo(BAD_TIMEOUT);
    rig.run(5000);
    assertThat(rig.unit().outputCommandCount()).isEqualTo(1);
    assertThat(rig.bench().value("DO1.State")).isEqualTo(true);
  }

  @Test
  void aLateConfirmationOnRs232cConfirmsNoOtherWrite() {
    Rig rig = Rig.of(Rig.Via.SERIAL);
    rig.faults().once(Fault.LATE, Duration.ofMillis(1400));
    assertThat(rig.bench().write("DO1.State", true).status()).isEqualTo(BAD_TIMEOUT);
    rig.faults().once(Fault.SILENCE);
    Outcome second = rig.bench().write("DO2.State", true);
    assertThat(second.status().isGood()).isEqualTo(rig.unit().output(2));
  }

  @ParameterizedTest
  @EnumSource
  void recoversFromEveryFaultWithNoWrongValue(Rig.Via via) {
    Rig rig = Rig.of(via);
    rig.unit().setAnalogInput(1, 12_345);
    rig.run(1500);
    List<Object> values = rig.changesOf("AI1.Raw");
    for (Fault fault : Fault.values()) {
      // LAN has no checksum of its own, and relies on UDP's and TCP's.
      if (fault != Fault.CORRUPT || via == Rig.Via.SERIAL) {
        rig.faults().hold(fault);
        rig.run(6000);
        if (Set.of(Fault.SILENCE, Fault.FREEZE, Fault.GARBAGE, Fault.ENDLESS, Fault.DISCONNECT)
            .contains(fault)) {
          assertThat(rig.bench().status("AI1.Raw")).as("during %s", fault).isNotEqualTo(GOOD);
        }
        rig.faults().clear(fault);
        rig.run(20_000);
        assertThat(rig.bench().unfedPoints()).as("after %s", fault).isEmpty();
      }
    }
    assertThat(values).containsOnly(12_345);
    assertThat(rig.restarts()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void readOnlyWorksAndRefusesWrites(Rig.Via via) {
    Rig rig = Rig.of(via, FACTORY, "read-only: true");
    assertThat(rig.bench().unfedPoints()).isEmpty();
    assertThat(rig.bench().call("Log.Read", 1).status()).isEqualTo(GOOD);
    assertThat(rig.bench().write("DO1.State", true).status()).isEqualTo(Status.BAD_NOT_WRITABLE);
  }

  @ParameterizedTest
  @CsvSource({
    "SERIAL, Settings.Inputs.Filter",
    "SERIAL, AO1.Raw",
    "UDP, AO1.Raw",
    "UDP, Settings.Events.KeepAlive"
  })
  void afterAWriteOfUnknownOutcomeTheOldValueIsNotGood(Rig.Via via, String path) {
    Rig rig = Rig.of(via, FACTORY, "poll: 20s");
    rig.faults().once(Fault.LOST_REPLY);

    assertThat(rig.bench().write(path, 25).status()).isEqualTo(BAD_TIMEOUT);
    assertThat(rig.bench().status(path)).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
    rig.run(1000);
    assertThat(rig.bench().value(path)).isEqualTo(25);
  }

  @Test
  void refusesAWatchdogThatOneLostDatagramWouldTrip() {
    Rig rig =
        Rig.of(Rig.Via.UDP, FACTORY.withSetting("wdog-do-config", "0 5 12222222"), "timeout: 5s");

    assertThat(rig.bench().write("Watchdog.Mode", 1).status()).isEqualTo(BAD_OUT_OF_RANGE);
    assertThat(rig.bench().write("Watchdog.Timeout", 7)).isEqualTo(Outcome.DONE);
    assertThat(rig.bench().write("Watchdog.Mode", 1)).isEqualTo(Outcome.DONE);
    rig.faults().once(Fault.SILENCE);
    rig.run(20_000);
    assertThat(rig.unit().output(1)).isFalse();
  }
}
