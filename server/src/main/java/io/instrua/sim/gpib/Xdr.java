package io.instrua.sim.gpib;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The parts of XDR that VXI-11 uses: 32-bit integers and padded byte strings. */
final class Xdr {
  private Xdr() {}

  static byte[] integers(int... values) {
    ByteBuffer buffer = ByteBuffer.allocate(4 * values.length);
    buffer.asIntBuffer().put(values);
    return buffer.array();
  }

  static byte[] opaque(byte[] bytes) {
    return ByteBuffer.allocate(4 + padded(bytes.length)).putInt(bytes.length).put(bytes).array();
  }

  static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  /**
   * @throws BufferUnderflowException if the string or its padding is cut short
   */
  static byte[] readOpaque(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[padded(length)];
    in.get(bytes);
    return Arrays.copyOf(bytes, length);
  }

  private static int padded(int length) {
    return (length + 3) / 4 * 4;
  }
}
