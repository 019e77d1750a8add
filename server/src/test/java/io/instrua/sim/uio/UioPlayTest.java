package io.instrua.sim.uio;

import static io.instrua.sim.uio.Bench.CME;
import static io.instrua.sim.uio.Bench.EXE;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.uio.UioOptions.Delimiter;
import io.instrua.sim.uio.UioOptions.Trait;
import io.instrua.sim.wire.MemoryPeer;
import org.junit.jupiter.api.Test;

class UioPlayTest {
  private Bench bench = new Bench(UioOptions.defaults());

  private void arm(int repeat) {
    bench.set(":MEMORY:ASSIGN 0,10", ":MEMORY:WRITE:NEXT 0,3,1,#H2,#B100");
    bench.set(":PLAY:CLOCK:LEVEL BYTE0,20", ":PLAY:REPEAT BYTE0," + repeat);
    bench.set(":PLAY:ASSIGN BYTE0,0,5", ":PLAY:START BYTE0,ENABLE");
  }

  @Test
  void memoryIsGivenOutInPagesOf16() {
    bench.set(":MEMORY:ASSIGN 0,10", ":MEMORY:ASSIGN 1,20");
    bench.expect(":MEMORY?", "30,464");
    bench.refuses(EXE, ":MEM:ASS 0,5", ":MEM:ASS 2,5");
    bench.set(":MEM:ASS 0,0");
    bench.refuses(EXE, ":MEM:ASS 0,481", ":MEM:WRIT 0,1,1");
    bench.expect(":MEM:READ? 0,0", "0");
  }

  @Test
  void dataPastTheEndAreDroppedSilently() {
    bench.set(":MEM:ASS 0,3", ":MEM:WRIT 0,2,1,2");
    bench.expect(":MEM:ASS? 0", "3,2,1");
    bench.refuses(CME, ":MEM:WRIT 0,2,1", ":MEM:WRIT 0,#13abc", ":MEM:WRIT 0,#12abcd");
    bench.refuses(EXE, ":MEM:WRIT 0,1,65536", ":MEM:READ:FORM 0,LOG");
    bench.set(":MEM:WRIT 0,2,30,40");
    bench.expect(":MEMORY:READ:NEXT? 0,1\n:MEM:READ? 0,9\n:MEM:READ? 0,0", "1,1\n2,2,30\n0");
    bench.set(":MEM:READ:INIT 0", ":MEM:READ:FORM 0,HEX");
    bench.expect(":MEM:READ? 0,0", "3,#H1,#H2,#H1E");
    bench.set(":MEM:WRIT:INIT 0");
    assertThat(bench.unit.memory(0)).isEmpty();
  }

  @Test
  void binaryBlocksMayHoldAnyDelimiter() {
    for (Delimiter delimiter : Delimiter.values()) {
      var unit = new UioSimulation(UioOptions.defaults().withDelimiter(delimiter));
      var host = new MemoryPeer(unit);
      String script =
          ":MEM:ASS 1,9\n:MEMORY:WRITE:NEXT 1,#14\0004Vx"
              + delimiter.text()
              + ":MEM:WRIT 1,#206\n\4,\377 \r\n:MEM:READ:FORM 1,CODE\n";
      script.chars().forEach(c -> host.ask(Character.toString(c)));
      assertThat(unit.memory(1)).containsExactly(0x0034, 0x5678, 0x0A04, 0x2CFF, 0x200D);
      assertThat(host.ask(":MEM:READ? 1,0\n"))
          .isEqualTo("#210\0004Vx\n\4,\377 \r" + delimiter.text());
    }
  }

  @Test
  void playWaitsForItsTriggerAndKeepsItsClock() {
    bench.expect(":PLAY:ASS? BYTE0\n:PLAY:CLOCK:LEV? BYTE0\n:PLAY:REP? BYTE0", "-1,0\n10\n1");
    arm(2);
    bench.passMillis(1000);
    bench.expect(":PLAY:STATE? BYTE0\n:PLAY:ASSIGN? LD", "STANDBY\n0,5");
    bench.set("*TRG");
    bench.passMillis(119);
    bench.expect(":PLAY:STAT? BYTE\n*TST?", "RUNNING\n90");
    bench.passMillis(1);
    assertThat(bench.unit.playState("BYTE0")).isEqualTo(PlayState.IDLE);
    assertThat(bench.unit.outputChanges())
        .extracting(change -> change.value() + "@" + change.nanos() / 1_000_000)
        .containsExactly("1@1000", "2@1020", "4@1040", "1@1060", "2@1080", "4@1100");
  }

  @Test
  void endlessPlayStopsWhereItIsAborted() {
    arm(0);
    bench.control("trigger");
    bench.passMillis(60_020);
    bench.set(":ABORT");
    bench.passMillis(20);
    bench.expect(":PLAY:STATE? BYTE0\n:OUT? BYTE0", "IDLE\n2");
    bench.set(":MEM:ASS 0,0");
    bench.expect(":PLAY:ASS? BYTE0", "-1,0");
  }

  @Test
  void standbyAndRunningExcludeOtherCommands() {
    bench.refuses(EXE, ":PLAY BYTE0,EN", ":PLAY:ASS BYTE0,0,1", ":PLAY:CLOCK:LEV BYTE0,9");
    arm(1);
    bench.set(":MEM:ASS 1,1", ":PLAY:ASS LD11,1,1", ":PLAY:ASS BYTE1,0,1", ":PLAY BYTE0,EN");
    bench.refuses(EXE, ":MEM:ASS 0,0", ":PLAY:ASS BYTE0,0,0", ":PLAY BIT00,EN", ":PLAY BYTE1,EN");
    bench.refuses(EXE, ":PLAY:ASS BYTE1,0,2", ":PLAY:ASS BYTE1,1,0", ":PLAY:ASS BYTE2,1,2");
    bench.refuses(EXE, ":PLAY:ASS BYTE3,1,1");
    bench.set(":MEM:WRIT 0,1,8", ":PLAY:REP BYTE0,3", "*TRG");
    bench.refuses(EXE, ":MEM:WRIT 0,1,8", ":MEM:WRIT:INIT 0", ":MEM:READ:INIT 0", ":MEM:READ? 0,1");
    bench.refuses(EXE, ":PLAY:REP BYTE0,1", ":PLAY:CLOCK:LEV BYTE0,10");
    bench.set(":PLAY BYTE0,DIS", ":PLAY BIT00,EN");
  }

  @Test
  void synchronisingCommandsWaitForPlay() {
    arm(1);
    bench.expect("*TRG\n*OPC\n*OPC?\n*ESR?\n*WAI\n*ESR?", "0");
    bench.passMillis(60);
    assertThat(bench.host.take()).isEqualTo("1\n1\n");
  }

  @Test
  void aUnitWithoutTrgStaysInStandby() {
    bench = new Bench(UioOptions.defaults().with(Trait.NO_TRIGGER_COMMAND));
    arm(1);
    bench.refuses(CME, "*TRG");
    assertThat(bench.unit.playState()).isEqualTo(PlayState.STANDBY);
  }
}
