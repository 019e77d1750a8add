package io.instrua.probe;

import io.instrua.link.Endpoint;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One end of a serial line, bit by bit, so that wrong settings garble bytes as they really do. */
record Uart(int baud, String framing) {
  static Uart of(Endpoint endpoint) {
    return endpoint instanceof Endpoint.Serial serial
        ? new Uart(serial.baud(), serial.framing())
        : new Uart(9600, "8N1");
  }

  /** What this end makes of the other's bytes. One that checks drops those with a wrong parity. */
  byte[] receive(Uart sender, byte[] bytes, boolean checksParity) {
    if (equals(sender)) {
      return bytes;
    }
    List<Boolean> wave = sender.wave(bytes);
    double bit = (double) sender.baud / baud;
    var received = new ByteArrayOutputStream();
    for (int edge = 0; edge < wave.size(); edge++) {
      if (!level(wave, edge - 1) || wave.get(edge) || level(wave, edge + bit / 2)) {
        continue;
      }
      int value = 0;
      for (int i = 0; i < dataBits(); i++) {
        value |= level(wave, edge + (i + 1.5) * bit) ? 1 << i : 0;
      }
      if (!checksParity
          || !hasParity()
          || level(wave, edge + (dataBits() + 1.5) * bit) == parity(value)) {
        received.write(value);
      }
      edge += (int) ((dataBits() + (hasParity() ? 2.5 : 1.5)) * bit);
    }
    return received.toByteArray();
  }

  private List<Boolean> wave(byte[] bytes) {
    List<Boolean> levels = new ArrayList<>();
    for (byte value : bytes) {
      levels.add(false);
      for (int i = 0; i < dataBits(); i++) {
        levels.add((value >> i & 1) != 0);
      }
      if (hasParity()) {
        levels.add(parity(value));
      }
      levels.addAll(Collections.nCopies(framing.charAt(2) - '0', true));
    }
    return levels;
  }

  private static boolean level(List<Boolean> wave, double time) {
    return time < 0 || time >= wave.size() || wave.get((int) time);
  }

  private int dataBits() {
    return framing.charAt(0) - '0';
  }

  private boolean hasParity() {
    return framing.charAt(1) != 'N';
  }

  private boolean parity(int value) {
    return Integer.bitCount(value & ((1 << dataBits()) - 1)) % 2
        == (framing.charAt(1) == 'E' ? 1 : 0);
  }
}
