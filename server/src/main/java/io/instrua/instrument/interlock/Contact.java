package io.instrua.instrument.interlock;

import io.instrua.model.Point;

/** One of the 60 inputs. Connectors and their contacts count from 1. */
record Contact(int connector, int number, Point<Boolean> point) {
  static final int CONNECTORS = 5;
  static final int PER_CONNECTOR = 12;
  static final int ALL_BITS = 0xFFF;

  /**
   * A contact that is seen in a new state.
   *
   * @param uncertain whether it may have changed earlier than the frame that shows it
   */
  record Change(Contact contact, boolean closed, boolean uncertain) {}

  String path() {
    return point.path();
  }
}
