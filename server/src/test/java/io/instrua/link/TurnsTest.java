package io.instrua.link;

import static io.instrua.link.Requests.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Transcript;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TurnsTest {
  private final FakeClock clock = new FakeClock();
  private final Line line =
      new Line(
          "line",
          MemoryNetwork.ofStream(new Transcript().answer("A\r\n", "B\r\n").answer("?\r\n"))
              .transport(Bench.TCP),
          Requests.CRLF,
          clock);
  private final Turns turns = line.turns();
  private final List<Port> ports =
      IntStream.range(0, 8)
          .mapToObj(address -> line.port(OptionalInt.of(address), Duration.ofSeconds(1)))
          .toList();

  private void claim(int address, Urgency urgency, boolean dead) {
    turns.claim(ports.get(address), urgency, dead);
  }

  private List<Integer> order() {
    List<Integer> order = new ArrayList<>();
    turns.isGranted(ports.get(0));
    while (turns.holder() != null) {
      order.add(ports.indexOf(turns.holder()));
      turns.release(turns.holder());
    }
    return order;
  }

  @Test
  void stopThenCommandsThenPollsThenDeadAddresses() {
    claim(0, Urgency.POLL, true);
    claim(1, Urgency.POLL, false);
    claim(2, Urgency.COMMAND, false);
    claim(3, Urgency.STOP, false);
    assertThat(order()).containsExactly(3, 2, 1, 0);
  }

  @Test
  void commandsCannotStarvePoll() {
    claim(0, Urgency.POLL, false);
    IntStream.range(1, 7).forEach(address -> claim(address, Urgency.COMMAND, false));
    assertThat(order()).containsExactly(1, 2, 3, 4, 0, 5, 6);
  }

  @Test
  void deadAddressesAreHeldBackButNotTheirStop() {
    turns.holdProbesUntil(Duration.ofSeconds(1).toNanos());
    claim(0, Urgency.POLL, true);
    claim(1, Urgency.STOP, true);
    claim(2, Urgency.POLL, false);
    assertThat(order()).containsExactly(1, 2);
    clock.advance(Duration.ofSeconds(1));
    assertThat(order()).containsExactly(0);
  }

  @Test
  void deadAddressesTogetherGetOneTryInSevenTimeouts() throws LinkException {
    List<Port> dead = ports.subList(1, ports.size());
    for (Port port : dead) {
      assertThatThrownBy(() -> port.exchange(once("?"))).isInstanceOf(LinkException.class);
    }
    ports.get(0).exchange(once("A"));
    long start = clock.nanos();
    for (Port port : dead) {
      assertThatThrownBy(() -> port.exchange(once("?"))).isInstanceOf(LinkException.class);
      ports.get(0).exchange(once("A"));
      clock.advance(Duration.ofSeconds(2));
      ports.get(0).exchange(once("A"));
    }
    // Each try holds the line for two timeouts, and five more pass before the next.
    assertThat(Duration.ofNanos(clock.nanos() - start)).isEqualTo(Duration.ofSeconds(6 * 7 + 4));
  }

  @Test
  void holderThatHasNotSentGivesWayToStopAndKeepsItsPlace() {
    claim(0, Urgency.POLL, false);
    assertThat(turns.isGranted(ports.get(0))).isTrue();
    claim(1, Urgency.POLL, false);
    assertThat(turns.giveWayToStop()).isFalse();
    claim(2, Urgency.STOP, false);
    assertThat(turns.giveWayToStop()).isTrue();
    assertThat(order()).containsExactly(2, 0, 1);
  }
}
