package io.instrua.history;

import io.instrua.model.Status;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads what {@link Encoder} wrote. Callers have checked the bytes against their checksum. */
final class Decoder {
  private final ByteBuffer bytes;

  Decoder(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  static Map<String, Object> details(byte[] bytes) {
    var in = new Decoder(bytes);
    Map<String, Object> details = new LinkedHashMap<>();
    while (in.hasMore()) {
      details.put(in.text(), in.element());
    }
    return Collections.unmodifiableMap(details);
  }

  boolean hasMore() {
    return bytes.hasRemaining();
  }

  Reading sample(long previousTime) {
    long time = previousTime + unsigned();
    int form = bytes.get() & 0xFF;
    Object value = value(form & ~Encoder.WITH_STATUS);
    if ((form & Encoder.WITH_STATUS) == 0) {
      return new Reading(time, Status.GOOD, value);
    }
    return Status.ofCode(unsigned() << 16)
        .map(status -> new Reading(time, status, value))
        .orElseGet(() -> Reading.bad(time, Status.BAD_DATA_LOST));
  }

  private @Nullable Object value(int form) {
    return switch (form) {
      case Encoder.NONE -> null;
      case Encoder.FALSE -> false;
      case Encoder.TRUE -> true;
      case Encoder.WHOLE -> Long.valueOf(signed());
      case Encoder.TENTHS -> Double.valueOf(signed() / 10.0);
      case Encoder.THOUSANDTHS -> Double.valueOf(signed() / 1000.0);
      case Encoder.DOUBLE -> Double.valueOf(bytes.getDouble());
      case Encoder.TEXT -> text();
      case Encoder.TIME -> Ticks.toInstant(signed());
      case Encoder.LIST -> list();
      default -> throw new IllegalStateException("Unknown form of value: " + form);
    };
  }

  private Object element() {
    return Objects.requireNonNull(value(bytes.get()));
  }

  private List<Object> list() {
    List<Object> elements = new ArrayList<>();
    for (long left = unsigned(); left > 0; left--) {
      elements.add(element());
    }
    return List.copyOf(elements);
  }

  private String text() {
    byte[] utf8 = new byte[(int) unsigned()];
    bytes.get(utf8);
    return new String(utf8, StandardCharsets.UTF_8);
  }

  private long signed() {
    long zigzag = unsigned();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  private long unsigned() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }
}
