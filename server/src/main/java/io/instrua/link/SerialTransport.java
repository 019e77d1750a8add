package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A serial port, with one thread that reads it while it is open. That thread also closes it: closed
 * under a read, its file descriptor could go to the next opening, and lose that a reply.
 */
final class SerialTransport implements Transport {
  private static final int READ_MILLIS = 100;
  private static final int WRITE_MILLIS = 2000;

  /** The latest reader of each device, which may still be about to close it. */
  private static final Map<String, Thread> READERS = new ConcurrentHashMap<>();

  private final Endpoint.Serial settings;
  private final AtomicReference<@Nullable SerialPort> open = new AtomicReference<>();

  SerialTransport(Endpoint.Serial settings) {
    this.settings = settings;
  }

  @Override
  public void open(Receiver receiver) throws IOException {
    awaitEarlierReader();
    SerialPort port = find();
    String framing = settings.framing();
    port.setComPortParameters(
        settings.baud(),
        framing.charAt(0) - '0',
        framing.charAt(2) == '2' ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT,
        switch (framing.charAt(1)) {
          case 'E' -> SerialPort.EVEN_PARITY;
          case 'O' -> SerialPort.ODD_PARITY;
          default -> SerialPort.NO_PARITY;
        });
    port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING,
        READ_MILLIS,
        WRITE_MILLIS);
    if (!port.openPort(0)) {
      throw new IOException("Cannot open " + settings.device() + ": " + explain(port));
    }
    // What waited in the buffers is of unknown age, and must not be stamped as new.
    port.flushIOBuffers();
    var reader = new Thread(() -> read(port, receiver), "serial " + settings.device());
    reader.setDaemon(true);
    open.set(port);
    READERS.put(settings.device(), reader);
    reader.start();
  }

  private void awaitEarlierReader() {
    Thread earlier = READERS.get(settings.device());
    try {
      if (earlier != null) {
        earlier.join(10L * READ_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Looks the device up anew each time: an old SerialPort cannot follow a link that moved. */
  private SerialPort find() throws IOException {
    String device = settings.device();
    String absent = "There is no serial port " + device + ". Check its name and its plug.";
    // The library would fall back on a device of the same name in /dev, which is another one.
    if (device.startsWith("/") && !Files.exists(Path.of(device))) {
      throw new IOException(absent);
    }
    try {
      return SerialPort.getCommPort(device);
    } catch (SerialPortInvalidPortException e) {
      throw new IOException(absent, e);
    } catch (LinkageError e) {
      throw withoutLibrary(e);
    }
  }

  static IOException withoutLibrary(LinkageError e) {
    return new IOException(
        "Serial ports cannot be used, because their native library does not load. Start Java"
            + " with -DjSerialComm.tmpdir=FOLDER, naming a writable folder where programs may run.",
        e);
  }

  private static String explain(SerialPort port) {
    int code = port.getLastErrorCode();
    boolean windows = System.getProperty("os.name").startsWith("Windows");
    if (windows ? code == 5 : code == 11 || code == 16) {
      return "it is busy. Close the program that uses it.";
    }
    if (!windows && code == 13) {
      return "permission denied. Add this user to the port's group, usually dialout.";
    }
    return "error " + code + ". Check that it is a serial port and takes these settings.";
  }

  private void read(SerialPort port, Receiver receiver) {
    byte[] buffer = new byte[4096];
    while (port.equals(open.get())) {
      int count = port.readBytes(buffer, buffer.length);
      if (count < 0) {
        // An unplugged port still claims to be open, and fails every read at once.
        if (open.compareAndSet(port, null)) {
          receiver.lost("The serial port " + settings.device() + " is gone. Check its plug.");
        }
      } else if (count > 0) {
        receiver.received(Arrays.copyOf(buffer, count));
      }
    }
    port.closePort();
  }

  @Override
  public void write(Outgoing message) throws IOException {
    SerialPort port = open.get();
    byte[] bytes = message.wire().getBytes(ISO_8859_1);
    if (port == null || port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException("The serial port " + settings.device() + " takes no more data");
    }
  }

  @Override
  public void close() {
    SerialPort port = open.getAndSet(null);
    if (port != null) {
      port.flushIOBuffers();
    }
  }
}
