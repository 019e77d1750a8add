package io.instrua.sim.gpib;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.espec.ChamberMode;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.wire.MemoryPeer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class Vxi11GatewayTest {
  private static final int CORE = 0x0607AF;
  private static final int END = 8;

  private final EspecSimulation chambers = EspecSimulation.bus(ChamberOptions.defaults(), 1, 7);
  private final Vxi11Gateway gateway = new Vxi11Gateway(chambers);
  private final MemoryPeer host = new MemoryPeer(gateway);

  @Test
  void thePortmapperNamesTheCoreChannel() {
    var portmapper = new MemoryPeer(gateway.portmapper(1024));
    assertThat(portmapper.ask(call(100000, 2, 3, words(CORE, 1, 6, 0))))
        .isEqualTo(words(0x8000001C, 99, 1, 0, 0, 0, 0, 1024));
    assertThat(portmapper.ask(call(100000, 2, 3, words(CORE, 1, 17, 0))))
        .isEqualTo(reply(words(0)));
  }

  @Test
  void writesAndReadsThroughALink() {
    assertThat(link("gpib0,7")).isEqualTo(reply(words(0, 1, 0, 1024)));
    assertThat(core(11, words(1, 1000, 0, END) + string("MODE,CONSTANT\r\n")))
        .isEqualTo(reply(words(0, 15)));
    assertThat(chambers.chamber(7).mode()).isEqualTo(ChamberMode.CONSTANT);
    assertThat(core(12, words(1, 3, 1000, 0, 0, 0))).isEqualTo(reply(words(0, 1) + string("OK:")));
    assertThat(core(12, words(1, 99, 1000, 0, 0x80, ',')))
        .isEqualTo(reply(words(0, 2) + string("MODE,")));
    assertThat(core(12, words(1, 99, 1000, 0, 0, ',')))
        .isEqualTo(reply(words(0, 4) + string("CONSTANT\r\n")));
    assertThat(core(13, words(1, 0, 0, 1000))).isEqualTo(reply(words(0, 0)));
    assertThat(core(23, words(1))).isEqualTo(reply(words(0)));
    assertThat(core(15, words(1, 0, 0, 1000))).isEqualTo(reply(words(4)));
    assertThat(gateway.openLinks()).isZero();
  }

  @Test
  void anEmptyAddressFailsAWriteAndTimesOutARead() {
    link("gpib0,2");
    assertThat(core(11, words(1, 1000, 0, END) + string("MON?\r\n")))
        .isEqualTo(reply(words(17, 0)));
    assertThat(core(12, words(1, 99, 250, 0, 0, 0)) + core(23, words(1))).isEmpty();
    gateway.advance(249_000_000);
    assertThat(host.take()).isEmpty();
    gateway.advance(1_000_000);
    assertThat(host.take()).isEqualTo(reply(words(15, 0, 0)) + reply(words(0)));
  }

  @Test
  void joinsFragmentsThatComeByteByByte() {
    String body = call(CORE, 1, 10, words(0, 0, 0) + string("gpib0,1")).substring(4);
    String stream = words(10) + body.substring(0, 10) + marked(body.substring(10));
    String replies =
        stream
            .chars()
            .mapToObj(c -> host.ask(String.valueOf((char) c)))
            .collect(Collectors.joining());
    assertThat(replies).isEqualTo(reply(words(0, 1, 0, 1024)));
    host.leave();
    assertThat(gateway.openLinks()).isZero();
  }

  @Test
  void refusesWhatItDoesNotServe() {
    assertThat(link("inst0")).isEqualTo(reply(words(3, 0, 0, 0)));
    assertThat(host.ask(call(5, 1, 10, ""))).isEqualTo(marked(words(99, 1, 0, 0, 0, 1)));
    assertThat(host.ask(call(CORE, 2, 10, ""))).isEqualTo(marked(words(99, 1, 0, 0, 0, 2, 1, 1)));
    assertThat(core(77, "")).isEqualTo(marked(words(99, 1, 0, 0, 0, 3)));
    assertThat(core(10, words(0, 0, 0, 7) + "gpib0,1")).isEqualTo(marked(words(99, 1, 0, 0, 0, 4)));
    assertThat(host.isHungUp()).isFalse();
    host.ask("MON?\r\n");
    assertThat(host.isHungUp()).isTrue();
  }

  @Test
  void aPowerCycleDropsTheLinks() {
    link("gpib0,1");
    gateway.powerCycle();
    assertThat(host.isHungUp()).isTrue();
    assertThat(gateway.openLinks()).isZero();
  }

  private String link(String name) {
    return core(10, words(0, 0, 0) + string(name));
  }

  private String core(int procedure, String arguments) {
    return host.ask(call(CORE, 1, procedure, arguments));
  }

  private static String call(int program, int version, int procedure, String arguments) {
    return marked(words(99, 0, 2, program, version, procedure, 0, 0, 0, 0) + arguments);
  }

  private static String reply(String results) {
    return marked(words(99, 1, 0, 0, 0, 0) + results);
  }

  private static String marked(String body) {
    return words(0x80000000 | body.length()) + body;
  }

  private static String string(String text) {
    return words(text.length()) + text + "\0".repeat(-text.length() & 3);
  }

  private static String words(int... values) {
    var buffer = ByteBuffer.allocate(4 * values.length);
    Arrays.stream(values).forEach(buffer::putInt);
    return new String(buffer.array(), ISO_8859_1);
  }
}
