package io.instrua.sim.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultySimulationTest {
  private final Shouter unit = new Shouter();
  private final FaultySimulation faults = new FaultySimulation(unit, 7);
  private final StreamDevice device = faults.stream(unit);
  private final MemoryPeer peer = new MemoryPeer(device);

  @Test
  void silenceLosesTheRequestAndLostReplyOnlyItsAnswer() {
    control("fault silence once");
    assertThat(peer.ask("a")).isEmpty();
    control("fault lost-reply");
    assertThat(peer.ask("b") + peer.ask("c")).isEmpty();
    control("fault clear lost-reply");
    assertThat(peer.ask("d")).isEqualTo("D");
    assertThat(unit.log).containsExactly("b@0", "c@0", "d@0");
    assertThat(faults.strikes(Fault.LOST_REPLY)).isEqualTo(2);
  }

  @Test
  void freezeServesOnWakingEvenIfThePeerHasLeft() {
    control("fault freeze");
    peer.ask("a");
    peer.leave();
    var second = new MemoryPeer(device);
    second.ask("b");
    pass(20_000);
    control("fault clear");
    assertThat(unit.log).containsExactly("a@20000", "b@20000");
    assertThat(peer.take() + second.take()).isEqualTo("B");
    assertThat(unit.wires).hasSize(1);
  }

  @Test
  void freezeOnceEndsByItself() {
    control("fault freeze 2s once");
    peer.ask("a");
    pass(60_000);
    assertThat(unit.log).containsExactly("a@2000");
    assertThat(peer.ask("b")).isEqualTo("AB");
  }

  @Test
  void streamKeepsItsOrderBehindALateReply() {
    control("fault late 2s once");
    assertThat(peer.ask("a") + peer.ask("b")).isEmpty();
    pass(1999);
    assertThat(peer.take()).isEmpty();
    pass(1);
    assertThat(peer.take()).isEqualTo("AB");
  }

  @Test
  void garbageAndCorruptionKeepTheDelimiter() {
    control("fault garbage once");
    assertThat(peer.ask("hello\r\n")).endsWith("\r\n").doesNotContain("HELLO");
    control("fault corrupt");
    for (int i = 0; i < 50; i++) {
      String reply = peer.ask("a\r\n");
      assertThat(reply).endsWith("\r\n");
      assertThat(Integer.bitCount(reply.charAt(0) ^ 'A')).isEqualTo(1);
    }
  }

  @Test
  void echoSplitAndRepeatCombine() {
    control("fault echo once");
    control("fault split 10ms once");
    control("fault repeat 5ms once");
    assertThat(peer.ask("ab")).isEqualTo("abA");
    pass(10);
    assertThat(peer.take()).isEqualTo("B");
    pass(5);
    assertThat(peer.take()).isEqualTo("AB");
  }

  @Test
  void endlessLineFlowsUntilCleared() {
    control("fault endless");
    peer.ask("a\n");
    pass(3000);
    assertThat(peer.ask("b\n")).hasSizeGreaterThan(300_000).doesNotContain("\n");
    control("fault clear");
    pass(1000);
    assertThat(peer.ask("c\n")).isEqualTo("C\n");
  }

  @Test
  void heldDisconnectDropsNewConnectionsToo() {
    control("fault disconnect");
    assertThat(peer.isHungUp()).isTrue();
    assertThat(new MemoryPeer(device).isHungUp()).isTrue();
    assertThat(unit.wires).isEmpty();
    control("fault clear");
    assertThat(new MemoryPeer(device).ask("a")).isEqualTo("A");
  }

  @Test
  void serialLineIsHalfDuplexAndOutlastsAPowerCycle() {
    List<Long> arrivals = new ArrayList<>();
    var line = faults.serial(unit, 10_000).connect(bytes -> arrivals.add(unit.nanos / 1_000_000));
    line.receive("lost".getBytes(ISO_8859_1));
    control("power-cycle");
    line.receive("abc".getBytes(ISO_8859_1));
    pass(4);
    line.receive("de".getBytes(ISO_8859_1));
    pass(1000);
    assertThat(unit.log).containsExactly("power@0", "abc@3", "de@8");
    assertThat(arrivals).containsExactly(6L, 10L);
    assertThat(peer.isHungUp()).isTrue();
  }

  @Test
  void datagramOvertakesALateOne() {
    List<String> replies = new ArrayList<>();
    DatagramDevice udp = faults.datagrams(unit);
    udp.attach((payload, to) -> replies.add(new String(payload, ISO_8859_1)));
    for (String fault : List.of("late", "silence", "echo", "repeat", "lost-reply")) {
      control("fault " + fault + " once");
      udp.receive(fault.getBytes(ISO_8859_1), SimulationHost.loopback(1));
    }
    pass(3000);
    assertThat(replies).containsExactly("echo", "ECHO", "REPEAT", "REPEAT", "LATE");
  }

  @Test
  void mistakesNameTheRemedy() {
    assertThatThrownBy(() -> control("fault")).hasMessageContaining("silence, lost-reply");
    assertThatThrownBy(() -> control("fault late soon")).hasMessageContaining("such as 600us");
    assertThatThrownBy(() -> control("fault echo 2s")).hasMessage("Write: fault echo [once]");
    assertThatThrownBy(() -> control("fault freeze 2s")).hasMessageContaining("Add 'once'");
  }

  private void control(String line) {
    faults.control(List.of(line.split(" ")));
  }

  private void pass(long millis) {
    faults.advance(millis * 1_000_000);
  }
}
