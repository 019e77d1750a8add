package io.instrua.link;

import java.io.IOException;
import java.net.InetSocketAddress;

/** Makes transports and listening sockets. Tests put one in memory in its place. */
public interface Network {
  /** A transport that is not open yet. */
  Transport transport(Endpoint endpoint);

  /**
   * Receives the datagrams that come to a local address. All who listen on one address share a
   * socket, and each sees every datagram.
   *
   * @throws IOException if the address cannot be bound; the message says why
   */
  DatagramPort listen(InetSocketAddress local, DatagramListener listener) throws IOException;

  /** Called on the network's thread, which must not be kept waiting. */
  interface DatagramListener {
    void received(byte[] payload, InetSocketAddress sender);
  }

  /** One listener's use of a socket. */
  interface DatagramPort extends AutoCloseable {
    InetSocketAddress localAddress();

    /** Sends from the listening socket, from any thread. A failure is a lost datagram. */
    void send(byte[] payload, InetSocketAddress recipient);

    @Override
    void close();
  }
}
