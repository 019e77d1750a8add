package io.instrua.sim.uio;

import static io.instrua.sim.uio.Bench.CME;
import static io.instrua.sim.uio.Bench.EXE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.sim.uio.UioOptions.Delimiter;
import io.instrua.sim.uio.UioOptions.Trait;
import io.instrua.sim.wire.MemoryPeer;
import java.util.List;
import org.junit.jupiter.api.Test;

class UioPortsTest {
  private Bench bench = new Bench(UioOptions.defaults());

  @Test
  void repliesEndWithTheDelimiterAndCommandsWithItOrLf() {
    for (Delimiter delimiter : Delimiter.values()) {
      var host = new MemoryPeer(new UioSimulation(UioOptions.defaults().withDelimiter(delimiter)));
      String end = List.of("\r", "\r\n", "\4", "\n").get(delimiter.ordinal());
      assertThat(host.ask("*ID")).isEmpty();
      assertThat(host.ask("N?" + end + "*ESR?\n"))
          .isEqualTo("MCI-ENG,UIO-5144EN,000000,REV1.10" + end + "128" + end);
    }
    new Bench(UioOptions.defaults().with(Trait.SPACED_REPLIES)).expect(":INP? BYTE3", "0, 0");
  }

  @Test
  void inputsComeInTheChosenFormat() {
    bench = new Bench(UioOptions.defaults().withInputs(0, 1));
    bench.unit.setInput(1, 27);
    bench.expect(":INPUT? BIT00", "0,0");
    bench.expect(":INP? BYTE1", "0,27");
    bench.expect(":INPUT:DATA? WORD0", "0,6912");
    bench.set(":INPUT:FORMAT BINARY");
    bench.expect(":INP? BYTE1", "0,#B11011");
    bench.set(":INP:FORM HEX");
    bench.expect(":INP? BYTE1", "0,#H1B");
    bench.set(":INP:FORM OCT");
    bench.expect(":INP? BYTE1", "0,#Q33");
    bench.set(":INP:FORM LOG");
    bench.expect(":INP? BYTE1", "0,#B11011");
    bench.expect(":INP? TD21", "0,LON");
    bench.expect(":INP? BIT12", "0,LOFF");
    assertThat(new MemoryPeer(bench.unit).ask(":INPUT:FORMAT?\n")).isEqualTo("LOGICAL\n");
  }

  @Test
  void outputsTakeEveryRadixAndRound() {
    bench.set(":OUTPUT BIT00,1", ":OUTPUT BYTE1,255", ":OUT BIT02, LON");
    bench.expect(":OUTPUT? WORD0,HEX", "#HFF05");
    bench.expect(":OUT? BIT02,LOG", "LON");
    bench.set(":OUT BYTE2,#B101", ":OUT BYTE2,#Q107", ":OUT BYTE2,#HE1", ":OUT BYTE2,+2.445E2");
    assertThat(bench.unit.outputChanges())
        .filteredOn(change -> change.port() == 2)
        .extracting(OutputChange::value)
        .containsExactly(5, 71, 225, 245);
    assertThat(bench.unit.settings()).hasSize(7).contains(":OUTPUT BIT02,LON");
  }

  @Test
  void mistakesSetAnErrorBitAndChangeNothing() {
    bench.refuses(CME, ":output BYTE0,1", ":OUTP BYTE0,1", "OUTPUT BYTE0,1", ":OUT BYTE0");
    bench.refuses(CME, ":OUT BYTE0,1;*ESR?", ":OUT BYTE0,#Hff", ":OUT BYTE0,1\r", ":OUT BIT0,1");
    bench.refuses(CME, ":OUT BYTE0,LON", ":OUT BYTE0,0,1", ":STAT:EXT:COND?", "x".repeat(99_999));
    bench.refuses(EXE, ":OUT BYTE0,255.5", ":OUT BYTE0,-1", ":OUT BIT00,2", ":OUT BYTE0,1E999");
    bench.refuses(EXE, ":OUT BYTE5,1", ":OUT BIT08,1", ":OUT BYTE3,1", ":OUT WORD1,1");
    bench.refuses(EXE, ":INP? BYTE0", ":OUT? BYTE3", ":OUT? BYTE0,LOG", ":INP:IOM? LOG");
    assertThat(bench.unit.outputChanges()).isEmpty();
    assertThat(bench.unit.settings()).isEmpty();
    assertThat(bench.unit.refusals()).hasSize(24);
  }

