package io.instrua.campaign;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;

/** One simulated instrument, as the oracle knows it: from the inside, never through a driver. */
interface Specimen {
  /**
   * A point, and where its true value is.
   *
   * @param period how often its driver reads it, as the instrument's page says
   */
  record Probe(String path, Notation notation, Duration period, DoubleSupplier truth) {}

  /**
   * A write or a call.
   *
   * @param trace what {@link #carriedOut} shows each time that it runs
   */
  record Order(String trace, String path, List<?> arguments) {
    Order(String trace, String path, Object... arguments) {
      this(trace, path, List.of(arguments));
    }
  }

  String name();

  /** The first is a measurement of its main poll, by which recovery is judged. */
  List<Probe> probes();

  /** Changes an input. */
  void stir(Random random);

  Order order(Random random);

  /** The commands that changed something, oldest first. */
  List<String> carriedOut();

  /** Only on a shared line: cuts this one off, while the others answer. */
  default void setCutOff(boolean cutOff) {
    throw new UnsupportedOperationException(name() + " shares no line");
  }

  /** A number below the limit that no other lane has, so that a misplaced value shows. */
  static int inLane(Random random, int lane, int lanes, int limit) {
    return random.nextInt(limit / lanes) * lanes + lane;
  }
}
