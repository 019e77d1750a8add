package io.instrua.link;

import static io.instrua.link.Requests.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Transcript;
import io.instrua.sim.gpib.PrologixAdapter;
import io.instrua.sim.wire.StreamDevice;
import java.time.Duration;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class PrologixTransportTest {
  private static final String SET_UP =
      "++mode 1\n++auto 0\n++eoi 1\n++eos 3\n++eot_enable 0\n++read_tmo_ms 2987\n++read_tmo_ms\n";

  private final FakeClock clock = new FakeClock();
  private final NumberedBus bus = new NumberedBus();
  private final PrologixAdapter adapter = new PrologixAdapter(bus);

  private Line lineTo(StreamDevice device) {
    clock.drive(adapter::advance);
    Transport wire = MemoryNetwork.ofStream(device).transport(Bench.TCP);
    return new Line("bus", new PrologixTransport(wire, "adapter", clock), Requests.CRLF, clock);
  }

  private static Port port(Line line, int address) {
    return line.port(OptionalInt.of(address), Duration.ofSeconds(1));
  }

  @Test
  void sendsWhatTheAdaptersManualAsks() throws LinkException {
    var device =
        new Transcript()
            .expect("++ver\n++ver\n", "Prologix GPIB-USB Controller version 6.107\r\n")
            .expect("++savecfg 0\n" + SET_UP, "an old reply\r\n", "2987\r\n")
            .expect(
                "++savecfg 0\n++addr 5\n++read_tmo_ms 1000\n++clr\n"
                    + "TEMP,S\u001b+5\u001b\r\u001b\n\n++read eoi\n",
                "OK:TEMP,S+5\r\n")
            .expect("MODE?\u001b\r\u001b\n\n++read eoi\n", "OFF\r\n");
    Port port = port(lineTo(device), 5);
    assertThat(port.exchange(once("TEMP,S+5"))).isEqualTo("OK:TEMP,S+5");
    assertThat(port.exchange(once("MODE?"))).isEqualTo("OFF");
    device.assertDone();
  }

  @Test
  void ar488NeverHearsTheCommandThatMakesItSave() throws LinkException {
    var device =
        new Transcript()
            .expect("++ver\n++ver\n", "AR488 GPIB controller\r\n")
            .expect(SET_UP, "2987\r\n")
            .expect(
                "++addr 5\n++read_tmo_ms 1000\n++clr\nA\u001b\r\u001b\n\n++read eoi\n", "B\r\n");
    assertThat(port(lineTo(device), 5).exchange(once("A"))).isEqualTo("B");
  }

  @Test
  void nothingIsSavedNotEvenAfterTheAdapterRestarts() throws LinkException {
    Line line = lineTo(adapter);
    Port[] ports = {port(line, 1), port(line, 2)};
    for (int i = 0; i < 100; i++) {
      if (i == 50) {
        adapter.powerCycle();
      }
      ports[i % 2].tryExchange(once("A"));
    }
    assertThat(ports[0].exchange(once("B"))).isEqualTo("1:B");
    assertThat(adapter.eepromWrites()).isZero();
  }

  @Test
  void waitsLongerThanOneReadCan() throws LinkException {
    bus.delay = Duration.ofSeconds(7);
    Port port = port(lineTo(adapter), 1);
    assertThat(port.exchange(once("A").allowingExtra(Duration.ofSeconds(9)))).isEqualTo("1:A");
    assertThat(bus.heard).hasSize(1);
  }

  @Test
  void lostGreetingIsAskedForAgain() throws LinkException {
    var device =
        new Transcript()
            .expect("++ver\n++ver\n")
            .expect("++ver\n", "AR488 GPIB controller\r\n")
            .expect(SET_UP, "2987\r\n");
    lineTo(device).open();
    device.assertDone();
    assertThat(Duration.ofNanos(clock.nanos())).isLessThan(Duration.ofSeconds(1));
  }

  @Test
  void somethingElseOnThePortIsNamed() {
    Port port = port(lineTo(new Transcript().expect("++ver\n++ver\n").answer("++ver\n")), 1);
    assertThatThrownBy(() -> port.exchange(once("A"))).hasMessageContaining("Prologix-style");
  }
}
