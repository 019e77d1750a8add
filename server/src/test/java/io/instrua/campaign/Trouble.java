package io.instrua.campaign;

import io.instrua.sim.wire.Fault;

/** The kinds of fault. Those with a {@link Fault} strike once, or are held for a time. */
public enum Trouble {
  LOST_REQUEST(Fault.SILENCE),
  LOST_REPLY(Fault.LOST_REPLY),
  LATE(Fault.LATE),
  SPLIT(Fault.SPLIT),
  REPEAT(Fault.REPEAT),
  FLIPPED_BIT(Fault.CORRUPT),
  GARBAGE(Fault.GARBAGE),
  ENDLESS_LINE(Fault.ENDLESS),
  ECHO(Fault.ECHO),
  FREEZE(Fault.FREEZE),
  DISCONNECT(Fault.DISCONNECT),
  HALF_OPEN(null),
  UNPLUG(null),
  POWER_CYCLE(null),
  /** One instrument of a shared line stops answering. */
  DEAD_ADDRESS(null),
  /** The instrument appears after the server has started. */
  LATE_START(null);

  final Fault fault;

  Trouble(Fault fault) {
    this.fault = fault;
  }
}
