package io.instrua.sim.wire;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device on a serial port of a {@link SimulationHost}. It has one session until it is closed. */
public final class SerialAttachment implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SerialAttachment.class);
  private static final int MAX_UNSENT_BYTES = 1 << 20;
  private static final int READ_TIMEOUT_MILLIS = 100;
  private static final int REOPEN_MILLIS = 200;
  private static final int CLOSE_MILLIS = 1000;

  private final EventLoop loop;
  private final RealTime clock;
  private final SerialSettings settings;
  private final BlockingQueue<byte[]> unsent = new LinkedBlockingQueue<>();
  private final AtomicInteger unsentBytes = new AtomicInteger();
  private final Thread reader;
  private final Thread writer;
  private volatile @Nullable SerialPort port;
  private volatile boolean closed;

  private SerialAttachment(
      EventLoop loop, RealTime clock, StreamDevice device, SerialSettings settings)
      throws IOException {
    this.loop = loop;
    this.clock = clock;
    this.settings = settings;
    port = openPort(settings);
    StreamDevice.Session session =
        loop.submit(() -> device.connect(this::enqueue)).syncUninterruptibly().getNow();
    reader = daemon("read", () -> readUntilClosed(session));
    writer = daemon("write", this::writeUntilClosed);
  }

  static SerialAttachment open(
      EventLoop loop, RealTime clock, StreamDevice device, SerialSettings settings)
      throws IOException {
    var attachment = new SerialAttachment(loop, clock, device, settings);
    attachment.reader.start();
    attachment.writer.start();
    return attachment;
  }

  /** False once closed, and while the serial device is unplugged. */
  public boolean isOpen() {
    return port != null;
  }

  @Override
  public void close() {
    closed = true;
    writer.interrupt();
    try {
      reader.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Thread daemon(String job, Runnable work) {
    var thread = new Thread(work, "simulation-" + job + "-" + settings.path());
    thread.setDaemon(true);
    return thread;
  }

  private static SerialPort openPort(SerialSettings settings) throws IOException {
    String failure = "Cannot open serial device " + settings.path();
    try {
      // A SerialPort cannot follow a link that has moved, so each attempt makes a new one.
      SerialPort opened = SerialPort.getCommPort(settings.path());
      settings.applyTo(opened);
      opened.setComPortTimeouts(
          SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING,
          READ_TIMEOUT_MILLIS,
          0);
      if (!opened.openPort()) {
        throw new IOException(
            failure + ". Check that you may use it and that no other program has it open.");
      }
      return opened;
    } catch (SerialPortInvalidPortException e) {
      throw new IOException(failure + ". Check the name, and that it is plugged in.", e);
    } catch (LinkageError e) {
      throw new IOException(
          failure + ": the serial library did not load. Set java.io.tmpdir to a writable folder.",
          e);
    }
  }

  private void enqueue(byte[] bytes) {
    if (unsentBytes.get() + bytes.length <= MAX_UNSENT_BYTES) {
      unsentBytes.addAndGet(bytes.length);
      unsent.add(bytes.clone());
    }
  }

  private void writeUntilClosed() {
    try {
      while (!closed) {
        byte[] bytes = unsent.take();
        unsentBytes.addAndGet(-bytes.length);
        SerialPort current = port;
        if (current != null) {
          current.writeBytes(bytes, bytes.length);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void readUntilClosed(StreamDevice.Session session) {
    byte[] buffer = new byte[4096];
    while (!closed) {
      SerialPort current = port;
      if (current == null) {
        tryToReopen();
        continue;
      }
      int count = current.readBytes(buffer, buffer.length);
      if (count > 0) {
        byte[] bytes = Arrays.copyOf(buffer, count);
        deliver(() -> session.receive(bytes));
      } else if (count < 0) {
        // The only sign of an unplug: the port still claims to be open.
        LOG.warn("Serial device {} is gone; waiting for it to return", settings.path());
        closePort();
      }
    }
    deliver(session::close);
    closePort();
  }

  private void tryToReopen() {
    try {
      Thread.sleep(REOPEN_MILLIS);
      port = openPort(settings);
    } catch (IOException e) {
      LOG.debug("Still waiting: {}", e.getMessage());
    } catch (InterruptedException e) {
      closed = true;
    }
  }

  private void closePort() {
    SerialPort current = port;
    port = null;
    if (current != null) {
      current.closePort();
    }
  }

  /** Waits for the host's thread, so that input never piles up in front of it. */
  private void deliver(Runnable delivery) {
    var done =
        loop.submit(
                () -> {
                  clock.catchUp();
                  delivery.run();
                })
            .awaitUninterruptibly();
    if (!done.isSuccess()) {
      LOG.error("A simulation failed on what it received", done.cause());
    }
  }
}
