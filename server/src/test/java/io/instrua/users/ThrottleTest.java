package io.instrua.users;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Duration;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();
  private static final InetAddress THERE =
      io.netty.util.NetUtil.createInetAddressFromIpAddressString("127.0.0.2");

  private long now = -5_000_000_000L;
  private final Throttle throttle = new Throttle(() -> now);

  private long fail(String name) {
    Duration wait = throttle.turn(HERE, name).orElseThrow();
    now += wait.toNanos();
    throttle.failed(HERE, name);
    return wait.toMillis();
  }

  @Test
  void slowsOneNameAtOneAddress() {
    assertThat(Stream.generate(() -> fail("ann")).limit(9))
        .containsExactly(0L, 0L, 0L, 250L, 500L, 1000L, 2000L, 4000L, 4000L);
    assertThat(throttle.turn(HERE, "bob")).contains(Duration.ZERO);
    assertThat(throttle.turn(THERE, "ann")).contains(Duration.ZERO);
  }

  @Test
  void guessesSideBySideAreNoFaster() {
    IntStream.range(0, 9).forEach(i -> fail("ann"));
    assertThat(throttle.turn(HERE, "ann")).contains(Throttle.LONGEST);
    assertThat(throttle.turn(HERE, "ann")).isEmpty();
    now += Duration.ofMinutes(16).toNanos();
    assertThat(fail("ann") + fail("ann")).isZero();
  }

  @Test
  void slowsAnAddressThatTriesManyNamesButNotItsKnownUsers() {
    throttle.succeeded(HERE, "ann");
    IntStream.range(0, 30).forEach(i -> fail("name" + i));
    assertThat(fail("another")).isEqualTo(4000);
    assertThat(throttle.turn(HERE, "ann")).contains(Duration.ZERO);
  }
}
