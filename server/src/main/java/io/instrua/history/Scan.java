package io.instrua.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A point's samples from a time on, forwards or backwards, with its lanes merged. */
final class Scan implements Cursor<Reading> {
  private static final int MOST_CHUNKS_AT_ONCE = 32;

  /** Fetches the next chunks of a lane, in the direction of the scan. */
  interface Source {
    List<Chunk> fetch(long lane, long from, int most);
  }

  private final Source source;
  private final int direction;
  private final List<Lane> lanes = new ArrayList<>();

  /**
   * @param from a sample at this very time is the first
   */
  Scan(Source source, List<Long> laneNumbers, long from, boolean forwards) {
    this.source = source;
    this.direction = forwards ? 1 : -1;
    laneNumbers.forEach(number -> lanes.add(new Lane(number, from)));
  }

  /** The next sample, which stays the next. */
  @Nullable Reading peek() {
    Lane lane = nextLane();
    return lane == null ? null : lane.peek();
  }

  @Override
  public @Nullable Reading next() {
    Lane lane = nextLane();
    if (lane == null) {
      return null;
    }
    Reading reading = lane.peek();
    lane.head = null;
    return reading;
  }

  /** Of two samples with one time, that of the newer lane counts as later. */
  private @Nullable Lane nextLane() {
    Lane best = null;
    long bestTime = 0;
    for (int i = lanes.size() - 1; i >= 0; i--) {
      Lane lane = lanes.get(i);
      Reading head = lane.peek();
      if (head == null) {
        lanes.remove(i);
      } else if (best == null
          || (direction > 0 ? head.time() <= bestTime : head.time() > bestTime)) {
        best = lane;
        bestTime = head.time();
      }
    }
    return best;
  }

  private final class Lane {
    private final long number;
    private final Deque<Chunk> chunks = new ArrayDeque<>();
    private List<Reading> readings = List.of();
    private int taken;
    private int chunksAtOnce = 1;
    private long from;
    private @Nullable Reading head;

    Lane(long number, long from) {
      this.number = number;
      this.from = from;
    }

    @Nullable Reading peek() {
      while (head == null && (taken < readings.size() || decodeNextChunk())) {
        Reading reading = readings.get(direction > 0 ? taken : readings.size() - 1 - taken);
        taken++;
        if ((reading.time() - from) * direction >= 0) {
          head = reading;
          from = reading.time() + direction;
        }
      }
      return head;
    }

    private boolean decodeNextChunk() {
      if (chunks.isEmpty()) {
        chunks.addAll(source.fetch(number, from, chunksAtOnce));
        chunksAtOnce = Math.min(chunksAtOnce * 2, MOST_CHUNKS_AT_ONCE);
      }
      Chunk chunk = chunks.poll();
      readings = chunk == null ? List.of() : chunk.readings();
      taken = 0;
      return chunk != null;
    }
  }
}
