package io.instrua.probe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.Configuration;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.StreamDevice;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  private final StringBuilder text = new StringBuilder();

  @ParameterizedTest
  @ValueSource(strings = {"SH-642", "SU-241", "LHU-114", "LH-113", "MC-811", "CSH-112"})
  void understandsEachModelOfChamberAndSetsNothing(String model) {
    var line = EspecSimulation.ethernet(ChamberOptions.forModel(model));
    var cable = new Cable(line, line, Cable.USUAL);
    assertThat(report(cable, "type: espec")).as("%s", text).isTrue();
    assertThat(text).containsPattern("> MON\\?\n< .*\n  understood");
    assertThat(cable.sent)
        .allMatch(message -> message.text().contains("?") && !message.text().contains("SRQ"));
    assertThat(line.chamber().carriedOut()).isEmpty();
    assertThat(line.pauseViolations()).isZero();
  }

  @Test
  void readsTheStartOfAStoredProgram() {
    var line = EspecSimulation.ethernet(ChamberOptions.defaults());
    StreamDevice.Session host = line.connect(reply -> {});
    for (String data : List.of("EDIT START", "STEP1,TEMP40.0,TIME1:00", "EDIT END")) {
      host.receive(("PRGM DATA WRITE,PGM3," + data + "\r\n").getBytes(ISO_8859_1));
    }
    assertThat(report(new Cable(line, line, Cable.USUAL), "type: espec")).as("%s", text).isTrue();
    assertThat(text).containsPattern("> PRGM DATA\\?,RAM:3,STEP1\n< .*40.0.*\n  understood");
  }

  @ParameterizedTest
  @EnumSource(UioOptions.Mode.class)
  void leavesAUioEventsAndHandshakeDataUnread(UioOptions.Mode mode) {
    var unit = new UioSimulation(UioOptions.defaults().withMode(mode));
    int offered = mode == UioOptions.Mode.UIO_788A ? 1 : 0;
    if (offered > 0) {
      unit.offer(List.of(7), true);
    }
    var cable = new Cable(unit, unit, Cable.USUAL);
    assertThat(report(cable, "type: uio5144")).as("%s", text).isTrue();
    assertThat(text).contains("> *IDN?", ":CONDITION?").doesNotContain("*ESR?", ":EVENT?");
    assertThat(unit.settings()).isEmpty();
    assertThat(unit.standardEvents()).isEqualTo(128);
    assertThat(unit.waitingInputs()).isEqualTo(offered);
  }

  @Test
  void showsNoSecretOfANetboxAndSetsNothing() {
    var box = new NetboxSimulation(NetboxOptions.defaults().withMachineId("hunter2"));
    assertThat(report(new Cable(box, box.serial(), Cable.USUAL), "type: netbox, protocol: serial"))
        .as("%s", text)
        .isTrue();
    assertThat(report(new Cable(box, box.tcp(), Cable.USUAL), "type: netbox, machine-id: hunter2"))
        .as("%s", text)
        .isTrue();
    assertThat(text).contains("< MIX ").doesNotContain("hunter2", " SET\n", "refused:");
    assertThat(box.outputCommands()).isEmpty();
  }

  @Test
  void showsTheReplyThatWasNotUnderstood() {
    Cable cable =
        Cable.answering(
            query ->
                query.equals("R\r")
                    ? "RFFF,FFF,FFF,FFF,FFF\r"
                    : query.equals("M\r") ? "M\u0001?\r" : "");
    assertThat(report(cable, "type: tsuji-interlock")).isFalse();
    assertThat(text)
        .contains(
            "> M\n< M\\x01?\n",
            "NOT UNDERSTOOD",
            "1 understood, 1 refused, 1 not understood, 1 unanswered.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"espec", "uio5144", "netbox", "netbox, protocol: serial"})
  void aRepeaterInAnotherInstrumentsPlaceHearsNoMask(String type) {
    var unit = new InterlockSimulation(InterlockOptions.defaults());
    var cable = new Cable(unit, unit, Cable.USUAL);
    assertThat(report(cable, "type: " + type)).isFalse();
    assertThat(cable.sent).isNotEmpty().noneMatch(message -> message.text().matches("(?si)F?M.*"));
    assertThat(report(new Cable(unit, unit, Cable.USUAL), "type: tsuji-interlock")).isTrue();
    assertThat(unit.settings()).isEmpty();
  }

  private boolean report(Cable cable, String keys) {
    String yaml = "instruments: {Unit1: {line: {tcp: \"127.0.0.1:5000\"}, " + keys + "}}";
    return Report.write(
        Configuration.parse(Path.of("test.yaml"), yaml).instruments(),
        cable,
        cable,
        line -> text.append(line).append('\n'));
  }
}
