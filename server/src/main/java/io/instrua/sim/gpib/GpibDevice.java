package io.instrua.sim.gpib;

/** An instrument as a GPIB controller sees it: it speaks only when it is told to talk. */
public interface GpibDevice {
  void listen(byte[] bytes);

  boolean hasOutput();

  /** The next byte of its output. The byte that leaves it without output carries EOI. */
  byte talk();

  /** The status byte. Reading it withdraws a service request. */
  int serialPoll();

  /** Selected device clear. */
  void clear();
}
