package io.instrua.sim.wire;

import java.net.InetSocketAddress;

/** The side of a simulation that talks over UDP. */
public interface DatagramDevice {
  /** Gives the device its socket, before anything is received. */
  void attach(Socket socket);

  void receive(byte[] payload, InetSocketAddress sender);

  /** From the device to any host. */
  interface Socket {
    void send(byte[] payload, InetSocketAddress recipient);
  }
}
