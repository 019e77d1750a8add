package io.instrua.sim.espec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.MemoryPeer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EspecSimulationTest {
  private static final long MILLISECOND = 1_000_000;
  private static final ChamberOptions DEFAULTS = ChamberOptions.defaults();

  private final EspecSimulation bus = EspecSimulation.bus(DEFAULTS, 1, 2, 16);
  private final MemoryPeer host = new MemoryPeer(bus);

  @Test
  void onlyTheAddressedChamberAnswers() {
    assertThat(host.ask("02, MODE, CONSTANT\r\n")).isEqualTo("OK:02, MODE, CONSTANT\r\n");
    assertThat(host.ask("2,MODE?\r\n16,MODE?\r\n")).isEqualTo("CONSTANT\r\nSTANDBY\r\n");
    assertThat(host.ask("3,MODE?\r\nMODE?\r\n")).isEmpty();
    bus.chamber(2).setDead(true);
    assertThat(host.ask("2,MODE,OFF\r\n1,RUM?\r\n")).isEqualTo("NA:CMD_ERR\r\n");
    assertThat(bus.chamber(2).carriedOut()).containsExactly("MODE,CONSTANT");
    assertThat(bus.chamber(1).exchanges())
        .containsExactly(new Chamber.Exchange("RUM?", "NA:CMD_ERR"));
  }

  @Test
  void refusesBadAddresses() {
    assertThatThrownBy(() -> EspecSimulation.bus(DEFAULTS, 17)).hasMessageContaining("1 to 16");
    assertThatThrownBy(() -> EspecSimulation.bus(DEFAULTS, 1, 1)).hasMessageContaining("address 1");
  }

  @Test
  void ethernetTakesNoAddressAndCanServeOneClient() {
    var chamber = EspecSimulation.ethernet(DEFAULTS.with(Quirk.ONE_CLIENT));
    var first = new MemoryPeer(chamber);
    assertThat(first.ask("MODE?\r\n1,MODE?\r\n")).isEqualTo("STANDBY\r\nNA:CMD_ERR\r\n");
    assertThat(new MemoryPeer(chamber).isHungUp()).isTrue();
    first.leave();
    assertThat(new MemoryPeer(chamber).ask("MODE?\r\n")).isEqualTo("STANDBY\r\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"MON?|300", "RUN PRGM?|500", "TEMP,S23.0|500", "RUN PRGM,TEMP1.0 TIME1:00|1000"})
  void countsPauseViolationsPerAddress(String request, long pause) {
    host.ask("1," + request + "\r\n2," + request + "\r\n");
    bus.advance(pause * MILLISECOND - 1);
    host.ask("1,MON?\r\n");
    bus.advance(1);
    host.ask("2,MON?\r\n");
    assertThat(bus.chambers()).extracting(Chamber::pauseViolations).containsExactly(1L, 0L, 0L);
  }

  @ParameterizedTest
  @CsvSource({"299,1", "301,0"})
  void timeOnTheWireIsNoPause(int pause, long violations) {
    var line = EspecSimulation.bus(DEFAULTS.withBaud(9600), 1);
    var wire = new FaultySimulation(line, 1);
    var peer = new MemoryPeer(wire.serial(line, 9600));
    for (int i = 0; i < 2; i++) {
      String heard = peer.ask("1,MON?\r\n");
      for (int tenths = 0; tenths < 1000 && !heard.endsWith("\n"); tenths++) {
        wire.advance(MILLISECOND / 10);
        heard += peer.take();
      }
      assertThat(heard).isEqualTo("23.0, 50, STANDBY, 0\r\n");
      wire.advance(pause * MILLISECOND);
    }
    assertThat(line.pauseViolations()).isEqualTo(violations);
  }

  @ParameterizedTest
  @EnumSource(Delimiter.class)
  void usesItsDelimiterAndSurvivesNoise(Delimiter delimiter) {
    var peer = new MemoryPeer(EspecSimulation.rs232(DEFAULTS.withDelimiter(delimiter)));
    String end = delimiter.text();
    assertThat(peer.ask(" ".repeat(2000) + "MODE?" + end + "\u00ffMODE?" + end + end + "MO"))
        .isEmpty();
    assertThat(peer.ask("DE?" + end)).isEqualTo("STANDBY" + end);
    assertThat(peer.ask("MODE?" + (delimiter == Delimiter.CRLF ? "\n" : "\n\r\n")))
        .isEqualTo(delimiter == Delimiter.LF ? "STANDBY\n" : "");
  }

  @Test
  void protocolOldEchoesOrWaitsForItsTrigger() {
    var echoing =
        new MemoryPeer(
            EspecSimulation.bus(DEFAULTS.withProtocol(ChamberOptions.Protocol.OLD_WITH_ECHO), 1));
    assertThat(echoing.ask("1,MODE?\r\n1,MODE,OFF\r\n"))
        .isEqualTo("OK:1,MODE?\r\nSTANDBY\r\nOK:1,MODE,OFF\r\n");
    var line =
        EspecSimulation.bus(DEFAULTS.withProtocol(ChamberOptions.Protocol.OLD_WITHOUT_ECHO), 1);
    var silent = new MemoryPeer(line);
    assertThat(silent.ask("1,MODE?\r\n")).isEmpty();
    assertThat(silent.ask("1,G\r\n1,G\r\n")).isEqualTo("STANDBY\r\n");
    assertThat(line.pauseViolations()).isZero();
  }

  @Test
  void aPowerCycleSilencesStopsAndLosesTheEdit() {
    host.ask("1,TEMP,S40.0\r\n1,MODE,CONSTANT\r\n1,PRGM DATA WRITE,PGM1,EDIT START\r\n1,MO");
    bus.powerCycle();
    bus.advance(59_999 * MILLISECOND);
    assertThat(host.ask("1,MODE?\r\n")).isEmpty();
    bus.advance(MILLISECOND);
    assertThat(host.ask("1,MODE?\r\n1,CONSTANT SET?,TEMP\r\n"))
        .isEqualTo("STANDBY\r\n40.0, ON\r\n");
    assertThat(bus.chamber(1).isEditing()).isFalse();
  }

  @Test
  void controlsWorkOneChamberOrAll() {
    Stream.of(
            "protect on",
            "chamber 2 mode constant",
            "chamber 2 setpoint -40",
            "temperature 30.5",
            "chamber 16 alarm 7 on")
        .forEach(this::control);
    assertThat(host.ask("1,MODE,OFF\r\n16,ALARM?\r\n")).isEqualTo("NA:PROTECT ON\r\n1, 7\r\n");
    assertThat(control("chamber 2 status"))
        .isEqualTo(
            "Chamber 2: CONSTANT, temperature 30.5, setpoint -40.0, humidity 50, alarms [], protected, pause violations 0.");
    control("alarm 7 off");
    control("speed 1000");
    bus.advance(5000 * MILLISECOND);
    assertThat(bus.chamber(2).temperature()).isCloseTo(-40, within(0.1));
    assertThat(bus.chamber(16).alarms()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "alarm,Write: alarm NUMBER",
    "mode run,Write: mode",
    "temperature hot,-40.5",
    "setpoint 300,OUT OF RANGE",
    "chamber 3 status,Choose one of",
    "chamber 1,Write: chamber",
    "fly,not a control"
  })
  void aBadControlGetsARemedy(String line, String remedy) {
    assertThatThrownBy(() -> control(line))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(remedy);
  }

  private String control(String line) {
    return bus.control(List.of(line.split(" ")));
  }
}
