package io.instrua.link;

import static io.instrua.link.Requests.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Transcript;
import java.time.Duration;
import java.util.OptionalInt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Two addresses on a line whose replies do not say whose they are. */
class AnonymousRepliesTest {
  private static final Duration TIMEOUT = Duration.ofMillis(500);

  private final FakeClock clock = new FakeClock();
  private final Transcript device = new Transcript();
  private final MemoryNetwork network = MemoryNetwork.ofStream(device);
  private final Line line = new Line("bus", network.transport(Bench.TCP), Requests.CRLF, clock);
  private final Port first = line.port(OptionalInt.of(1), TIMEOUT);
  private final Port second = line.port(OptionalInt.of(2), TIMEOUT);

  @AfterEach
  void nothingIsLeftOver() {
    device.assertDone();
  }

  private void goUnanswered(Request<String> request) {
    device.expect(request.text() + "\r\n");
    assertThatThrownBy(() -> first.exchange(request)).hasMessageStartingWith("No reply");
  }

  @Test
  void replyThatIsOverdueDoesNotPassForTheNextOne() {
    goUnanswered(once("PRGM?"));
    device.expect("START\r\n", "NA:DATA NOT READY\r\n", "OK:START\r\n");
    assertThatThrownBy(() -> second.exchange(once("START"))).hasMessageStartingWith("Two replies");
  }

  @Test
  void onlyTheFirstReplyAfterLostOneWaitsForRival() throws LinkException {
    goUnanswered(once("A"));
    device.expect("B\r\n", "b\r\n").expect("C\r\n", "c\r\n");
    assertThat(second.exchange(once("B"))).isEqualTo("b");
    long answered = clock.nanos();
    assertThat(Duration.ofNanos(answered)).isEqualTo(TIMEOUT.multipliedBy(2).plusMillis(50));
    assertThat(second.exchange(once("C"))).isEqualTo("c");
    assertThat(clock.nanos()).isEqualTo(answered);
  }

  @Test
  void copyOfTheReplyBeforeGivesWayToTheTrueOne() throws LinkException {
    device.expect("A\r\n", "a\r\n").expect("B\r\n", "a\r\n", "b\r\n");
    assertThat(first.exchange(once("A"))).isEqualTo("a");
    assertThat(second.exchange(once("B"))).isEqualTo("b");
  }

  @Test
  void oneLostReplyKeepsTheConnection() throws LinkException {
    goUnanswered(once("A"));
    device.expect("B\r\n", "b\r\n");
    second.exchange(once("B"));
    assertThat(network.openings()).isEqualTo(1);
  }

  @Test
  void lostReplyWithLongRestReplacesTheConnection() throws LinkException {
    goUnanswered(once("A").allowingExtra(TIMEOUT));
    device.expect("B\r\n", "b\r\n");
    second.exchange(once("B"));
    assertThat(network.openings()).isEqualTo(2);
  }
}
