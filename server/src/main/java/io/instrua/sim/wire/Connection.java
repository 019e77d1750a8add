package io.instrua.sim.wire;

/** A wire that the device's side can hang up: a TCP connection, but not a serial line. */
public interface Connection extends StreamDevice.Wire {
  /** Ends the connection. The session may still be closed afterwards. */
  void hangUp();
}
