package io.instrua.history;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes numbers and values in the file's format, which {@link Decoder} reads. */
final class Encoder {
  static final int NONE = 0;
  static final int FALSE = 1;
  static final int TRUE = 2;
  static final int WHOLE = 3;
  static final int TENTHS = 4;
  static final int THOUSANDTHS = 5;
  static final int DOUBLE = 6;
  static final int TEXT = 7;
  static final int TIME = 8;
  static final int LIST = 9;

  /** Added to a sample's form when its status, which is not Good, follows the value. */
  static final int WITH_STATUS = 0x80;

  private byte[] bytes;
  private int size;

  Encoder() {
    this.bytes = new byte[32];
  }

  /** Goes on after bytes written earlier. */
  Encoder(byte[] start) {
    this.bytes = start.clone();
    this.size = start.length;
  }

  static byte[] details(Map<String, Object> details) {
    var out = new Encoder();
    details.forEach(
        (name, value) -> {
          out.text(name);
          out.value(value, 0);
        });
    return out.toBytes();
  }

  int size() {
    return size;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  void sample(Reading reading, long previousTime) {
    unsigned(reading.time() - previousTime);
    boolean good = reading.status().isGood();
    value(reading.value(), good ? 0 : WITH_STATUS);
    if (!good) {
      unsigned(reading.status().code() >>> 16);
    }
  }

  private void value(@Nullable Object value, int flags) {
    if (value == null) {
      put(NONE | flags);
    } else if (value instanceof Double number) {
      real(number, flags);
    } else if (value instanceof Boolean on) {
      put((on ? TRUE : FALSE) | flags);
    } else if (value instanceof Number number) {
      signed(WHOLE | flags, number.longValue());
    } else if (value instanceof Enum<?> constant) {
      signed(WHOLE | flags, constant.ordinal());
    } else if (value instanceof Instant time) {
      signed(TIME | flags, Ticks.of(time));
    } else if (value instanceof List<?> elements) {
      put(LIST | flags);
      unsigned(elements.size());
      elements.forEach(element -> value(element, 0));
    } else {
      put(TEXT | flags);
      text(value.toString());
    }
  }

  /** Instruments report few decimals, and such a number takes two or three bytes, not eight. */
  private void real(double number, int flags) {
    if (isExactIn(10, number)) {
      signed(TENTHS | flags, Math.round(number * 10));
    } else if (isExactIn(1000, number)) {
      signed(THOUSANDTHS | flags, Math.round(number * 1000));
    } else {
      put(DOUBLE | flags);
      long bits = Double.doubleToRawLongBits(number);
      for (int shift = 56; shift >= 0; shift -= 8) {
        put((int) (bits >>> shift));
      }
    }
  }

  private static boolean isExactIn(double parts, double number) {
    return Math.abs(number) < 1e12
        && Double.compare(Math.round(number * parts) / parts, number) == 0;
  }

  private void text(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    unsigned(utf8.length);
    for (byte next : utf8) {
      put(next);
    }
  }

  private void signed(int form, long number) {
    put(form);
    unsigned((number << 1) ^ (number >> 63));
  }

  private void unsigned(long number) {
    long rest = number;
    while ((rest & ~0x7FL) != 0) {
      put((int) rest | 0x80);
      rest >>>= 7;
    }
    put((int) rest);
  }

  private void put(int next) {
    if (size == bytes.length) {
      bytes = Arrays.copyOf(bytes, size * 2 + 32);
    }
    bytes[size++] = (byte) next;
  }
}
