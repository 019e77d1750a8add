package io.instrua.sim.wire;

/** The side of a simulation that talks over TCP or a serial line. */
public interface StreamDevice {
  /** A host has connected. The device keeps {@code wire} to answer it. */
  Session connect(Wire wire);

  /** From the device to the host. */
  interface Wire {
    void send(byte[] bytes);
  }

  /** From the host to the device. */
  interface Session {
    /** Bytes arrive in any chunks, with no regard for frames. */
    void receive(byte[] bytes);

    /** The host has gone. */
    void close();
  }
}
