package io.instrua.instrument.netbox;

import static io.instrua.model.Status.BAD_INVALID_STATE;
import static io.instrua.model.Status.BAD_NOT_SUPPORTED;
import static io.instrua.model.Status.BAD_STATE_NOT_ACTIVE;
import static io.instrua.model.Status.GOOD;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.runtime.Bench;
import io.instrua.runtime.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetboxTranscriptTest {
  private ManualUnit unit;
  private Bench bench;

  private void connect(ManualUnit device, String settings) {
    unit = device;
    bench = device.connect(settings);
  }

  private void shows(String paths, Object... values) {
    assertThat(Stream.of(paths.split(" ")).map(bench::value)).containsExactly(values);
  }

  private void write(String path, Object value, String command, String reply) {
    unit.replies.put(command, reply);
    assertThat(bench.write(path, value)).as(command).isEqualTo(Outcome.DONE);
    assertThat(unit.heard).containsOnlyOnce(command);
  }

  private void call(String command, String reply, String path, Object... arguments) {
    unit.replies.put(command, reply);
    assertThat(bench.call(path, arguments)).as(command).isEqualTo(Outcome.DONE);
    assertThat(unit.heard).containsOnlyOnce(command);
  }

  @Test
  void readsOnLan() {
    connect(ManualUnit.lan(), "");
    shows(
        "SoftwareRevision MacAddress Settings.MachineName Uptime",
        "v1.00",
        "0004b9000000",
        "MyCpuName",
        1234L);
    shows(
        "DI1.State DI2.State DI2.Held DI2.Count DI2.HoldRemaining", true, false, true, 9876L, 9.9);
    shows(
        "DO1.State DO2.State AI4.Raw AI8.Raw AO2.Raw Message2", true, false, 1023, 60_000, 40, "");
    shows(
        "Watchdog.Mode Watchdog.Timeout Watchdog.Remaining Watchdog.Pattern",
        Watchdog.Mode.ONCE,
        3600,
        123,
        "01000000");
    shows("Log.Slot Log.Writes Log.Clock Log.BaseTime", 1, 123L, 1_000_000_000L, 946_652_400L);
    shows(
        "Settings.Events.OutputTriggers Settings.Events.AnalogInterval Settings.Network.Gateway",
        "32100000",
        20,
        "192.168.0.1");
    assertThat(bench.call("Log.Read", 1).results().byName().values())
        .containsExactly(
            946_652_400L,
            List.of(99L, 22L, 0L, 0L, 0L, 0L, 0L, 0L),
            List.of(1L, 0L, 0L, 0L, 0L, 0L, 0L, 2L));
  }

  @Test
  void setsOnLan() {
    connect(ManualUnit.lan(), "");
    call("dout 01------", "DOUT", "SetOutputs", 3, 2);
    write("AO1.Raw", 0, "aout 0 -1", "AOUT");
    call("di-cnt-set 2 9999", "DI-CNT-SET", "PresetCounter", 2, 9999);
    call("di-cnt-all0-reset", "DI-CNT-ALL0-RESET", "ClearCounters");
    write(
        "Settings.Events.OutputTriggers",
        "32100000",
        "dio-event-trigger-set -------------- 32100000",
        "DIO-EVENT-TRIGGER-SET");
    write(
        "Settings.Events.AnalogInputTriggers",
        "10000000",
        "aio-event-trigger-set 100 20 10000000 --",
        "AIO-EVENT-TRIGGER-SET");
    write("Settings.Events.KeepAlive", 60, "keep-alive-tm-set 60", "KEEP-ALIVE-TM-SET");
    write("Message1", "123-abc-ABC", "msg1-set 123-abc-ABC", "MSG1-SET");
    write("Message2", "", "msg2-set NULLCLEAR", "MSG2-SET");
    call("msglcd-set NULLCLEAR Tokyo_Japan", "MSGLCD-SET", "Display", "", "Tokyo Japan");
    write("Watchdog.Timeout", 3600, "wdog-do-tm-set 1 3600", "WDOG-DO-TM-SET");
    unit.replies.put("log-time-get", "LOG-TIME-GET 1 123 2000000001 946652400 0");
    write("Log.Clock", 2_000_000_000, "log-time-set -1 -1 2000000000 -1 0", "LOG-TIME-SET");
    unit.replies.put("log-time-get", "LOG-TIME-GET -1 123 1772352000 946652400 0");
    call("log-time-set -1 -1 1772352000 -1 0", "LOG-TIME-SET", "Log.SynchronizeClock");
    call("log-time-set 1 -1 -1 -1 0", "LOG-TIME-SET", "Log.SetNextSlot", 1);
    call("log-data-set 96 2 1234", "LOG-DATA-SET", "Log.Write", 96, 2, 1234);
    call(
        "ifconfig-set 192.168.0.200 255.255.255.0 192.168.0.1",
        "IFCONFIG-SET",
        "SetAddress",
        "192.168.0.200",
        "255.255.255.0",
        "192.168.0.1");
  }

  @Test
  void readsOnRs232cInEitherSpelling() {
    connect(ManualUnit.serial(), "");
    shows(
        "DI3.State DI2.Held DI2.Count DO3.State AI8.Raw AO2.Raw DI1.HoldRemaining",
        true,
        true,
        1024L,
        true,
        65_535,
        255,
        1.6);
    shows(
        "DO1.OnTime DO1.OffTime DO1.Cycles DO1.CyclesLeft DO3.Mode",
        2.0,
        3.0,
        10,
        3,
        SettingsTable.OutputMode.FLICKER);
    shows(
        "AI5.Range AI5.Volts DI1.Name DI2.Name", InputRange.BIPOLAR_12_V, -12.288, "ALARM123", "");
    shows(
        "Watchdog.Remaining Watchdog.Pattern Settings.Outputs.BootPattern Log.Writes",
        1100,
        "11110000",
        "00001111",
        123L);
    shows(
        "Settings.Web.UserName Settings.Web.AdministratorName Settings.Events.RequireMd5",
        "1",
        "2",
        false);
    shows(
        "Settings.Network.Filter2 Settings.Events.HostName Settings.Outputs.MomentaryTime",
        "192.168.0.*",
        "www.domain.xx",
        60.0);
    assertThat(bench.status("DO2.OffTime")).isEqualTo(BAD_STATE_NOT_ACTIVE);
    assertThat(bench.status("Settings.Web.Port")).isEqualTo(BAD_NOT_SUPPORTED);
  }

  @Test
  void setsOnRs232c() {
    connect(ManualUnit.serial(), "");
    call("dout 1-0----- 67", "DOUT SET", "SetOutputs", 5, 1);
    call("dout 00000000 84", "DOUT SET", "SetOutputs", 255, 0);
    write("AO1.Raw", 0, "aout 0 -1 42", "AOUT SET");
    call("dcset 1 9999", "DCSET SET", "PresetCounter", 1, 9999);
    call("docnf 1 20 30 10", "DOCNF SET", "SetFlicker", 1, 2.0, 2.96, 10);
    write("DO2.Mode", 1, "do-act-mode -1------", "DO-ACT-MODE SET");
    unit.replies.put("do-moment-tm", "DO-MOMENT-TM 3.5");
    write("Settings.Outputs.MomentaryTime", 3.46, "do-moment-tm 3.5", "DO-MOMENT-TM SET");
    write("DI2.Name", "", "io-name-set 2 NULLCLEAR", "IO-NAME-SET SET");
    unit.replies.put("log-time-get", "LOG-TIME-GET 1 123 2000000000 946652400");
    write("Log.Clock", 2_000_000_000, "log-time-set -1 -1 2000000000 -1", "LOG-TIME-SET SET");
    write("Settings.Events.RequireMd5", false, "evtfiler-cmd 0", "EVTFILTER-CMD SET");
    call("ctl-port 20000", "CTL-PORT SET", "SetControlPort", 20_000);
    unit.replies.put("rs-speed 9600", "RS-SPEED SET");
    call("rs-mode 8N1", "RS-MODE SET", "SetSerialPort", 9600, "8N1");
    unit.replies.putAll(
        Map.of("netmask 255.255.255.0", "NETMASK SET", "gateway 192.168.0.1", "GATEWAY SET"));
    call(
        "ip 192.168.0.200",
        "IP SET",
        "SetAddress",
        "192.168.0.200",
        "255.255.255.0",
        "192.168.0.1");
    assertThat(Conversation.checksum("2 128")).isEqualTo("05");
  }

  @Test
  void anErrorOrAnotherValueIsNoConfirmation() {
    connect(ManualUnit.serial(), "");
    unit.replies.put("log-time-set -1 -1 5 -1", "ERR 002 MismatchValue (Log Function Stopped)");
    Outcome outcome = bench.write("Log.Clock", 5);
    assertThat(outcome.status()).isEqualTo(BAD_INVALID_STATE);
    assertThat(outcome.message()).contains("Log Function Stopped");
    unit.replies.put("di-filter 20", "DI-FILTER SET");
    assertThat(bench.write("Settings.Inputs.Filter", 20).status()).isEqualTo(BAD_INVALID_STATE);
  }

  @Test
  void aWrongChecksumCountsOnlyIfChecksumsAreOff() {
    ManualUnit odd = ManualUnit.serial();
    odd.replies.put("dtin", "DTIN 16 0 0 0 0 0 0 0 0 0 0 0 0 0 28");
    connect(odd, "");
    assertThat(bench.status("DI1.HoldRemaining")).isNotEqualTo(GOOD);
    connect(odd, "checksums: false");
    shows("DI1.HoldRemaining", 1.6);
    write("DO1.State", true, "dout 1------- **", "DOUT SET");
  }

  @Test
  void silenceAfterAQueryThatTheUnitLacksIsNoLostLink() {
    ManualUnit older = ManualUnit.lan();
    older.replies.keySet().removeAll(List.of("log-time-get", "msg2-get", "dio-event-trigger-get"));
    older.replies.put("dio-event-trg-get", "DIO-EVENT-TRG-GET 01230000000000 32100000");
    connect(older, "");
    bench.run(Duration.ofSeconds(40));
    assertThat(bench.instrument().reconnects()).isZero();
    assertThat(bench.status("Log.Clock")).isEqualTo(BAD_STATE_NOT_ACTIVE);
    assertThat(bench.status("Message2")).isEqualTo(BAD_NOT_SUPPORTED);
    shows("Settings.Events.OutputTriggers", "32100000");
  }

  /** Where the manual has lost a command's section, the example is from the listing of show. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Inputs.Filter | 10 | DI-FILTER 10 | di-filter 10
          Inputs.HoldTime | 3 | DI-ONHOLD-TM 3 | di-onhold-tm 3
          Inputs.CounterMode | COUNT | DI-CNT-MODE 1 | di-cnt-mode 1
          Inputs.CounterMaximum | 9999 | DI-CNT-MAX 9999 | di-cnt-max 9999
          Inputs.AnalogFilter | OFF | AI-FILTER 0 | ai-filter 0
          Outputs.Restore | false | DO-MEMORY 0 | do-memory 0
          Outputs.RestoreAnalog | false | AO-MEMORY 0 | ao-memory 0
          Outputs.BootDelay | 60 | BOOT-DO-CONFIG 1 60 10222222 | boot-do-config 1 60 10222222
          Outputs.BootPattern | 10222222 | BOOT-DO-CONFIG 1 60 10222222 | boot-do-config 1 -1 10222222
          Watchdog.Timeout | 1200 | WDOG-DO-CONFIG 1 1200 01222222 | wdog-do-config 1 1200 01222222
          Watchdog.Mode | ONCE | WDOG-DO-CONFIG 1 1200 01222222 | wdog-do-config 1 -1 01222222
          Log.Enabled | true | LOG-START 1 | log-start 1
          Log.InitialBaseTime | 0 | LOG-CONFIG 1 1 0 | log-config 1 1 0
          Log.Interval | 60 | LOG-CONFIG2 60 | log-config2 60
          MachineName | MyCpuName | MACHINE-NAME "MyCpuName" | machine-name MyCpuName
          Web.UserName | 1 | USRNAME 1 | username 1
          Web.AdministratorName | 2 | ADM-USRNAME 2 | adm-username 2
          Web.FreeLogin | false | USRLOGIN-FREE 0 | usrlogin-free 0
          Web.UserMaySetOutputs | true | USRWEBCTL-PERM 1 | usrwebctl-perm 1
          Web.Port | 80 | HTTP-PORT 80 | http-port 80
          Network.Dns1 | 0.0.0.0 | DNS1 0.0.0.0 | dns1 0.0.0.0
          Network.Dns2 | 192.168.0.1 | DNS2 192.168.0.1 | dns2 192.168.0.1
          Network.Dns3 | 192.168.0.222 | DNS3 192.168.0.222 | dns3 192.168.0.222
          Network.DnsInterval | 360 | DNS-CHK-TM 360 | dns-chk-tm 360
          Network.Filter1 | *.*.*.* | IPFILTER1 *.*.*.* | ipfilter1 *.*.*.*
          Network.Filter2 | 192.168.*.100 | IPFILTER2 192.168.*.100 | ipfilter2 192.168.*.100
          Network.Filter3 | 192.*.*.* | IPFILTER3 192.*.*.* | ipfilter3 192.*.*.*
          Network.TcpEnabled | false | CTL-TCP-ENABLE 0 | ctl-tcp-enable 0
          Network.Delimiter | 0 | FRAME-DATA-DELIM 0 | frame-data-delim 0
          Events.AcceptAcknowledgements | true | EVTFILTER-IP 1 | evtfilter-ip 1
          Events.Format | FULL | FRAME-FORMAT 0 | frame-format 0
          Events.AnalogChannels | 8 | FRAME-AICHANELS 8 | frame-aichannels 8
          Events.Scramble | false | FRAME-SCRAMBLE 0 | frame-scramble 0
          Events.Mode | OFF | EVENT-MODE 0 | event-mode 0
          Events.InputTriggers | 33333333333333 | EVENT-DI-TRIG 33333333333333 | event-di-trig 33333333333333
          Events.OutputTriggers | 32100000 | EVENT-DO-TRIG 32100000 | event-do-trig 32100000
          Events.AnalogInputTriggers | 11111111 | EVENT-AI-TRIG 11111111 | event-ai-trig 11111111
          Events.AnalogOutputTriggers | 01 | EVENT-AO-TRIG 01 | event-ao-trig 01
          Events.AnalogThreshold | 200 | EVENT-AITRIG-VAL 200 | event-aitrig-val 200
          Events.AnalogInterval | 20 | EVENT-DETEC-TM 20 | event-detec-tm 20
          Events.Repeats | 5 | EVENT-PACKETS 5 | event-packets 5
          Events.RepeatInterval | 2 | EVENT-PACKETS-TM 2 | event-packets-tm 2
          Events.KeepAlive | 900 | EVENT-ALIVE-TM 900 | event-alive-tm 900
          Events.UseHostName | false | EVENT-ADDR-TYPE 0 | event-addr-type 0
          Events.Address | 192.168.0.100 | EVENT-IP 192.168.0.100 | event-ip 192.168.0.100
          Events.HostName | www.domain.xx | EVENT-HOST www.domain.xx | event-host www.domain.xx
          Events.LookUpEachTime | false | EVENT-DYN-DNS 0 | event-dyn-dns 0
          Events.Port | 20001 | EVENT-PORT 20001 | event-port 20001
          """)
  void readsAndSetsEachSettingOnRs232c(String name, String value, String reply, String command) {
    ManualUnit device = ManualUnit.serial();
    device.replies.put(command.split(" ", 2)[0], reply);
    connect(device, "");
    Object shown = bench.value("Settings." + name);

    assertThat(shown).hasToString(value);
    write("Settings." + name, shown, command, reply.split(" ", 2)[0] + " SET");
  }

  @Test
  void setsARangeAndANameAndReadsTheLogOnRs232c() {
    connect(ManualUnit.serial(), "");
    unit.replies.put("ai-range", "AI-RANGE 00112234");
    write("AI8.Range", InputRange.BIPOLAR_12_V, "ai-range 00112234", "AI-RANGE SET");
    write("DI1.Name", "ALARM123", "io-name-set 1 ALARM123", "IO-NAME-SET SET");
    write("Watchdog.Timeout", 1200, "wdog-do-tm-set 1 1200", "WDOG-DO-TM-SET SET");
    call("log-data-set 90 9 321", "LOG-DATA-SET SET", "Log.Write", 90, 9, 321);
    unit.replies.put("log-data-get 1", "LOG-DATA-GET 946652400 99 0 0 0 0 0 0 0 88 0 0 0 0 0 0 0 ");

    assertThat(bench.call("Log.Read", 1).results().byName().values())
        .containsExactly(
            946_652_400L,
            List.of(99L, 0L, 0L, 0L, 0L, 0L, 0L, 0L),
            List.of(88L, 0L, 0L, 0L, 0L, 0L, 0L, 0L));
  }

  @Test
  void aLogSettingThatIsAnsweredButIgnoredIsNotGood() {
    connect(ManualUnit.lan(), "");
    for (String arguments : List.of("5 -1 -1 -1", "-1 5 -1 -1", "-1 -1 5 -1", "-1 -1 -1 5")) {
      unit.replies.put("log-time-set " + arguments + " 0", "LOG-TIME-SET");
    }

    assertThat(
            List.of(
                bench.call("Log.SetNextSlot", 5),
                bench.write("Log.Writes", 5),
                bench.write("Log.Clock", 5),
                bench.write("Log.BaseTime", 5)))
        .allMatch(outcome -> outcome.status() == BAD_INVALID_STATE);
  }

  @Test
  void aMessageThatComesBackWithSpacesCostsNoInput() {
    ManualUnit spacing = ManualUnit.lan();
    spacing.replies.compute("mix", (command, reply) -> reply.replace("NULL", "I Love Tokyo"));
    spacing.replies.put("msg1-get", "MSG1-GET I Love Tokyo");
    connect(spacing, "");

    shows("DI1.State Uptime Message1", true, 1234L, "I_Love_Tokyo");
    write("Message1", "I Love Tokyo", "msg1-set I_Love_Tokyo", "MSG1-SET");
  }

  @Test
  void aLanReplyThatDoesNotFitIsQuotedAndNotCalledSilence() {
    ManualUnit odd = ManualUnit.lan();
    odd.replies.put("keep-alive-tm-get", "KEEP-ALIVE-TM-GET 60 sec\r\n");
    connect(odd, "");

    assertThat((String) bench.value("Link.LastError")).contains("KEEP-ALIVE-TM-GET 60 sec");
  }

  @Test
  void aSettingWhoseReplyNeverFitsIsAskedEverLessOften() {
    ManualUnit odd = ManualUnit.serial();
    odd.replies.put("di-filter", "DI-FILTER 10 ms");
    connect(odd, "");
    bench.run(Duration.ofMinutes(2));
    odd.heard.clear();
    bench.run(Duration.ofMinutes(1));

    assertThat(odd.heard).filteredOn("mix"::equals).hasSizeGreaterThan(110);
    assertThat(bench.status("Settings.Inputs.Filter")).isNotEqualTo(GOOD);
  }

  @Test
  void theConfiguredRangeDoesNotStandInForAGarbledOne() {
    connect(ManualUnit.serial(), "analog: {AI5: {range: 6V}}");
    unit.replies.put("ai-range", "AI-RANGE 0123#012");
    bench.run(Duration.ofSeconds(10));

    assertThat(bench.status("AI5.Raw")).isEqualTo(GOOD);
    assertThat(bench.status("AI5.Volts")).isNotEqualTo(GOOD);
  }

  @Test
  void anAddressThatIsHalfStoredShowsAsItIs() {
    connect(ManualUnit.serial(), "");
    unit.replies.put("ip 192.0.2.5", "IP SET");
    unit.replies.put("ip", "IP 192.0.2.5");
    unit.replies.put("netmask 255.255.0.0", "ERR 011 InvalidMask");

    assertThat(bench.call("SetAddress", "192.0.2.5", "255.255.0.0", "0.0.0.0").status().isBad())
        .isTrue();
    bench.run(Duration.ofSeconds(1));
    shows("Settings.Network.Address", "192.0.2.5");
  }
}
