package io.instrua.sim.netbox;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chapter 3 of the manual. Examples that lost characters in print are given their full width. */
class NetboxSerialTest {
  private final Bench bench = new Bench();
  private final NetboxSimulation unit = bench.unit;

  @Test
  void repliesCarryTheChecksumsOfTheExamples() {
    unit.setInput(1, true);
    bench.millis(10);
    bench.serial("dout 01000000 85");
    assertThat(bench.serial("din")).isEqualTo("DIN 10000000000000 01000000 58");
    assertThat(bench.serial("dout")).isEqualTo("DOUT 01000000 85");
    unit.setInput(1, false);
    bench.millis(1410);
    assertThat(bench.serial("dtin")).isEqualTo("DTIN 16" + " 0".repeat(13) + " 27");
    assertThat(bench.serial("dcset 1 27")).isEqualTo("DCSET SET");
    assertThat(bench.serial("dcin")).isEqualTo("DCIN 27" + " 0".repeat(13) + " 29");
    bench.serial("aout 1 0 97");
    assertThat(bench.serial("aout")).isEqualTo("AOUT 1 0 97");
    unit.setAnalogInput(1, 1);
    unit.setAnalogInput(8, 65_535);
    bench.serial("aout 2 255 **");
    assertThat(bench.serial("AIN")).isEqualTo("AIN 1 0 0 0 0 0 0 65535 2 255 07");
  }

  @Test
  void mixWritesAndThenReads() {
    unit.setInput(1, true);
    unit.setInput(3, true);
    bench.millis(1_234_567);
    unit.setCount(1, 78);
    unit.setCount(2, 1024);
    unit.setCount(3, 0);
    unit.setAnalogInput(1, 1);
    unit.setAnalogInput(8, 65_535);
    bench.serial("aout 1 255 **");
    assertThat(bench.serial("mix 01010000 86")).contains(" 01010000 ");
    // The example's held inputs, 0110..., cannot go with its inputs; the checksum is the same.
    assertThat(bench.serial("mix 1110---- **"))
        .isEqualTo(
            "MIX 10100000000000 10100000000000 78 1024 0 0 0 0 0 0 0 0 0 0 0 0 11100000"
                + " 1 0 0 0 0 0 0 65535 1 255 1234.567 37");
    assertThat(bench.serial("hello")).isEqualTo("HELLO GK0580A v1.00 0004b9000000 H 1234.567");
  }

  @ParameterizedTest
  @CsvSource({
    "dout 00000000 84, DOUT SET",
    "dout 1-0----- 67, DOUT SET",
    "aout 2 128 05, AOUT SET",
    "aout 0 -1 42, AOUT SET",
    "dout 00000000 85, ERR 003 BadChecksum",
    "aout 2 128 5, ERR 003 BadChecksum",
    "dout 00000000, ERR 020 NoneChecksum",
    "aout 2 128, ERR 020 NoneChecksum",
    "dout 0000000 **, ERR 011 InvalidMask",
    "1 hello, ERR 100 InvalidCommand",
    "msg1-get, ERR 100 InvalidCommand",
    "din 1, ERR 030 BadObjects",
    "dcset 1, ERR 030 BadObjects",
    "di-filter 31, ERR 001 BadValue",
    "event-packets 4, ERR 001 BadValue",
    "do-moment-tm 10.5, ERR 001 BadValue",
    "machine-id \"1\", ERR 001 BadValue",
    "ai-range 0000000-, ERR 011 InvalidMask",
    "ip 192.0.2.256, ERR 010 InvalidAddress",
    "docnf 1, DOCNF -1 -1 -1 -1",
    "docnf 1 20 30 10, ERR 002 MismatchValue",
    "log-time-set -1 -1 2000000000 -1, ERR 002 MismatchValue (Log Function Stopped)",
    "log-time-get, LOG-TIME-GET 0 0 1 0",
    "log-data-set 96 2 1234, LOG-DATA-SET SET",
    "wdog-do-tm-set -1 -1, WDOG-DO-TM-SET SET",
    "io-name-get 2, IO-NAME-GET 2 NULL",
  })
  void answers(String request, String reply) {
    assertThat(bench.serial(request)).isEqualTo(reply);
  }

