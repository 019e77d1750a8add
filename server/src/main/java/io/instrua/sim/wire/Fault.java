package io.instrua.sim.wire;

import java.time.Duration;
import java.util.Locale;

/**
 * What can go wrong between a host and an instrument. A request is one datagram or one chunk of
 * received bytes. A reply is anything that the device sends in one piece, asked for or not.
 */
public enum Fault {
  /** Requests are lost. While this is held, so is all that the device sends. */
  SILENCE("requests are lost and nothing is sent", 0),
  LOST_REPLY("requests are carried out but replies are lost", 0),
  /** Once, it lasts for its time (default 5 s) from the next request or reply. */
  FREEZE("requests are kept, and served on waking (once: after TIME)", 5000),
  /** Its time (default 3 s) is the delay. On a stream, later replies wait behind a late one. */
  LATE("replies come TIME late", 3000),
  /** The reply becomes 1 to 32 random bytes, followed by its own delimiter. */
  GARBAGE("random bytes come in place of replies", 0),
  /** One bit flips, outside the delimiter. A digit may become another digit. */
  CORRUPT("one bit of each reply is flipped", 0),
  /** Its time (default 50 ms) is the gap. A datagram becomes two. */
  SPLIT("replies come in two pieces, TIME apart", 50),
  /** Its time (default 1 ms) is the gap. */
  REPEAT("replies come twice, TIME apart", 1),
  /**
   * From the next reply on, about 100 kB/s of text with no delimiter replace all replies; once, for
   * its time (default 1 s). A datagram is replaced by one of 8 KiB.
   */
  ENDLESS("a line without end comes in place of replies (once: for TIME)", 1000),
  ECHO("requests come back before their replies", 0),
  /**
   * Connections drop at once. While this is held, new ones drop too, and nothing passes on a serial
   * line or over UDP.
   */
  DISCONNECT("connections are dropped", 0);

  private final String effect;
  private final int defaultMillis;

  Fault(String effect, int defaultMillis) {
    this.effect = effect;
    this.defaultMillis = defaultMillis;
  }

  /** Its name in a control line, such as {@code lost-reply}. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String effect() {
    return effect;
  }

  boolean takesTime() {
    return defaultMillis > 0;
  }

  Duration defaultTime() {
    return Duration.ofMillis(defaultMillis);
  }
}
