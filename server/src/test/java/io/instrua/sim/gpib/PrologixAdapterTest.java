package io.instrua.sim.gpib;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.espec.ChamberMode;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.wire.MemoryPeer;
import org.junit.jupiter.api.Test;

class PrologixAdapterTest {
  private static final long MILLISECOND = 1_000_000;

  private final EspecSimulation chambers = EspecSimulation.bus(ChamberOptions.defaults(), 1, 7);
  private final PrologixAdapter adapter = new PrologixAdapter(chambers);
  private final MemoryPeer host = new MemoryPeer(adapter);

  @Test
  void aChamberTalksOnlyWhenItIsRead() {
    assertThat(host.ask("++auto 0\r\n++addr 7\nMODE,CONSTANT\n")).isEmpty();
    assertThat(host.ask("++addr 1\nMODE?\n++read eoi\n")).isEqualTo("STANDBY\r\n");
    assertThat(host.ask("++addr 7\n++read eoi\n")).isEqualTo("OK:MODE,CONSTANT\r\n");
    assertThat(host.ask("++auto 1\nMODE?\r\n++addr\n")).isEqualTo("CONSTANT\r\n7\r\n");
  }

  @Test
  void aReadFromNobodyHoldsUpTheAdapterUntilItsTimeout() {
    assertThat(host.ask("++read_tmo_ms 200\n++addr 2\nMODE?\n++ver\n")).isEmpty();
    adapter.advance(199 * MILLISECOND);
    assertThat(host.take()).isEmpty();
    adapter.advance(MILLISECOND);
    assertThat(host.take()).startsWith("Prologix");
  }

  @Test
  void readsUpToACharacterOrATimeoutAndMarksEoi() {
    host.ask("++auto 0\n++addr 1\n++eot_enable 1\n++eot_char 42\nMON?\n");
    assertThat(host.ask("++read 44\n")).isEqualTo("23.0,");
    assertThat(host.ask("++read\n++eoi\n")).isEqualTo(" 50, STANDBY, 0\r\n*");
    adapter.advance(500 * MILLISECOND);
    assertThat(host.take()).isEqualTo("1\r\n");
  }

  @Test
  void onlyEscapedSpecialCharactersReachTheBus() {
    host.ask("++addr 1\n++eos 3\n");
    assertThat(host.ask("MO+DE?\033\r\033\n\n")).isEqualTo("STANDBY\r\n");
    assertThat(host.ask("\033+\033+ver\033\r\033\n\n")).isEqualTo("NA:CMD_ERR\r\n");
    assertThat(host.ask("MODE?\r\n")).isEmpty();
  }

  @Test
  void serialPollShowsARequestOnceAndClearDropsTheReply() {
    host.ask("++auto 0\n++addr 7\nMASK,01000000\n++clr\n");
    chambers.chamber(7).raiseAlarm(3);
    assertThat(host.ask("++spoll\n++spoll 7\n++spoll 1\n++read eoi\n"))
        .isEqualTo("66\r\n2\r\n0\r\n");
  }

  @Test
  void thePauseCountsFromTheRead() {
    host.ask("++auto 0\n++addr 1\nMODE?\n");
    adapter.advance(300 * MILLISECOND);
    host.ask("++read eoi\nMODE?\n");
    assertThat(chambers.pauseViolations()).isEqualTo(1);
  }

  @Test
  void settingsAreSavedUntilThatIsSwitchedOff() {
    host.ask("++addr 7\n++savecfg 0\n++addr 1\n++eos 2\n");
    assertThat(adapter.eepromWrites()).isEqualTo(1);
    adapter.powerCycle();
    assertThat(host.ask("++addr\n++eos\n++savecfg\n")).isEqualTo("7\r\n0\r\n1\r\n");
  }

  @Test
  void refusesUnknownCommandsAndSendsNothingInDeviceMode() {
    assertThat(host.ask("++what\n++read_tmo_ms 3001\n"))
        .isEqualTo("Unrecognized command\r\n".repeat(2));
    host.ask("++addr 1\n++mode 0\nMODE,CONSTANT\n");
    assertThat(chambers.chamber(1).mode()).isEqualTo(ChamberMode.STANDBY);
  }
}
