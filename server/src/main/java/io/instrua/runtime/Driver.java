package io.instrua.runtime;

import io.instrua.link.LinkException;
import java.util.List;

/**
 * Talks to one instrument. All its methods and handlers run on the instrument's own thread, so it
 * has no threads, sleeps or locks. It lets a {@link LinkException} pass: the runner marks the
 * values, backs off and connects again.
 */
public interface Driver {
  /** Says what carries out each write and call. Called once, first. */
  void bind(Handlers handlers);

  /** What to read again and again. Called once. All are due, in this order, after each connect. */
  List<Poll> polls();

  /** Called once before the first connect, to open a listening socket for example. */
  default void start() {}

  /**
   * Finds out whether the instrument is there and what it is. It must get at least one reply, and
   * must move no output. Called at start-up and after each loss of the link.
   */
  void connect() throws LinkException;

  /**
   * Takes a frame that answers no request. It may publish and raise events, but not use the port.
   *
   * @return whether the frame was understood
   */
  default boolean unsolicited(String frame) {
    return false;
  }

  /** The link is lost, and the values are already marked. */
  default void disconnected() {}

  /** The last chance to talk, in an orderly shutdown with the link up. Well under a second. */
  default void leave() throws LinkException {}

  /** Called once, last, to release what {@link #start} opened. */
  default void close() {}
}
