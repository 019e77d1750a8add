package io.instrua.instrument.netbox;

import org.jspecify.annotations.Nullable;

/** Tells new events from repeated and late ones, and counts those that never came. */
final class EventSequence {
  /** What an event is, given those before it. */
  enum Verdict {
    NEW,
    REPEATED,
    LATE
  }

  private record Mark(int id, long cpuMillis) {}

  /** Events this close together are a stream of samples. */
  private static final long STREAM_GAP_MILLIS = 50;

  private final UnitClock clock;
  private @Nullable Mark last;
  private @Nullable Mark lastRestart;
  private long lost;
  private long run;

  EventSequence(UnitClock clock) {
    this.clock = clock;
  }

  Verdict judge(EventFrame event) {
    var mark = new Mark(event.id(), event.snapshot().cpuMillis());
    // The RST events of two starts can be alike. Then a poll notices, and calls restarted().
    if (mark.equals(last) || (event.isRestart() && mark.equals(lastRestart))) {
      return Verdict.REPEATED;
    }
    if (event.isRestart()) {
      lastRestart = mark;
      last = null;
    } else if (clock.isFromBeforeRestart(mark.cpuMillis)) {
      return Verdict.LATE;
    }
    // One event with an impossible time must not make all that follow it late.
    if (last == null || (mark.cpuMillis < last.cpuMillis && clock.isAhead(last.cpuMillis))) {
      run = 0;
    } else {
      int step = Math.floorMod(mark.id - last.id, EventFrame.IDS);
      long gap = mark.cpuMillis - last.cpuMillis;
      if (gap < 0 || (gap == 0 && step > EventFrame.IDS / 2)) {
        return Verdict.LATE;
      }
      lost += Math.max(0, step - 1);
      run = gap <= STREAM_GAP_MILLIS ? run + 1 : 0;
    }
    last = mark;
    return Verdict.NEW;
  }

  /** The ids begin anew. */
  void restarted() {
    last = null;
    lastRestart = null;
  }

  long lost() {
    return lost;
  }

  /** How many events in a row have closely followed the one before. */
  long run() {
    return run;
  }
}
