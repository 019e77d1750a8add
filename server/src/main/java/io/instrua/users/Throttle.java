package io.instrua.users;

import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Spaces out logins after failures. It counts by address and name together, so that nobody can slow
 * down a user elsewhere, nor a colleague behind the same gateway. An address that tries many names
 * is slowed as a whole, except for those users who have logged in from there.
 */
final class Throttle {
  static final Duration LONGEST = Duration.ofSeconds(4);

  private static final int FREE_PER_NAME = 3;
  private static final int FREE_PER_ADDRESS = 20;
  private static final long FIRST_PAUSE = Duration.ofMillis(250).toNanos();
  private static final long FORGOTTEN_AFTER = Duration.ofMinutes(15).toNanos();
  private static final int MAX_TALLIES = 10_000;

  /** The name is null for an address as a whole. */
  private record Source(InetAddress address, @Nullable String name) {}

  private static final class Tally {
    int failures;
    long lastFailure;
    long lastTurn;
    boolean succeeded;
  }

  private final LongSupplier nanos;
  private final Map<Source, Tally> tallies = new LinkedHashMap<>(16, 0.75f, true);

  Throttle(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Books a turn and says how far off it is. Empty if too many are booked already. */
  synchronized Optional<Duration> turn(InetAddress address, String name) {
    long now = nanos.getAsLong();
    Tally own = tally(new Source(address, name), now);
    Tally shared = tally(new Source(address, null), now);
    long wait =
        Math.max(
            pause(own, FREE_PER_NAME, now),
            own.succeeded ? 0 : pause(shared, FREE_PER_ADDRESS, now));
    if (wait > LONGEST.toNanos()) {
      return Optional.empty();
    }
    own.lastTurn = now + wait;
    if (!own.succeeded) {
      shared.lastTurn = now + wait;
    }
    return Optional.of(Duration.ofNanos(wait));
  }

  synchronized void failed(InetAddress address, String name) {
    long now = nanos.getAsLong();
    for (Source source : List.of(new Source(address, name), new Source(address, null))) {
      Tally tally = tally(source, now);
      tally.failures++;
      tally.lastFailure = now;
    }
  }

  synchronized void succeeded(InetAddress address, String name) {
    Tally tally = tally(new Source(address, name), nanos.getAsLong());
    tally.failures = 0;
    tally.succeeded = true;
  }

  private static long pause(Tally tally, int free, long now) {
    if (tally.failures < free) {
      return 0;
    }
    long gap = Math.min(FIRST_PAUSE << Math.min(tally.failures - free, 8), LONGEST.toNanos());
    return Math.max(0, tally.lastTurn - now + gap);
  }

  private Tally tally(Source source, long now) {
    Tally tally = tallies.computeIfAbsent(source, key -> new Tally());
    if (tallies.size() > MAX_TALLIES) {
      tallies.remove(tallies.keySet().iterator().next());
    }
    if (now - tally.lastFailure > FORGOTTEN_AFTER) {
      tally.failures = 0;
    }
    return tally;
  }
}
