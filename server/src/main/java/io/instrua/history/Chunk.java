package io.instrua.history;

import io.instrua.model.Status;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;

/** Consecutive samples of one point, as one row holds them. Their times rise strictly. */
final class Chunk {
  /** The columns that {@link #read} and {@link #and} expect, in their order. */
  static final String COLUMNS = "first, last, crc, data";

  private final long first;
  private final long last;
  private final int crc;
  private final byte[] data;

  private Chunk(long first, long last, int crc, byte[] data) {
    this.first = first;
    this.last = last;
    this.crc = crc;
    this.data = data;
  }

  static Chunk of(long first, long last, byte[] data) {
    return new Chunk(first, last, checksum(data), data);
  }

  static Chunk of(List<Reading> readings) {
    var out = new Encoder();
    long time = readings.get(0).time();
    for (Reading reading : readings) {
      out.sample(reading, time);
      time = reading.time();
    }
    return of(readings.get(0).time(), time, out.toBytes());
  }

  /** From the first four columns of a row. */
  static Chunk read(ResultSet row) throws SQLException {
    return new Chunk(row.getLong(1), row.getLong(2), row.getInt(3), blob(row, 4));
  }

  static byte[] blob(ResultSet row, int column) throws SQLException {
    return Objects.requireNonNullElse(row.getBytes(column), new byte[0]);
  }

  static int checksum(byte[] data) {
    var sum = new CRC32C();
    sum.update(data);
    return (int) sum.getValue();
  }

  /** The values of its columns, followed by others, as a statement's parameters. */
  Object[] and(long... others) {
    Object[] values = Arrays.copyOf(new Object[] {first, last, crc, data}, 4 + others.length);
    for (int i = 0; i < others.length; i++) {
      values[4 + i] = others[i];
    }
    return values;
  }

  long first() {
    return first;
  }

  long last() {
    return last;
  }

  Encoder continued() {
    return new Encoder(data);
  }

  /** At least one. SQLite does not notice a changed byte in a value, so here it becomes a hole. */
  List<Reading> readings() {
    List<Reading> readings = new ArrayList<>(data.length / 5 + 1);
    long time = first;
    if (crc == checksum(data)) {
      for (var in = new Decoder(data); in.hasMore(); ) {
        Reading reading = in.sample(time);
        readings.add(reading);
        time = reading.time();
      }
    }
    if (!readings.isEmpty() && time == last) {
      return readings;
    }
    Reading lost = Reading.bad(last, Status.BAD_DATA_LOST);
    return first < last ? List.of(lost.at(first), lost) : List.of(lost);
  }

  /** Without the samples that were already replaced at this time. */
  Chunk inForceFrom(long time) {
    List<Reading> readings = readings();
    int keep = 0;
    while (keep + 1 < readings.size() && readings.get(keep + 1).time() <= time) {
      keep++;
    }
    return of(readings.subList(keep, readings.size()));
  }
}