  @Test
  void directionsAndLogicShowInIoMode() {
    bench.expect(":INPUT:IOMODE?", "24");
    var negative = UioOptions.defaults().with(Trait.NEGATIVE_INPUTS).with(Trait.NEGATIVE_OUTPUTS);
    new Bench(negative.withInputs(0, 1, 2, 3, 4)).expect(":INPUT:IOMODE?", "127");
    bench = new Bench(UioOptions.defaults().with(Trait.NEGATIVE_OUTPUTS));
    bench.expect(":INP:IOM? HEX", "#H38");
    bench.set(":OUT BYTE0,1");
    assertThat(List.of(bench.unit.port(0), bench.unit.levels(0))).containsExactly(1, 0xFE);
  }

  @Test
  void enabledBitsLatchOneKindOfEdgeUntilRead() {
    bench.set(":STATUS:WPORT1:TRANSITION 256", ":STAT:WP1:EN #H300", "*SRE 255");
    bench.unit.setInput(3, 7);
    bench.expect("*SRE?", "191");
    bench.expect("*STB?", "68");
    bench.expect(":STATUS:WPORT1:CONDITION?", "1792");
    bench.expect(":STATUS:WPORT1:EVENT?", "256");
    bench.expect("*STB?", "0");
    bench.unit.setInput(3, 0);
    bench.expect(":STAT:WP1:EVE?", "512");
    assertThat(bench.unit.watchedBits(3)).isEqualTo(3);
    bench.refuses(EXE, ":STAT:WP2:EN 256");
  }

  @Test
  void transitionsFollowTheVoltageUnderNegativeLogic() {
    bench = new Bench(UioOptions.defaults().with(Trait.NEGATIVE_INPUTS));
    bench.set(":STAT:WP2:EN 3", ":STAT:WP2:TRANS 1");
    bench.unit.setInput(4, 3);
    bench.expect(":STAT:WP2:EVE?", "2");
  }

  @Test
  void onlyPulsesOver500MicrosecondsAreLatched() {
    bench.set(":STAT:WP2:EN 255");
    bench.control("pulse 4 0 500us");
    bench.control("pulse 4 1 501us");
    bench.control("pulse 4 2 1ms");
    bench.expect(":INP? BYTE4", "0,7");
    bench.passMillis(1);
    bench.expect(":INP? BYTE4", "0,0");
    bench.expect(":STAT:WP2:EVE?", "6");
  }

  @Test
  void standardEventsReachTheStatusByte() {
    bench.set("*ESE 32");
    bench.expect("?\n*STB?", "32");
    bench.expect("*CLS\n*OPC\n*ESR?", "1");
    bench.expect("*OPC?", "1");
    bench.control("self-test both");
    bench.expect("*TST?", "-3");
  }

  @Test
  void resetKeepsTheRegistersAndAPowerCycleDoesNot() {
    bench.unit.setInput(4, 9);
    bench.set(":OUT BYTE0,1", ":INP:FORM HEX", ":STAT:WP2:EN 1", "*RST");
    bench.expect(":OUT? BYTE0\n:INP? BYTE4\n:STAT:WP2:EN?", "0\n0,9\n1");
    bench.set(":OUT BYTE0,1", ":MEM:ASS 0,1");
    bench.unit.powerCycle();
    bench.expect("*ESR?\n:OUT? BYTE0\n:INP? BYTE4\n:STAT:WP2:EN?\n:MEM?", "128\n0\n0,9\n0\n0,512");
    bench = new Bench(UioOptions.defaults().with(Trait.RESET_DROPS_RECEIVED));
    assertThat(bench.host.ask("*RST\n*ESR?\n")).isEmpty();
  }

  @Test
  void livelyModeMovesOnlyInputsAndDependsOnTheSeed() {
    var one = new Bench(UioOptions.defaults().withLively(3));
    var two = new Bench(UioOptions.defaults().withLively(3));
    one.set(":STAT:WP2:EN 255");
    one.passMillis(300_000);
    for (int i = 0; i < 300; i++) {
      two.passMillis(1000);
    }
    one.expect(":STAT:WP2:EVE?", "255");
    assertThat(one.unit.port(4)).isEqualTo(two.unit.port(4));
    assertThat(one.unit.outputChanges()).isEmpty();
  }

  @Test
  void controlsSetTheStateOrSayWhatToWrite() {
    bench.control("input 3 0x0F");
    assertThat(bench.control("bit 4 7 on"))
        .isEqualTo(
            "Ports: 0 out 0x00, 1 out 0x00, 2 out 0x00, 3 in 0x0F, 4 in 0x80. PLAY is IDLE.");
    assertThatThrownBy(() -> bench.control("input 0 1")).hasMessageContaining("is an output");
    assertThatThrownBy(() -> bench.control("pulse 3")).hasMessage("Write: pulse PORT BIT TIME");
    assertThatThrownBy(() -> bench.control("ready on")).hasMessageContaining("788A");
  }
}
