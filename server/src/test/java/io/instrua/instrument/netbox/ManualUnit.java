package io.instrua.instrument.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.sim.wire.StreamDevice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A unit that gives the manual's example replies, and knows no other command. Damaged examples have
 * their number of fields repaired.
 */
final class ManualUnit implements StreamDevice {
  final Map<String, String> replies = new HashMap<>();
  final List<String> heard = new ArrayList<>();
  private final boolean isSerial;

  private ManualUnit(boolean isSerial, String table) {
    this.isSerial = isSerial;
    table.lines().forEach(line -> replies.put(line.split(" > ", 2)[0], line.split(" > ", 2)[1]));
  }

  static ManualUnit lan() {
    return new ManualUnit(
        false,
        """
        hello > HELLO GK0580A v1.00 MyCpuName 192.168.0.200 0004b9000000 H 1234.000
        mix > MIX 10000000000000 11000000000000 78 9876 0 0 0 0 0 0 0 0 0 0 0 0 10000000 1 0 0 1023 0 0 0 60000 1 40 NULL 1234.000
        dtin > DTIN 5 99 0 0 0 0 0 0 0 0 0 0 0 0
        dio-event-trigger-get > DIO-EVENT-TRIGGER-GET 01230000000000 32100000
        aio-event-trigger-get > AIO-EVENT-TRIGGER-GET 100 20 10000000 01
        keep-alive-tm-get > KEEP-ALIVE-TM-GET 60
        msg1-get > MSG1-GET 123-abc-ABC
        msg2-get > MSG2-GET NULL
        wdog-do-tm-get > WDOG-DO-TM-GET 1 3600 123 01000000
        log-time-get > LOG-TIME-GET 1 123 1000000000 946652400 0
        log-data-get 1 > LOG-DATA-GET 946652400 99 22 0 0 0 0 0 0 1 0 0 0 0 0 0 2
        ifconfig-get > IFCONFIG-GET 192.168.0.200 255.255.255.0 192.168.0.1
        """);
  }

  static ManualUnit serial() {
    return new ManualUnit(
        true,
        """
        hello > HELLO GK0580A v1.00 0004b9000000 H 1234.000
        mix > MIX 10100000000000 01100000000000 78 1024 0 0 0 0 0 0 0 0 0 0 0 0 11100000 1 0 0 0 0 0 0 65535 1 255 1234.567 37
        dtin > DTIN 16 0 0 0 0 0 0 0 0 0 0 0 0 0 27
        docnf 1 > DOCNF 20 30 10 3
        docnf 2 > DOCNF 20 -1 -1 -1
        di-filter > DI-FILTER 10
        di-cnt-mode > DI-CNT-MODE 1
        di-cnt-max > DI-CNT-MAX 9999
        do-act-mode > DO-ACT-MODE 01200000
        do-moment-tm > DO-MOMENT-TM 60
        ai-range > AI-RANGE 01234012
        io-name-get 1 > IO-NAME-GET 1 ALARM123
        io-name-get 2 > IO-NAME-GET 2 NULL
        wdog-do-tm-set > WDOG-DO-TM-SET 1 1200 1100
        wdog-do-config > WDOG-DO-CONFIG 1 1200 11110000
        boot-do-config > BOOT-DO-CONFIG 1 60 00001111
        log-config > LOG-CONFIG 1 1 0
        log-config2 > LOG-CONFIG2 60
        log-time-get > LOG-TIME-GET 1 123 1000000000 946652400
        username > USRNAME 1
        adm-usrname > ADM-USRNAME "2"
        ip > IP 192.168.0.200
        netmask > NETMASK 255.255.255.0
        gateway > GATEWAY 192.168.0.1
        ipfilter2 > IPFILTER2 192.168.0.*
        ctl-port > CTL-PORT 20000
        evtfiler-cmd > EVTFILTER-CMD 0
        event-do-trig > EVENT-DO-TRIG 32100000
        event-host > EVENT-HOST www.domain.xx
        """);
  }

  Bench connect(String settings) {
    return Bench.of(new NetboxKind())
        .line(isSerial ? Bench.SERIAL : Bench.TCP)
        .settings(settings)
        .build(new FakeClock(), MemoryNetwork.ofStream(this))
        .connect();
  }

  @Override
  public Session connect(Wire wire) {
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        assertThat(text).matches(isSerial ? "[ -~]+\r\n" : "[0-9A-Za-z]{1,8} [ -~]+");
        String id = isSerial ? "" : text.substring(0, text.indexOf(' ') + 1);
        String command = text.substring(id.length(), text.length() - (isSerial ? 2 : 0));
        heard.add(command);
        String reply = replies.getOrDefault(command, isSerial ? "ERR 100 InvalidCommand" : null);
        if (reply != null) {
          wire.send((id + reply + (isSerial ? "\r\n" : "")).getBytes(ISO_8859_1));
        }
      }

      @Override
      public void close() {}
    };
  }
}
