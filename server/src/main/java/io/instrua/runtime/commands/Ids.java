package io.instrua.runtime.commands;

import io.instrua.link.Ticker;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.Outcome;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells one command's new request ids from repeated ones. Not thread-safe. */
final class Ids {
  /** How long after it was last written an earlier id stays refused. */
  static final Duration MEMORY = Duration.ofSeconds(60);

  /** How many earlier ids are remembered at once. */
  static final int MOST = 60_000;

  private static final long HIGHEST = 0xFFFF_FFFFL;
  private static final long BILLION = 1_000_000_000;

  private final Ticker ticker;

  /** When each was last written, oldest first. The last id is here too, until it is too old. */
  private final Map<Long, Long> seen = new LinkedHashMap<>();

  private long last;
  private boolean lost;
  private @Nullable Long firstSinceLoss;
  private long offered;

  /** Time while the server was down does not count: a client may have repeated an id all along. */
  Ids(Ticker ticker, Entry entry) {
    this.ticker = ticker;
    entry.earlierIds().forEach(this::see);
    last = entry.lastId();
    if (last != 0) {
      see(last);
    }
    lost = entry.idsLost();
    // Far from where clients count, and unlike what was offered after an earlier loss.
    offered = BILLION + Math.floorMod(ticker.now().toEpochMilli(), BILLION);
  }

  long last() {
    return last;
  }

  /**
   * Notes a write of a non-zero id.
   *
   * @return whether it is the last id again
   * @throws Refusal if it is an earlier one, or there is no room for it
   */
  boolean isRepeat(long id) throws Refusal {
    expire();
    if (id == last) {
      see(id);
      return true;
    }
    if (seen.containsKey(id)) {
      // Counting refused writes too keeps a client that writes it for ever from ever running it.
      see(id);
      throw new Refusal(
          Status.BAD_SEQUENCE_NUMBER_INVALID,
          id + " was used within the last " + MEMORY.toSeconds() + " s. Write NextId, or 0 first");
    }
    if (seen.size() >= MOST) {
      throw new Refusal(
          Status.BAD_RESOURCE_UNAVAILABLE,
          MOST + " ids were used within " + MEMORY.toSeconds() + " s. Wait, or write 0 first");
    }
    return false;
  }

  /**
   * Makes an id the last.
   *
   * @return false if it may have been used before the ids were lost
   */
  boolean take(long id) {
    boolean surelyNew = !lost || id == next();
    if (lost && surelyNew) {
      offered = id + 1;
    }
    if (lost && firstSinceLoss == null) {
      firstSinceLoss = ticker.nanos();
    }
    last = id;
    see(id);
    return surelyNew;
  }

  long next() {
    long next = lost ? offered : last % HIGHEST + 1;
    while (seen.containsKey(next)) {
      next = next % HIGHEST + 1;
    }
    return next;
  }

  /** Returns whether there was anything to forget. */
  boolean forget() {
    boolean any = last != 0 || lost;
    seen.clear();
    last = 0;
    lost = false;
    return any;
  }

  void expire() {
    long oldest = ticker.nanos() - MEMORY.toNanos();
    var times = seen.values().iterator();
    while (times.hasNext() && times.next() - oldest < 0) {
      times.remove();
    }
    // By now every client that repeats an id has shown it.
    lost &= firstSinceLoss == null || firstSinceLoss - oldest >= 0;
  }

  Entry entry(Outcome outcome) {
    return new Entry(
        last, outcome, lost, seen.keySet().stream().filter(id -> id != last).sorted().toList());
  }

  private void see(long id) {
    seen.remove(id);
    seen.put(id, ticker.nanos());
  }
}
