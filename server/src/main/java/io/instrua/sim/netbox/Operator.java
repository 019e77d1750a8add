package io.instrua.sim.netbox;

/** Who last operated an output. */
public enum Operator {
  NOBODY('-'),
  WEB('w'),
  /** A plain command over UDP or TCP. */
  LAN('u'),
  /** The MD5 form of {@code eventack}. */
  ACKNOWLEDGEMENT('e'),
  BOOT('b'),
  WATCHDOG('a'),
  /** The manual has no letter for RS-232C, so an event shows none. */
  SERIAL('-');

  private final char letter;

  Operator(char letter) {
    this.letter = letter;
  }

  /** As a FULL event shows it. */
  char letter() {
    return letter;
  }
}
