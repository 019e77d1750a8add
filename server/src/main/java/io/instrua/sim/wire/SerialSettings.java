package io.instrua.sim.wire;

import com.fazecast.jSerialComm.SerialPort;

/**
 * A serial device and how to open it.
 *
 * @param path such as {@code /dev/ttyUSB0} or {@code COM3}
 * @param framing data bits, parity and stop bits, such as {@code 8N1} or {@code 7E2}
 */
public record SerialSettings(String path, int baud, String framing) {
  public SerialSettings {
    if (baud <= 0) {
      throw new IllegalArgumentException(baud + " is not a baud rate. Write one such as 9600.");
    }
    if (!framing.matches("[78][NEO][12]")) {
      throw new IllegalArgumentException(
          "'" + framing + "' is not a framing. Write one such as 8N1 or 7E2.");
    }
  }

  /** At 9600 baud, 8N1. */
  public SerialSettings(String path) {
    this(path, 9600, "8N1");
  }

  void applyTo(SerialPort port) {
    int parity =
        switch (framing.charAt(1)) {
          case 'E' -> SerialPort.EVEN_PARITY;
          case 'O' -> SerialPort.ODD_PARITY;
          default -> SerialPort.NO_PARITY;
        };
    int stopBits = framing.endsWith("2") ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT;
    port.setComPortParameters(baud, framing.charAt(0) - '0', stopBits, parity);
  }
}
