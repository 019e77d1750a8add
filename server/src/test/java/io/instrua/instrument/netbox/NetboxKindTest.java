package io.instrua.instrument.netbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.model.Model;
import io.instrua.runtime.Bench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetboxKindTest {
  /** Every command word of the manual's chapters 3 and 4. */
  private static final String MANUAL =
      """
      help show rs-mode rs-speed hello reset mix din dtin dcin dcset dout docnf ain aout dins dtins
      dcins ains di-filter di-onhold-tm di-cnt-mode di-cnt-max do-act-mode do-memory do-moment-tm
      ai-filter ai-range ao-memory io-name-get io-name-set wdog-do-tm-set wdog-do-config
      boot-do-config log-start log-config log-config2 log-time-get log-time-set log-data-get
      log-data-set machine-name machine-id username passwd usrlogin-free usrwebctl-perm
      adm-username adm-passwd ip netmask gateway dns1 dns2 dns3 dns-chk-tm ipfilter1 ipfilter2
      ipfilter3 evtfilter-ip evtfilter-cmd http-port ctl-port ctl-tcp-enable frame-format
      frame-aichannels frame-data-delim frame-scramble event-mode event-di-trig event-do-trig
      event-ai-trig event-ao-trig event-aitrig-val event-detec-tm event-packets event-packets-tm
      event-alive-tm event-addr-type event-ip event-host event-dyn-dns event-port
      dio-event-trigger-get dio-event-trigger-set aio-event-trigger-get aio-event-trigger-set
      di-cnt-set di-cnt-all0-reset keep-alive-tm-get keep-alive-tm-set msg1-get msg1-set msg2-get
      msg2-set msglcd-set wdog-do-tm-get ifconfig-get ifconfig-set eventack""";

  private static List<String> quoted(String cell) {
    return Pattern.compile("`([^`]+)`")
        .matcher(cell)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void thePageMapsEveryCommandToItsNodes() throws IOException {
    String page = Files.readString(Path.of("../docs/instruments/netbox.md"));
    Model model = Bench.of(new NetboxKind()).plan().model();
    Map<String, List<String>> nodes = new HashMap<>();
    page.substring(page.indexOf("## Commands"), page.indexOf("## Assumptions"))
        .lines()
        .filter(line -> line.startsWith("| `"))
        .forEach(
            row -> {
              String[] cells = row.split("\\|", -1);
              assertThat(quoted(cells[3])).allMatch(path -> model.member(path).isPresent());
              assertThat(quoted(cells[3]).isEmpty())
                  .as(row)
                  .isEqualTo(cells[3].contains("Never sent: "));
              quoted(cells[1]).forEach(command -> nodes.put(command, quoted(cells[3])));
            });
    assertThat(nodes).containsOnlyKeys(MANUAL.split("\\s+"));
    for (Register register :
        Stream.concat(SettingsTable.ON_SERIAL.stream(), SettingsTable.ON_LAN.stream()).toList()) {
      assertThat(nodes.get(register.query().split(" ", 2)[0]))
          .containsAll(
              register.points().stream()
                  .map(point -> point.path().replaceFirst("^([AD][IO])[0-9]+", "$11"))
                  .toList());
    }
    for (Rig.Via via : Rig.Via.values()) {
      assertThat(Rig.of(via).network().sent())
          .allMatch(
              sent -> !nodes.get(sent.replaceFirst("^[0-9]+ ", "").split("\\s", 2)[0]).isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "protocol: serial | use a tcp line",
        "checksums: false | only RS-232C",
        "machine-id: two words | no space",
        "events: {prot: 1} | port",
        "events: {from: \"192.0.2.1:5\"} | with no port",
        "analog: {AI9: {range: 6V}} | no analogue channel",
        "analog: {AI1: {range: 5V}} | 6V",
        "analog: {AI1: {unit: bar}} | Add scaled",
        "analog: {AI1: {scaled: [1, 1]}} | two different numbers",
        "analog: {AI1: {volts: [1, 5], scaled: [0, 1]}} | range: 6V",
        "analog: {AO1: {raw: [0, 256], scaled: [0, 1]}} | 0 to 255",
        "analog: {AO1: {range: 6V}} | not documented"
      })
  void aMistakeNamesItsPlaceAndRemedy(String settings, String remedy) {
    assertThatThrownBy(() -> Bench.of(new NetboxKind()).line(Bench.UDP).settings(settings).plan())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test.yaml", remedy);
  }

  @Test
  void eventsBesideADeviceServerNeedTheUnitsAddress() {
    assertThatThrownBy(
            () -> Bench.of(new NetboxKind()).settings("protocol: serial\nevents: {}").plan())
        .hasMessageContaining("Add 'from'");
  }
}
