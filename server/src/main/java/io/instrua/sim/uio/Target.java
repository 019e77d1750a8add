package io.instrua.sim.uio;

/**
 * A run of the unit's 40 signal lines, in which port 0 is the lowest byte. The kind tells BYTE4
 * from WORD2, which name the same lines.
 */
record Target(Kind kind, int firstLine, int width) {
  enum Kind {
    BIT,
    BYTE,
    WORD
  }

  static Target port(int port) {
    if (port < 0 || port >= Ports.COUNT) {
      throw Refusal.execution("the ports are 0 to 4, not " + port);
    }
    return new Target(Kind.BYTE, port * 8, 8);
  }

  static Target bit(int port, int bit) {
    if (bit < 0 || bit > 7) {
      throw Refusal.execution("a port's bits are 0 to 7, not " + bit);
    }
    return new Target(Kind.BIT, port(port).firstLine + bit, 1);
  }

  static Target word(int word) {
    return new Target(Kind.WORD, port(word * 2).firstLine, word == 2 ? 8 : 16);
  }

  int port() {
    return firstLine / 8;
  }

  long lines() {
    return ((1L << width) - 1) << firstLine;
  }

  int valueIn(long allLines) {
    return (int) ((allLines & lines()) >>> firstLine);
  }

  /** The largest value that {@code :OUTPUT} takes. The manual makes no exception for WORD2. */
  int maxValue() {
    return kind == Kind.WORD ? 0xFFFF : (1 << width) - 1;
  }
}
