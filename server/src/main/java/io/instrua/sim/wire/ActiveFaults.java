package io.instrua.sim.wire;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.Random;

/** The faults that are set, and their effects that are the same on streams and datagrams. */
final class ActiveFaults {
  /** Takes one piece of a reply, and how long after the piece before it is due. */
  interface Pieces {
    void send(byte[] piece, long delayNanos);
  }

  private record Setting(boolean once, long nanos) {}

  private final Map<Fault, Setting> settings = new EnumMap<>(Fault.class);
  private final long[] strikes = new long[Fault.values().length];
  private final long[] latestNanos = new long[Fault.values().length];
  private final Queue<Runnable> frozen = new ArrayDeque<>();
  private final Timeline timeline;
  private final Random random;
  private long frozenWeight;
  private long frozenUntil;

  ActiveFaults(Timeline timeline, long seed) {
    this.timeline = timeline;
    random = new Random(seed);
  }

  void set(Fault fault, boolean once, Duration time) {
    settings.put(fault, new Setting(once, time.toNanos()));
    wake();
  }

  void clear(Fault fault) {
    settings.remove(fault);
    if (fault == Fault.FREEZE) {
      frozenUntil = 0;
      wake();
    }
  }

  boolean isSet(Fault fault) {
    return settings.containsKey(fault);
  }

  boolean isHeld(Fault fault) {
    Setting setting = settings.get(fault);
    return setting != null && !setting.once();
  }

  long strikeCount(Fault fault) {
    return strikes[fault.ordinal()];
  }

  /** Whether the fault hits what is passing now. That uses up one that was set once. */
  boolean strikes(Fault fault) {
    Setting setting = settings.get(fault);
    if (setting == null) {
      return false;
    }
    if (setting.once()) {
      settings.remove(fault);
    }
    strikes[fault.ordinal()]++;
    latestNanos[fault.ordinal()] = setting.nanos();
    return true;
  }

  /** The time of a fault that has just struck. */
  long nanos(Fault fault) {
    return latestNanos[fault.ordinal()];
  }

  boolean losesRequest() {
    return isHeld(Fault.DISCONNECT) || strikes(Fault.SILENCE);
  }

  boolean losesReply() {
    return isHeld(Fault.DISCONNECT) || isHeld(Fault.SILENCE) || strikes(Fault.LOST_REPLY);
  }

  /** Does something now, or on waking. Beyond 4 MiB kept, further bytes are lost. */
  void whenAwake(int bytes, Runnable action) {
    boolean held = isHeld(Fault.FREEZE);
    if (bytes > 0 && strikes(Fault.FREEZE) && !held) {
      frozenUntil = timeline.now() + nanos(Fault.FREEZE);
      timeline.at(frozenUntil, 0, this::wake);
    }
    // On waking, a new reply must not overtake what was kept.
    if (!isFrozen() && frozen.isEmpty()) {
      action.run();
    } else if (bytes == 0 || frozenWeight < Timeline.MAX_WEIGHT) {
      frozenWeight += bytes + Timeline.WEIGHT_OF_ENTRY;
      frozen.add(action);
    }
  }

  /** Forgets what a freeze has kept, as a power cycle does. */
  void discardFrozen() {
    frozen.clear();
    frozenWeight = 0;
    frozenUntil = 0;
  }

  /** Applies the faults that change a reply's bytes or timing. */
  void distort(byte[] original, Pieces out) {
    byte[] reply = strikes(Fault.GARBAGE) ? garbage(original) : original.clone();
    if (strikes(Fault.CORRUPT)) {
      reply[random.nextInt(Math.max(1, bodyLength(reply)))] ^= (byte) (1 << random.nextInt(8));
    }
    long delay = strikes(Fault.LATE) ? nanos(Fault.LATE) : 0;
    if (reply.length > 1 && strikes(Fault.SPLIT)) {
      int cut = 1 + random.nextInt(reply.length - 1);
      out.send(Arrays.copyOf(reply, cut), delay);
      out.send(Arrays.copyOfRange(reply, cut, reply.length), nanos(Fault.SPLIT));
    } else {
      out.send(reply, delay);
    }
    if (strikes(Fault.REPEAT)) {
      out.send(reply, nanos(Fault.REPEAT));
    }
  }

  static byte[] textWithoutDelimiter(int length) {
    byte[] text = new byte[length];
    Arrays.fill(text, (byte) 'x');
    return text;
  }

  private boolean isFrozen() {
    return isHeld(Fault.FREEZE) || timeline.now() < frozenUntil;
  }

  private void wake() {
    while (!isFrozen() && !frozen.isEmpty()) {
      frozen.remove().run();
    }
    if (frozen.isEmpty()) {
      frozenWeight = 0;
    }
  }

  private byte[] garbage(byte[] reply) {
    int body = bodyLength(reply);
    int noise = 1 + random.nextInt(32);
    byte[] garbage = new byte[noise + reply.length - body];
    random.nextBytes(garbage);
    System.arraycopy(reply, body, garbage, noise, reply.length - body);
    return garbage;
  }

  /** The length without a trailing CR, LF or EOT. */
  private static int bodyLength(byte[] reply) {
    int length = reply.length;
    while (length > 0 && "\r\n\4".indexOf(reply[length - 1]) >= 0) {
      length--;
    }
    return length;
  }
}