  @ParameterizedTest
  @CsvSource({
    "rs-speed, 19200, RS-SPEED, 19200",
    "do-act-mode, 012-----, DO-ACT-MODE, 01200000",
    "do-moment-tm, 3.5, DO-MOMENT-TM, 3.5",
    "ai-range, 00112234, AI-RANGE, 00112234",
    "wdog-do-config, 1 -1 01222222, WDOG-DO-CONFIG, 1 1200 01222222",
    "boot-do-config, 1 60 10222222, BOOT-DO-CONFIG, 1 60 10222222",
    "log-config, 0 4294967295 60, LOG-CONFIG, 0 4294967295 60",
    "username, abcdefghij, USRNAME, \"abcdefgh\"",
    "frame-aichannels, 2, FRAME-AICHANELS, 2",
    "event-ao-trig, -1, EVENT-AO-TRIG, 01",
  })
  void aSettingOutlastsAPowerCycle(String command, String value, String label, String stored) {
    assertThat(bench.serial(command + " " + value)).isEqualTo(label + " SET");
    unit.powerCycle();
    assertThat(bench.serial(command)).isEqualTo(label + " " + stored);
  }

  @Test
  void namesAreCutKeptAndCleared() {
    assertThat(bench.serial("io-name-set 1 ALARM1234")).isEqualTo("IO-NAME-SET SET");
    bench.serial("io-name-set 1 NULL");
    assertThat(bench.serial("io-name-get 1")).isEqualTo("IO-NAME-GET 1 ALARM123");
    bench.serial("io-name-set 1 NULLCLEAR");
    assertThat(bench.serial("io-name-get 1")).isEqualTo("IO-NAME-GET 1 NULL");
  }

  @Test
  void listsItsSettingsAndCommands() {
    assertThat(bench.serial("show").lines())
        .hasSize(60)
        .startsWith("VERSION 1.00", "RS-MODE 8N1", "RS-SPEED 9600", "MACHINE-NAME MyCpuName")
        .contains("ADM-PASSWD 2", "WDOG-DO-CONFIG 0 1200 22222222")
        .endsWith("EVENT-PORT 20001");
    assertThat(bench.serial("help lan").lines()).hasSize(43).contains("passwd [string(8)]");
    assertThat(bench.serial("help"))
        .isEqualTo(bench.serial("help lan") + "\r\n" + bench.serial("help rs"));
  }

  @Test
  void aStreamRunsBetweenOtherRepliesUntilAReset() {
    assertThat(bench.serial("dins")).isEqualTo("DINS 00000000000000");
    unit.setInput(1, true);
    bench.millis(200);
    assertThat(bench.terminal.take()).isEqualTo("DINS 10000000000000\r\n".repeat(2));
    assertThat(bench.serial("dout")).isEqualTo("DOUT 00000000 84");
    assertThat(bench.serial("dtins")).isEqualTo("DTINS 30" + " 0".repeat(13));
    assertThat(bench.serial("dcins")).isEqualTo("DCINS 1" + " 0".repeat(13));
    assertThat(bench.serial("ains")).isEqualTo("AINS" + " 0".repeat(8));
    assertThat(bench.serial("reset")).isEmpty();
    bench.millis(1000);
    assertThat(bench.terminal.take()).isEmpty();
  }

  @Test
  void onlyCrLfEndsALineAndAnEndlessLineCostsOnlyItself() {
    assertThat(bench.terminal.ask("do")).isEmpty();
    assertThat(bench.terminal.ask("ut\r")).isEmpty();
    assertThat(bench.terminal.ask("\n")).isEqualTo("DOUT 00000000 84\r\n");
    assertThat(bench.terminal.ask("din\n")).isEmpty();
    assertThat(bench.serial("x".repeat(100_000))).isEqualTo("ERR 100 InvalidCommand");
    assertThat(bench.serial("dout")).isEqualTo("DOUT 00000000 84");
  }
}
