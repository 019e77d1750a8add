package io.instrua.probe;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.Configuration;
import io.instrua.instrument.interlock.InterlockKind;
import io.instrua.link.Endpoint;
import io.instrua.link.Transport;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Plan;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.Delimiter;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.netbox.NetboxOptions;
import io.instrua.sim.netbox.NetboxSimulation;
import io.instrua.sim.uio.UioOptions;
import io.instrua.sim.uio.UioSimulation;
import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SearchTest {
  private static final ChamberOptions CHAMBER = ChamberOptions.defaults();

  @ParameterizedTest
  @CsvSource({
    "9600, 8N1, CRLF, STANDARD, delimiter: CRLF",
    "9600, 8N1, CR, STANDARD, delimiter: CR",
    "9600, 8N1, LF, STANDARD, delimiter: LF",
    "19200, 8N1, CRLF, OLD_WITH_ECHO, delimiter: CRLF;protocol: old",
    "9600, 8N1, CRLF, OLD_WITHOUT_ECHO, delimiter: CRLF;protocol: old;echo-back: false",
    "9600, 7E1, LF, STANDARD, delimiter: LF",
    "4800, 8O1, CRLF, STANDARD, delimiter: CRLF",
    "19200, 7O1, CRLF, STANDARD, delimiter: CRLF"
  })
  void findsHowAChamberIsSetAndKeepsItsPauses(
      int baud,
      String framing,
      Delimiter delimiter,
      ChamberOptions.Protocol protocol,
      String keys) {
    var line = EspecSimulation.rs232(CHAMBER.withDelimiter(delimiter).withProtocol(protocol));
    Search.Found found = new Cable(line, line, new Uart(baud, framing)).find(Cable.SERIAL);
    assertThat(found.line()).isEqualTo(new Endpoint.Serial("/dev/ttyTest", baud, framing));
    assertThat(found.instruments())
        .singleElement()
        .extracting(Finding::keys)
        .isEqualTo(List.of(keys.split(";")));
    assertThat(line.pauseViolations()).isZero();
    assertThat(plans(found)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 16, STANDARD", "2, 7, 12, STANDARD", "1, 2, 9, OLD_WITHOUT_ECHO"})
  void findsEveryChamberOnABusThatEchoes(int a, int b, int c, ChamberOptions.Protocol protocol) {
    var bus = EspecSimulation.bus(CHAMBER.withProtocol(protocol), a, b, c);
    var faults = new FaultySimulation(bus, 1);
    faults.hold(Fault.ECHO);
    Search.Found found =
        new Cable(faults, faults.serial(bus, 9600), Cable.USUAL).find(Cable.SERIAL);
    assertThat(plans(found))
        .extracting(plan -> plan.blueprint().address().getAsInt())
        .containsExactly(a, b, c);
    assertThat(bus.pauseViolations()).isZero();
  }

  @Test
  void doesNotCompleteASettingThatAnotherHostLeftHalfSent() throws IOException {
    var line = EspecSimulation.rs232(CHAMBER);
    var cable = new Cable(line, line, Cable.USUAL);
    cable
        .transport(Bench.SERIAL)
        .write(new Transport.Outgoing("TEMP,S8", OptionalInt.empty(), Duration.ZERO));
    assertThat(cable.find(Cable.SERIAL).type()).isEqualTo("espec");
    assertThat(line.chamber().carriedOut()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"9600, 8N1", "2400, 7E1", "38400, 8N1", "1200, 8O1"})
  void findsANetboxThatStreams(int baud, String framing) {
    var box = new NetboxSimulation(NetboxOptions.defaults());
    box.startSerialStream("dins");
    Search.Found found = new Cable(box, box.serial(), new Uart(baud, framing)).find(Cable.SERIAL);
    assertThat(found.type()).isEqualTo("netbox");
    assertThat(found.line()).isEqualTo(new Endpoint.Serial("/dev/ttyTest", baud, framing));
  }

  @ParameterizedTest
  @CsvSource({"9600, 8N1", "4800, 7E1"})
  void findsALivelyRepeater(int baud, String framing) {
    var unit = new InterlockSimulation(InterlockOptions.defaults().withLively(3));
    Search.Found found = new Cable(unit, unit, new Uart(baud, framing)).find(Cable.SERIAL);
    assertThat(found.type()).isEqualTo("tsuji-interlock");
    assertThat(found.line()).isEqualTo(new Endpoint.Serial("/dev/ttyTest", baud, framing));
  }

  @ParameterizedTest
  @EnumSource(UioOptions.Delimiter.class)
  void findsAUioWithOneQueryAndLeavesItsEventsAlone(UioOptions.Delimiter delimiter) {
    var unit = new UioSimulation(UioOptions.defaults().withDelimiter(delimiter));
    int events = unit.standardEvents();
    var cable = new Cable(unit, unit, Cable.USUAL);
    assertThat(cable.find(Cable.TCP).instruments().get(0).keys())
        .containsExactly("delimiter: " + delimiter);
    assertThat(cable.sent).hasSize(1);
    assertThat(unit.standardEvents()).isEqualTo(events);
  }

  @Test
  void tellsADeviceServerFromANetboxOwnPort() {
    var box = new NetboxSimulation(NetboxOptions.defaults());
    assertThat(Proposal.of(new Cable(box, box.serial(), Cable.USUAL).find(Cable.TCP)))
        .contains("protocol: serial");
    assertThat(Proposal.of(new Cable(box, box.tcp(), Cable.USUAL).find(Cable.TCP)))
        .doesNotContain("protocol");
  }

  @Test
  void triesOnlyTheKnownPortsOfTheOneHost() {
    Cable cable = Cable.answering(message -> "");
    cable.run(
        new Search(
            Cable.KINDS, new Place.Host("127.0.0.1", OptionalInt.empty(), true, true), true));
    assertThat(cable.sent.stream().map(message -> message.endpoint().toString()).distinct())
        .containsExactly("tcp 127.0.0.1:57732", "udp 127.0.0.1:20000", "tcp 127.0.0.1:20000");
  }

  @Test
  void saysWhatItSaw() {
    assertThat(seen(Cable.answering(message -> "")))
        .contains("Silence on serial /dev/ttyTest", "--thorough");
    assertThat(seen(Cable.answering(message -> message))).contains("Echo");
    assertThat(seen(Cable.answering(message -> "MACHINE-ID hunter2\r\n")))
        .contains("Readable text", "'MACHINE-ID (hidden)' on serial /dev/ttyTest 9600 8N1")
        .doesNotContain("hunter2", "Silence");
    var unit = new InterlockSimulation(InterlockOptions.defaults().withLively(3));
    assertThat(seen(new Cable(unit, unit, new Uart(14_400, "8N1"))))
        .contains("another baud rate")
        .doesNotContain("Silence");
  }

  @Test
  void endsThoughTheOtherSideNeverDoes() {
    var unit = new InterlockSimulation(InterlockOptions.defaults());
    var faults = new FaultySimulation(unit, 1);
    faults.hold(Fault.ENDLESS);
    var cable = new Cable(faults, faults.stream(unit), Cable.USUAL);
    var search = new Search(List.of(new InterlockKind()), Cable.TCP, false);
    assertThat(cable.run(search)).isEmpty();
    assertThat(String.join("", search.explain())).contains("Readable text").hasSizeLessThan(400);
  }

  @Test
  void keepsAnyNameOfADeviceAsText() {
    var line = new Endpoint.Serial("\\\\.\\COM12 \"a\": #b", 9600, "7E1");
    var found =
        new Search.Found("espec", line, List.of(new Finding("Chamber1", "x\ny: z", List.of())));
    assertThat(plans(found).get(0).line()).isEqualTo(line);
  }

  private static String seen(Cable cable) {
    var search = new Search(Cable.KINDS, Cable.SERIAL, false);
    assertThat(cable.run(search)).isEmpty();
    return String.join("\n", search.explain());
  }

  private static List<Plan> plans(Search.Found found) {
    return Configuration.parse(Path.of("found.yaml"), Proposal.of(found)).instruments();
  }
}
