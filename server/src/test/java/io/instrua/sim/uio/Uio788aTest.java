package io.instrua.sim.uio;

import static io.instrua.sim.uio.Bench.CME;
import static io.instrua.sim.uio.Bench.EXE;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.uio.UioOptions.Mode;
import io.instrua.sim.wire.MemoryPeer;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class Uio788aTest {
  private final Bench bench = new Bench(UioOptions.defaults().withMode(Mode.UIO_788A));

  @Test
  void theModeHasItsOwnNameAndCommands() {
    bench.expect("*IDN?", "MCI-ENG,UIO-5144EN(788A),000000,REV1.10");
    bench.refuses(CME, ":OUTPUT BYTE0,5", ":OUTPUT BYTE0,0", ":PLAY:CLOCK:LEV BYTE0,10");
    bench.refuses(CME, ":STAT:WP0:EN 1", ":OUTPUT BYTE0,0" + ",1".repeat(43));
    bench.refuses(EXE, ":OUTPUT BYTE1,0,1", ":INP? BIT13", ":INP? TD26", ":PLAY:STAT? WORD0");
    bench.set(":OUTPUT BYTE0,0" + ",1".repeat(42) + "0");
  }

  @Test
  void inputWaitsForItsCountOrEodAndHoldsUpLaterCommands() {
    assertThat(bench.host.ask(":INP? BYTE0, 4\n*ESR?\n")).isEmpty();
    bench.control("offer 1 2 3");
    assertThat(bench.host.take()).isEmpty();
    bench.control("offer 0x104 0x1FFF 6 end");
    assertThat(bench.host.take()).isEqualTo("0,1,2,3,4\n0\n");
    bench.expect(":INP? WORD0,0", "0,8191,6");
    bench.control("offer 0x1000 0x41 10 end");
    bench.expect(":INP? BIT12", "0,1");
    bench.expect(":INP:STR? BYTE0,9", "\"A<0A>\"");
  }

  @Test
  void outputTakesListsBinaryDataAndStrings() {
    bench.set(":OUTPUT BYTE0,0,#B101,245", ":OUTPUT BYTE0,#0\142", ":OUTPUT LD3,#0\1");
    bench.refuses(EXE, ":OUTPUT BYTE0,0,7,256,8");
    assertThat(bench.unit.handshakeOutput()).containsExactly(5, 245, 0x62, 0x66, 7);
    bench.set(":OUTPUT:STRING BYTE0,'ABCD1<0A>ABCD2<0A>'", ":OUT:STR BYTE0,\",'\"");
    bench.refuses(CME, ":OUT:STR BYTE0,'A", ":OUT:STR BYTE0,'\t'");
    assertThat(bench.unit.handshakeOutput().stream().skip(5).toList())
        .isEqualTo("ABCD1\nABCD2\n,'".chars().boxed().toList());
  }

  @Test
  void aWaitingOutputFiresAfterItsHostHasGone() {
    bench.control("ready off");
    assertThat(bench.host.ask(":OUTPUT BYTE0,0,9\n*ESR?\n")).isEmpty();
    bench.host.leave();
    var next = new MemoryPeer(bench.unit);
    assertThat(next.ask(":OUT? BYTE0\n")).isEqualTo("0\n");
    bench.control("ready on");
    assertThat(next.ask(":OUT? BYTE0\n")).isEqualTo("9\n");
  }

  @Test
  void playFollowsTheHandshake() {
    bench.unit.setReady(false);
    bench.set(":MEM:ASS 0,2", ":MEM:WRIT 0,2,7,8", ":PLAY:ASS BYTE0,0,2", ":PLAY LD,EN", "*TRG");
    bench.passMillis(50);
    assertThat(bench.unit.handshakeOutput()).isEmpty();
    bench.unit.setReady(true);
    bench.passMillis(3);
    assertThat(bench.unit.handshakeOutput()).containsExactly(7, 8);
    bench.expect(":PLAY:STATE? BYTE0", "IDLE");
  }

  @Test
  void reqLatchesShortPulsesAndOnlyFallingEdges() {
    bench.set(":STATUS:EXTERNAL:TRANSITION 208", ":STATUS:EXTERNAL:ENABLE 192");
    bench.expect(":STAT:EXT:TRANS?", "144");
    bench.unit.pulse(4, 6, Duration.ofNanos(100));
    bench.unit.pulse(4, 7, Duration.ofNanos(100));
    bench.expect(":STAT:EXT:COND?\n*STB?", "192\n0");
    bench.passMillis(1);
    bench.expect("*STB?\n:STAT:EXT:EVE?\n*STB?", "1\n64\n0");
  }
}
