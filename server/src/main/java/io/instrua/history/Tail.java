package io.instrua.history;

import java.util.List;

/**
 * A point's newest chunk, which still grows. A point's chunks stand in lanes: time rises within a
 * lane, and a new one begins when the system clock is set back.
 */
final class Tail {
  static final long NO_OVERLAP = Long.MAX_VALUE;

  /** Four such rows fill a page of the file. */
  private static final int FULL_BYTES = 960;

  final long point;
  long lane;

  /** The nearest end of an older lane that still lies ahead, or {@link #NO_OVERLAP}. */
  long overlap = NO_OVERLAP;

  boolean isSaved;

  private Encoder data;
  private long first;
  private Reading latest;

  Tail(long point, Chunk chunk) {
    List<Reading> readings = chunk.readings();
    this.point = point;
    // Encoded anew, so that damaged bytes do not get a fresh checksum.
    this.data = Chunk.of(readings).continued();
    this.first = readings.get(0).time();
    this.latest = readings.get(readings.size() - 1);
  }

  Reading latest() {
    return latest;
  }

  long first() {
    return first;
  }

  boolean isFull() {
    return data.size() >= FULL_BYTES;
  }

  Chunk chunk() {
    return Chunk.of(first, latest.time(), data.toBytes());
  }

  void add(Reading reading) {
    data.sample(reading, latest.time());
    latest = reading;
    isSaved = false;
  }

  void startAnew(Reading reading) {
    data = new Encoder();
    first = reading.time();
    latest = reading;
    add(reading);
  }

  void forgetBefore(long time) {
    Chunk rest = chunk().inForceFrom(time);
    if (rest.first() != first) {
      data = rest.continued();
      first = rest.first();
      isSaved = false;
    }
  }
}
