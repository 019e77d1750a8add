package io.instrua.instrument.espec;

import io.instrua.runtime.Handlers;

/** One part of the driver. It adds its queries to the schedule when it is made. */
interface Topic {
  default void bind(Handlers handlers) {}

  /** The link is up, and the chamber's capabilities are known. */
  default void connected(Capabilities capabilities) {}

  /** After each {@code MON?}. The first after connecting counts as a change of mode. */
  default void observed(Replies.Monitor monitor, boolean modeChanged) {}

  /** The chamber has accepted a command that changes what it runs. */
  default void commanded() {}

  /** The stored program has gone on to another step, with other settings in force. */
  default void stepChanged() {}
}
