package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The unit's own output watchdog. Polling feeds it, so it trips when the server or the link dies.
 * Use it on the instrument's thread.
 */
final class Watchdog {
  /** What it does when its time is up. */
  enum Mode {
    OFF,
    ONCE,
    REPEATING
  }

  /**
   * @param pattern what a trip does to DO1 to DO8: 0 off, 1 on, 2 nothing
   */
  record State(Mode mode, int seconds, int secondsLeft, String pattern) {}

  static final int MAX_SECONDS = 32_400;
  static final Codec<Mode> MODE = Codec.choice("NetboxWatchdogMode", Mode.class);

  private final Conversation unit;
  private final long shortestRunning;

  Watchdog(Conversation unit, Duration pollPeriod) {
    this.unit = unit;
    this.shortestRunning = shortestSeconds(pollPeriod, unit.timeout());
  }

  /** The shortest time that cannot pass between polls. */
  static long shortestSeconds(Duration pollPeriod, Duration timeout) {
    // Nothing feeds it while we wait for a reply that does not come.
    Duration gap = pollPeriod.plus(timeout.compareTo(pollPeriod) > 0 ? timeout : pollPeriod);
    // The unit counts whole seconds, so the first of them may be over at once.
    return 2 + gap.toSeconds();
  }

  State read() throws LinkException, Refusal {
    if (!unit.isSerial()) {
      return unit.ask("wdog-do-tm-get", words -> state(words, null));
    }
    String pattern =
        unit.ask(
            "wdog-do-config",
            words -> {
              words.take(2);
              return words.digits(Snapshot.OUTPUTS, '2');
            });
    // Without arguments this command only reads.
    return unit.ask("wdog-do-tm-set", words -> state(words, pattern));
  }

  /** Holds until the unit restarts. Refuses a time so short that it could pass between polls. */
  void set(Mode mode, int seconds) throws LinkException, Refusal {
    long shortest = mode == Mode.OFF ? 1 : shortestRunning;
    if (seconds < shortest || seconds > MAX_SECONDS) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "With this poll period and timeout the watchdog's time must be "
              + shortest
              + " to "
              + MAX_SECONDS
              + " s");
    }
    unit.set("wdog-do-tm-set " + MODE.encode(mode) + " " + seconds);
  }

  private static State state(Words words, @Nullable String pattern) {
    return new State(
        MODE.decoder().apply(words.next()),
        words.integer(0, MAX_SECONDS),
        words.integer(0, MAX_SECONDS),
        pattern == null ? words.digits(Snapshot.OUTPUTS, '2') : pattern);
  }
}
