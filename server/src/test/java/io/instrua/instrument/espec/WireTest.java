package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.link.Endpoint;
import io.instrua.link.Line;
import io.instrua.link.WireEvent;
import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.Delimiter;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.wire.Fault;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "STANDARD | CRLF | address: 16",
        "STANDARD | CR | address: 16, delimiter: CR",
        "STANDARD | LF | address: 16, delimiter: lf, pause: per-line",
        "OLD_WITH_ECHO | CRLF | address: 16, protocol: old",
        "OLD_WITHOUT_ECHO | CRLF | address: 16, protocol: old, echo-back: false"
      })
  void eachProtocolAndDelimiterWorks(
      ChamberOptions.Protocol protocol, Delimiter delimiter, String settings) {
    var options = ChamberOptions.defaults().withProtocol(protocol).withDelimiter(delimiter);
    Rig rig = Rig.of(EspecSimulation.bus(options, 1, 16), "{" + settings + "}");
    rig.faults().hold(Fault.ECHO);
    rig.write("Temperature.Setpoint", 33.0);
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(33.0);
    assertThat(rig.bench().call("Program.Pause").status()).isEqualTo(Status.BAD_INVALID_STATE);
    assertThat(rig.bench().unfedPoints()).isEmpty();
    assertThat(rig.bench().instrument().port().statistics().badFrames()).isZero();
    assertThat(rig.simulation().chamber(1).exchanges()).isEmpty();
    assertThat(rig.simulation().pauseViolations()).isZero();
  }

  @Test
  void gpibCommandsCarryNoAddress() {
    var simulation = EspecSimulation.ethernet(ChamberOptions.defaults());
    var clock = new FakeClock();
    clock.drive(simulation::advance);
    var network = MemoryNetwork.ofStream(simulation);
    var builder =
        Bench.of(new EspecKind()).line(new Endpoint.Prologix(Bench.TCP)).settings("address: 5");
    builder.build(clock, network).connect();
    assertThat(builder.plan().blueprint().address()).hasValue(5);
    assertThat(network.sent()).startsWith("ROM?\r\n");
  }

  @Test
  void pollingKeepsTheStatusAtAddressOne() {
    Rig rig = Rig.of(EspecSimulation.bus(ChamberOptions.defaults(), 1), "address: 1");
    rig.write("StatusRegister.Mask.Alarm", true);
    rig.simulation().chamber().raiseAlarm(3);
    rig.run(200);
    assertThat(rig.value("StatusRegister.Alarm")).isEqualTo(true);
    rig.call("StatusRegister.Reset");
    assertThat(rig.value("StatusRegister.Alarm")).isEqualTo(false);
  }

  @ParameterizedTest
  @EnumSource(
      names = {"SILENCE", "LOST_REPLY", "FREEZE", "LATE", "GARBAGE", "SPLIT", "REPEAT", "ENDLESS"})
  void oneFaultMisplacesNothing(Fault fault) {
    Rig rig = Rig.of("SH-642");
    Map<String, Object> before = new HashMap<>();
    for (String path :
        List.of("Temperature.Setpoint", "Temperature.HighLimit", "Humidity.LowLimit", "Mode")) {
      before.put(path, rig.value(path));
    }
    List<String> wrong = new ArrayList<>();
    before.forEach(
        (path, value) ->
            rig.bench()
                .cell(path)
                .listen(
                    (sample, changed) -> {
                      if (!value.equals(sample.value())) {
                        wrong.add(path + "=" + sample);
                      }
                    }));
    for (int i = 0; i < 5; i++) {
      rig.faults().once(fault);
      rig.run(7);
    }
    rig.run(40);
    assertThat(rig.faults().strikes(fault)).isPositive();
    assertThat(wrong).isEmpty();
    assertThat(rig.bench().unfedPoints()).isEmpty();
    assertThat(rig.settings()).isEmpty();
  }

  @Test
  void settingWithoutAnswerIsNotSentAgain() {
    Rig rig = Rig.of("SH-642");
    rig.bench().runUntil(() -> rig.bench().instrument().port().pauseLeft() > 0);
    rig.faults().once(Fault.LOST_REPLY);
    assertThat(rig.bench().write("Temperature.Setpoint", 44.0).status())
        .isEqualTo(Status.BAD_TIMEOUT);
    rig.run(15);
    assertThat(rig.settings()).containsExactly("TEMP,S44.0");
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(44.0);
  }

  @Test
  void setpointThatWaitedThroughATimeoutIsNotGoodUntilItIsReadAgain() {
    Rig rig = Rig.of("SH-641");
    rig.call("RunConstant");
    rig.atPanel("TEMP,S40.0");
    var read = new AtomicBoolean();
    Line line = rig.bench().instrument().port().line();
    line.tap(event -> read.compareAndSet(false, event.text().contains(", 40.0, 160.0")));
    rig.bench().runUntil(read::get);
    rig.faults().once(Fault.LOST_REPLY);
    rig.atPanel("TEMP,S50.0");
    rig.bench().runUntil(() -> rig.faults().strikes(Fault.LOST_REPLY) == 1);
    assertThat(rig.status("Temperature.Setpoint")).isEqualTo(Status.UNCERTAIN_LAST_USABLE_VALUE);
    rig.run(10);
    assertThat(rig.status("Temperature.Setpoint")).isEqualTo(Status.GOOD);
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(50.0);
  }

  @Test
  void powerCycleIsSatOut() {
    Rig rig = Rig.of(ChamberOptions.defaults().withPowerUpSilence(Duration.ofSeconds(60)), "");
    rig.simulation().powerCycle();
    rig.run(20);
    assertThat(rig.value("Link.Connected")).isEqualTo(false);
    assertThat(rig.bench().call("RunConstant").status()).isEqualTo(Status.BAD_NO_COMMUNICATION);
    rig.bench().connect();
    assertThat(rig.bench().unfedPoints()).isEmpty();
    assertThat(rig.settings()).isEmpty();
  }

  @Test
  void remoteProtectionIsExplained() {
    Rig rig = Rig.of("SH-642");
    rig.simulation().chamber().setRemoteProtected(true);
    Outcome outcome = rig.bench().call("Stop");
    assertThat(outcome.status()).isEqualTo(Status.BAD_REQUEST_NOT_ALLOWED);
    assertThat(outcome.message()).contains("remote protection");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"TimeSignals.Signal1.Setting", "KeyProtection", "StatusRegister.Mask.Alarm"})
  void settingWithoutAnswerIsReadBackSoon(String path) {
    Rig rig = Rig.of(EspecSimulation.bus(ChamberOptions.defaults(), 1), "address: 1");
    rig.write(path, true);
    // The mask is read before it is set, so the fault waits for the setting itself.
    rig.bench()
        .instrument()
        .port()
        .line()
        .tap(
            event -> {
              if (event.direction() == WireEvent.Direction.SENT && !event.text().contains("?")) {
                rig.faults().once(Fault.LOST_REPLY);
              }
            });
    assertThat(rig.bench().write(path, false).status()).isEqualTo(Status.BAD_TIMEOUT);
    rig.run(20);
    assertThat(rig.value(path)).isEqualTo(false);
  }

  @Test
  void temperatureThatCameLateDoesNotPostponeTheNext() {
    Rig rig =
        Rig.of(EspecSimulation.bus(ChamberOptions.defaults(), 1), "{address: 1, timeout: 2s}");
    rig.run(10);
    List<Instant> times = new ArrayList<>();
    rig.bench().cell("Temperature.Actual").listen((sample, changed) -> times.add(sample.time()));
    times.clear();
    rig.bench().runUntil(() -> times.size() == 1);
    rig.faults().once(Fault.LATE, Duration.ofMillis(700));
    rig.bench().runUntil(() -> times.size() == 3);
    assertThat(Duration.between(times.get(0), times.get(1))).isGreaterThan(Duration.ofMillis(1500));
    assertThat(Duration.between(times.get(1), times.get(2))).isLessThan(Duration.ofMillis(1200));
  }
}
