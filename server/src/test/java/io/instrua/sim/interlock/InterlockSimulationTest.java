package io.instrua.sim.interlock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.sim.interlock.InterlockOptions.Commas;
import io.instrua.sim.wire.MemoryPeer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class InterlockSimulationTest {
  private InterlockSimulation unit = new InterlockSimulation(InterlockOptions.defaults());
  private MemoryPeer host = new MemoryPeer(unit);

  private void use(InterlockOptions options) {
    unit = new InterlockSimulation(options);
    host = new MemoryPeer(unit);
  }

  private String control(String line) {
    return unit.control(List.of(line.split(" ")));
  }

  @Test
  void framesAreAsTheManualDrawsThem() {
    unit.setConnectors(0x001, 0x020, 0x300, 0xABC, 0xFFF);
    assertThat(host.take()).isEqualTo("Q001020300ABCFFF\r");
    assertThat(host.ask("R\r")).isEqualTo("R001,020,300,ABC,FFF,\r");
    assertThat(host.ask("M\r")).isEqualTo("M0000,0000,0000,0000,0000,\r");
    assertThat(host.ask("F\rFM\r")).isEqualTo("F1234567/3\rFM0000000/0\r");
    unit.setFrequency(42, 9);
    assertThat(host.take()).isEqualTo("QF0000042/9\r");
  }

  @Test
  void optionsChangeTheFrames() {
    use(InterlockOptions.defaults().withCommas(Commas.ALWAYS).withTrailingComma(false));
    unit.setContact(1, 1, false);
    assertThat(host.ask("R\r")).isEqualTo("QFFE,FFF,FFF,FFF,FFF\rRFFE,FFF,FFF,FFF,FFF\r");
    use(InterlockOptions.defaults().withCommas(Commas.NEVER).withMaskWidth(3));
    assertThat(host.ask("M001,002,003,004,005\rM\r")).isEqualTo("M001002003004005\r");
    use(InterlockOptions.defaults().withAnswersFrequency(false));
    assertThat(host.ask("F\rFM\r")).isEqualTo("FM0000000/0\r");
  }

  @Test
  void maskedContactsSendNothingButStillShow() {
    assertThat(host.ask("M0001,0000,0000,0000,0800,\r")).isEmpty();
    unit.setContact(1, 1, false);
    unit.setContact(5, 12, false);
    assertThat(host.ask("R\r")).isEqualTo("RFFE,FFF,FFF,FFF,7FF,\r");
    unit.setContact(2, 5, false);
    assertThat(host.take()).isEqualTo("QFFEFEFFFFFFF7FF\r");
    assertThat(unit.mask(5)).isEqualTo(0x800);
    assertThat(unit.settings()).containsExactly("M0001,0000,0000,0000,0800,");
  }

  @Test
  void frequencyMaskCoversTheBitsOfEachDigit() {
    assertThat(host.ask("FM000000F0\rFM\r")).isEqualTo("FM000000F/0\r");
    unit.setFrequency(1_234_569, 3);
    assertThat(host.take()).isEmpty();
    unit.setFrequency(1_234_570, 3);
    assertThat(host.take()).isEqualTo("QF1234570/3\r");
    host.ask("FMFFFFFFF/F\r");
    unit.setFrequency(9_999_999, 9);
    assertThat(host.ask("F\rFM\r")).isEqualTo("F9999999/9\rFMFFFFFFF/F\r");
  }

  @Test
  void badCommandsAreIgnoredAndCostOnlyTheirLine() {
    List<String> bad =
        List.of(
            "r",
            "\nR",
            "R ",
            "M001,002,003,004,005",
            "M000a,0000,0000,0000,0000",
            "FM123/4",
            "FM0000001/0" + ",".repeat(100_000));
    bad.forEach(line -> assertThat(host.ask(line + "\r")).isEmpty());
    assertThat(unit.ignoredCommands()).isEqualTo(bad.size());
    assertThat(unit.settings()).isEmpty();
    assertThat(host.ask("F")).isEmpty();
    assertThat(host.ask("M\r")).isEqualTo("FM0000000/0\r");
  }

  @Test
  void powerCycleLosesOnlyTheMasks() {
    host.ask("M00010001000100010001\rFM0000001/0\rM00");
    unit.setContact(1, 1, false);
    unit.powerCycle();
    assertThat(host.ask("M\rFM\rR\r"))
        .isEqualTo("M0000,0000,0000,0000,0000,\rFM0000000/0\rRFFE,FFF,FFF,FFF,FFF,\r");
  }

  @Test
  void changesGoToEveryHostAndRepliesToOne() {
    var other = new MemoryPeer(unit);
    host.ask("R\r");
    control("pulse 3 2 20ms");
    unit.advance(19_999_999);
    assertThat(other.take()).isEqualTo("QFFFFFFFFDFFFFFF\r");
    other.leave();
    unit.advance(1);
    assertThat(host.take()).isEqualTo("QFFFFFFFFDFFFFFF\rQFFFFFFFFFFFFFFF\r");
    assertThat(other.take()).isEmpty();
  }

  @Test
  void burstSendsEveryFrameInOrder() {
    control("burst 5 1000");
    assertThat(List.of(host.take().split("\r")))
        .hasSize(1000)
        .doesNotHaveDuplicates()
        .isSorted()
        .endsWith("QFFFFFFFFFFFF3E7");
  }

  @Test
  void livelyModeDependsOnTheSeedAndNotOnTheTick() {
    use(InterlockOptions.defaults().withLively(7));
    unit.advance(Duration.ofMinutes(2).toNanos());
    String frames = host.take();
    assertThat(frames)
        .containsPattern("QFF[7BDE]F{12}\r")
        .contains("QFFFFFFFFFFFFFFF\r")
        .containsPattern("QF12345\\d\\d/3\r");
    use(InterlockOptions.defaults().withLively(7));
    for (int i = 0; i < 1200; i++) {
      unit.advance(100_000_000);
    }
    assertThat(host.take()).isEqualTo(frames);
  }

  @Test
  void controlsSetTheStateOrSayWhatToWrite() {
    control("contact 1 12 open");
    control("connector 2 0x00F");
    assertThat(control("frequency 5000 6"))
        .isEqualTo(
            "Contacts 7FF 00F FFF FFF FFF, masks 000 000 000 000 000;"
                + " frequency 0005000/6, mask 0000000/0.");
    assertThatThrownBy(() -> control("contact 6 1 open")).hasMessageContaining("1 to 5");
    assertThatThrownBy(() -> control("contact 1 1 ajar")).hasMessageContaining("open|closed");
  }
}
