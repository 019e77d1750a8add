package io.instrua.instrument.espec.program;

/** One of the chamber's counters: steps {@code first} to {@code last} run {@code cycles} times. */
record Loop(int first, int last, int cycles) {
  static final Loop NONE = new Loop(0, 0, 0);

  boolean isUsed() {
    return first > 0 && cycles > 0;
  }

  boolean holds(int step) {
    return first <= step && step <= last;
  }

  /** Whether the two share steps although neither lies inside the other. */
  boolean crosses(Loop other) {
    return holds(other.first) != holds(other.last)
        && other.holds(first) != other.holds(last)
        && first != other.first
        && last != other.last;
  }
}
