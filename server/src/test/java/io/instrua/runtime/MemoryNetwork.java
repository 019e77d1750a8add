package io.instrua.runtime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.link.Endpoint;
import io.instrua.link.Network;
import io.instrua.link.Transport;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.StreamDevice;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;

/** A network with no sockets, and one device on it: a simulator or a transcript. */
public final class MemoryNetwork implements Network {
  /** Where a datagram device is, as its driver should be configured. */
  public static final InetSocketAddress DEVICE = new InetSocketAddress("127.0.0.1", 20000);

  private static final InetSocketAddress HOST = new InetSocketAddress("127.0.0.1", 50000);

  private record Listening(InetSocketAddress local, DatagramListener listener) {}

  private final List<Listening> listening = new ArrayList<>();
  private final List<String> sent = new ArrayList<>();
  private StreamDevice stream;
  private DatagramDevice datagrams;
  private StreamDevice.Session session;
  private Transport.Receiver receiver;
  private boolean unplugged;
  private int openings;

  public static MemoryNetwork ofStream(StreamDevice device) {
    var network = new MemoryNetwork();
    network.stream = device;
    return network;
  }

  public static MemoryNetwork ofDatagrams(DatagramDevice device) {
    var network = new MemoryNetwork();
    network.datagrams = device;
    device.attach((payload, recipient) -> network.deliver(payload, DEVICE, recipient));
    return network;
  }

  /** Everything written on the line so far, one entry a write, with its terminator. */
  public List<String> sent() {
    return sent;
  }

  public int openings() {
    return openings;
  }

  /** Breaks the connection, and refuses new ones until {@link #plugIn}. */
  public void unplug() {
    unplugged = true;
    if (receiver != null) {
      receiver.lost("The cable is out");
    }
    hangUp();
  }

  public void plugIn() {
    unplugged = false;
  }

  /** Delivers a datagram to the line, or to whoever listens on the recipient's port. */
  public void deliver(byte[] payload, InetSocketAddress sender, InetSocketAddress recipient) {
    if (recipient.equals(HOST) && receiver != null) {
      receiver.received(payload);
    }
    for (Listening each : List.copyOf(listening)) {
      if (!unplugged && each.local.getPort() == recipient.getPort()) {
        each.listener.received(payload, sender);
      }
    }
  }

  @Override
  public Transport transport(Endpoint endpoint) {
    return new Transport() {
      @Override
      public void open(Receiver opened) throws IOException {
        if (unplugged) {
          throw new IOException("The cable is out");
        }
        openings++;
        receiver = opened;
        session = stream == null ? null : stream.connect(opened::received);
      }

      @Override
      public void write(Outgoing message) {
        sent.add(message.wire());
        byte[] bytes = message.wire().getBytes(ISO_8859_1);
        if (session != null) {
          session.receive(bytes);
        } else {
          datagrams.receive(bytes, HOST);
        }
      }

      @Override
      public void close() {
        hangUp();
      }
    };
  }

  @Override
  public DatagramPort listen(InetSocketAddress local, DatagramListener listener) {
    var entry = new Listening(local, listener);
    listening.add(entry);
    return new DatagramPort() {
      @Override
      public InetSocketAddress localAddress() {
        return local;
      }

      @Override
      public void send(byte[] payload, InetSocketAddress recipient) {
        if (datagrams != null && !unplugged) {
          datagrams.receive(payload, local);
        }
      }

      @Override
      public void close() {
        listening.remove(entry);
      }
    };
  }

  private void hangUp() {
    if (session != null) {
      session.close();
    }
    session = null;
    receiver = null;
  }
}
