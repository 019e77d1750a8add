package io.instrua.instrument.uio;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Common;
import io.instrua.runtime.DeviceHealth;
import io.instrua.runtime.Outcome;
import io.instrua.sim.uio.OutputChange;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.wire.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class UioPortsTest {
  @ParameterizedTest
  @EnumSource(UioOptions.Delimiter.class)
  void everyDelimiterWorksConfiguredOrNot(UioOptions.Delimiter delimiter) {
    for (String settings : List.of("", "delimiter: " + delimiter)) {
      var rig = new Rig(UioOptions.defaults().withDelimiter(delimiter), settings);
      assertThat(rig.bench.unfedPoints()).isEmpty();
      assertThat(rig.bench.write("Port1.Value", 0xA5)).isEqualTo(Outcome.DONE);
      assertThat(rig.unit.port(1)).isEqualTo(0xA5);
      assertThat(rig.bench.value("Port1.Bit7")).isEqualTo(true);
      rig.succeeds("Play", "BYTE0", List.of(1, 2), 10, 1);
      assertThat(rig.unit.refusals()).isEmpty();
    }
  }

  @Test
  void bitsBytesAndWordsAreSetAndRead() {
    var rig = new Rig("");
    rig.succeeds("Output", "word0", 0x1234);
    assertThat(rig.bench.value("Port0.Value")).isEqualTo(0x34);
    assertThat(rig.bench.value("Port1.Value")).isEqualTo(0x12);
    rig.succeeds("Output", "LD18", 1);
    assertThat(rig.bench.write("Port0.Bit2", false)).isEqualTo(Outcome.DONE);
    assertThat(rig.unit.port(0)).isEqualTo(0xB0);
    rig.unit.setInput(4, 9);
    assertThat(rig.bench.call("Read", "WORD2").results().byName()).containsEntry("Value", 9);
    assertThat(rig.bench.call("Read", "WORD0").results().byName()).containsEntry("Value", 0x12B0);
    assertThat(rig.call("Read", "WORD1")).isEqualTo(Status.BAD_INVALID_STATE);
  }

  @Test
  void inputsAndBadArgumentsAreRefusedWithNoSetting() {
    var rig = new Rig("");
    List<String> before = rig.unit.settings();
    assertThat(rig.bench.cell("Port3.Bit0").isWritable()).isFalse();
    assertThat(rig.bench.write("Port3.Value", 1).status()).isEqualTo(Status.BAD_NOT_WRITABLE);
    assertThat(rig.call("Output", "BYTE3", 1)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.call("Output", "WORD1", 1)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.call("Play", "BIT40", List.of(1), 10, 1)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.call("Output", "BIT00", 2)).isEqualTo(Status.BAD_OUT_OF_RANGE);
    assertThat(rig.call("Output", "BIT08", 1)).isEqualTo(Status.BAD_INVALID_ARGUMENT);
    assertThat(rig.call("Output", "BYTE0,1\n*RST", 1)).isEqualTo(Status.BAD_INVALID_ARGUMENT);
    assertThat(rig.unit.settings()).isEqualTo(before);
    assertThat(rig.unit.refusals()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(InputFormat.class)
  void inputsAreReadInAnyRadix(InputFormat format) {
    var rig = new Rig("");
    assertThat(rig.bench.write("InputFormat", format)).isEqualTo(Outcome.DONE);
    rig.unit.setInput(3, 27);
    rig.bench.run(ofMillis(150));
    assertThat(rig.bench.value("Port3.Value")).isEqualTo(27);
    assertThat(rig.bench.call("Read", "TD41").results().byName()).containsEntry("Value", 1);
  }

  @Test
  void anotherHostsErrorsAreNotOurs() {
    var rig = new Rig("");
    rig.otherHost("NONSENSE");
    rig.succeeds("Abort");
    rig.after(":OUTPUT BYTE0", () -> rig.otherHost(":OUTPUT BYTE1,999"));
    rig.succeeds("Output", "BYTE0", 5);
    assertThat(rig.bench.value("Status.StandardEvent.CME")).isEqualTo(true);
    assertThat(rig.bench.value("Status.StandardEvent.EXE")).isEqualTo(true);
    rig.succeeds("Status.Clear");
    assertThat(rig.bench.value("Status.StandardEvent.Value")).isEqualTo(0);
  }

  @Test
  void aRestartDuringAWriteIsNoSuccessEvenIfAnotherHostTakesItsBit() {
    var rig = new Rig("");
    rig.after(":OUTPUT BYTE0", rig.unit::powerCycle);
    assertThat(rig.call("Output", "BYTE0", 5)).isEqualTo(Status.BAD_TIMEOUT);
    rig.after(
        ":OUTPUT BYTE0",
        () -> {
          rig.unit.powerCycle();
          rig.otherHost("*ESR?");
        });
    assertThat(rig.call("Output", "BYTE0", 5)).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.bench.value("Port0.Value")).isEqualTo(0);
    rig.bench.run(ofSeconds(2));
    assertThat(rig.unit.watchedBits(3)).isEqualTo(0xFF);
  }

  @Test
  void aPowerCycleRaisesOneEventAndRestoresRegistersButNoOutput() {
    var rig = new Rig("");
    assertThat(rig.events(Common.RESTARTED)).isEmpty();
    rig.succeeds("Output", "BYTE0", 5);
    assertThat(rig.bench.write("Status.WPort2.Enable.Bit47", false)).isEqualTo(Outcome.DONE);
    assertThat(rig.bench.write("Status.StandardEventEnable.Value", 48)).isEqualTo(Outcome.DONE);
    rig.faults.powerCycle();
    rig.bench.run(ofSeconds(5));
    assertThat(rig.events(Common.RESTARTED)).hasSize(1);
    assertThat(rig.bench.unfedPoints()).isEmpty();
    assertThat(rig.bench.value("Port0.Value")).isEqualTo(0);
    assertThat(rig.unit.watchedBits(4)).isEqualTo(0x7F);
    assertThat(rig.bench.value("Status.StandardEventEnable.CME")).isEqualTo(true);
    assertThat(rig.bench.status("Port4.Pulses.Bit7")).isEqualTo(Status.BAD_STATE_NOT_ACTIVE);
  }

  @Test
  void everyMillisecondPulseIsCountedAtOnePerPoll() {
    var rig = new Rig("");
    for (int i = 0; i < 100; i++) {
      rig.clock.after(ofMillis(10 + 101L * i), () -> rig.unit.pulse(3, 2, ofMillis(1)));
    }
    rig.bench.run(ofSeconds(11));
    assertThat(rig.bench.value("Port3.Pulses.Bit2")).isEqualTo(100L);
    assertThat(rig.bench.value("Port3.Pulses.Bit1")).isEqualTo(0L);
    assertThat(rig.bench.value("Status.WPort1.Event.Bit32")).isEqualTo(true);
    assertThat(rig.bench.status("Port0.Pulses.Bit0")).isEqualTo(Status.BAD_NOT_SUPPORTED);
    assertThat(rig.events(UioModel.PULSE))
        .hasSize(100)
        .startsWith(Map.of("Input", "Port3.Bit2", "Count", 1L));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void edgesAreThoseOfTheValueInEitherLogic(boolean negative) {
    UioOptions options = UioOptions.defaults();
    var rig =
        new Rig(
            negative ? options.with(UioOptions.Trait.NEGATIVE_INPUTS) : options,
            "pulses: {Port3: falling, Port3.Bit0: rising, Port4: none}");
    assertThat(rig.bench.value("NegativeInputLogic")).isEqualTo(negative);
    rig.unit.setInput(3, 3);
    rig.bench.run(ofMillis(200));
    assertThat(rig.bench.value("Port3.Pulses.Bit0")).isEqualTo(1L);
    assertThat(rig.bench.value("Port3.Pulses.Bit1")).isEqualTo(0L);
    rig.unit.setInput(3, 0);
    rig.bench.run(ofMillis(200));
    assertThat(rig.bench.value("Port3.Pulses.Bit0")).isEqualTo(1L);
    assertThat(rig.bench.value("Port3.Pulses.Bit1")).isEqualTo(1L);
    assertThat(rig.unit.watchedBits(4)).isZero();
  }

  @Test
  void aPulseDuringAnOutageIsCountedButNotOneFromBeforeTheStart() {
    var rig = new Rig("");
    rig.network.unplug();
    rig.unit.pulse(4, 0, ofMillis(1));
    rig.bench.run(ofSeconds(1));
    rig.network.plugIn();
    rig.bench.connect();
    assertThat(rig.bench.value("Port4.Pulses.Bit0")).isEqualTo(1L);

    rig.bench.close();
    rig.unit.pulse(4, 0, ofMillis(1));
    rig.clock.advance(ofMillis(5));
    var next = Bench.of(new UioKind()).build(rig.clock, rig.network).connect();
    assertThat(next.value("Port4.Pulses.Bit0")).isEqualTo(0L);
  }

  @Test
  void aReadOnlyServerSetsNothingAndTakesNothingFromOtherHosts() {
    var rig = new Rig("read-only: true");
    rig.bench.run(ofSeconds(3));
    assertThat(rig.bench.unfedPoints()).isEmpty();
    assertThat(rig.unit.settings()).isEmpty();
    assertThat(rig.unit.standardEvents()).isEqualTo(128);
    assertThat(rig.call("Read", "BYTE3")).isEqualTo(Status.GOOD);
  }

  @Test
  void aFailedSelfTestIsAFailureOfTheDevice() {
    var rig = new Rig("");
    assertThat(rig.bench.call("SelfTest").results().byName()).containsEntry("Result", 0);
    rig.unit.setSelfTestResult(-2);
    rig.call("SelfTest");
    assertThat(rig.bench.value("SelfTestResult")).isEqualTo(-2);
    assertThat(rig.bench.value("DeviceHealth")).isEqualTo(DeviceHealth.FAILURE);
  }

  @ParameterizedTest
  // Replies are bare numbers: a changed digit cannot be told.
  @EnumSource(
      value = Fault.class,
      names = {"CORRUPT", "DISCONNECT"},
      mode = EnumSource.Mode.EXCLUDE)
  void noFaultPutsAValueOnAnotherPortOrMovesAnOutput(Fault fault) {
    var rig = new Rig("");
    rig.succeeds("Output", "WORD0", 0x0201);
    rig.unit.setInput(3, 8);
    rig.bench.run(ofSeconds(1));
    List<OutputChange> changes = rig.unit.outputChanges();
    List<Object> strays = new ArrayList<>();
    Map.of("Port0.Value", 1, "Port1.Value", 2, "Port2.Value", 0, "Port3.Value", 8, "Port4.Value", 0)
        .forEach(
            (path, value) ->
                rig.bench
                    .cell(path)
                    .listen(
                        (sample, changed) -> {
                          if (sample.value() != null && !sample.value().equals(value)) {
                            strays.add(path + " " + sample);
                          }
                        }));
    for (String before : List.of("*ESR?", ":OUTPUT? BYTE0", ":INPUT? BYTE3")) {
      rig.after(before, () -> rig.faults.once(fault));
      rig.bench.run(ofSeconds(10));
    }
    assertThat(rig.faults.strikes(fault)).isPositive();
    assertThat(strays).isEmpty();
    assertThat(rig.bench.unfedPoints()).isEmpty();
    assertThat(rig.unit.outputChanges()).isEqualTo(changes);
  }

  @Test
  void anUnconfirmedWriteIsUnknownAndIsNotRepeated() {
    var rig = new Rig("");
    rig.after(":OUTPUT BYTE0", () -> rig.faults.hold(Fault.FREEZE));
    assertThat(rig.call("Output", "BYTE0", 5)).isEqualTo(Status.BAD_TIMEOUT);
    rig.bench.run(ofSeconds(20));
    assertThat(rig.bench.status("Port0.Value").isGood()).isFalse();
    assertThat(rig.call("Output", "BYTE0", 6)).isEqualTo(Status.BAD_NO_COMMUNICATION);
    rig.faults.clearAll();
    rig.bench.connect();
    assertThat(rig.bench.unfedPoints()).isEmpty();
    assertThat(rig.unit.settings())
        .filteredOn(text -> text.startsWith(":OUTPUT"))
        .containsExactly(":OUTPUT BYTE0,5");
  }

  @Test
  void aResetThatLeavesAnOutputOnIsNoSuccess() {
    var rig = new Rig("");
    rig.after("*RST", () -> rig.otherHost(":OUTPUT BYTE2,1"));
    assertThat(rig.call("ResetUnit")).isEqualTo(Status.BAD_INVALID_STATE);
  }
}
