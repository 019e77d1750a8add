package io.instrua.link;

import java.io.IOException;
import java.time.Duration;
import java.util.OptionalInt;

/** Moves bytes, and knows nothing of what they mean. It can be opened again after it is closed. */
public interface Transport {
  /**
   * Connects, within a few seconds.
   *
   * @throws IOException whose message tells a user what failed and what to check
   */
  void open(Receiver receiver) throws IOException;

  /** Sends at once or not at all. */
  void write(Outgoing message) throws IOException;

  /** Called again and again, on the writer's thread, while it waits for the reply. */
  default void keepWaiting() throws IOException {}

  /** The last message got no usable reply. A GPIB instrument may still hold one. */
  default void abandon() {}

  /** Drops the connection with whatever is unsent. Any thread may call it, at any time. */
  void close();

  /** Called on the transport's own thread, which must not be kept waiting. */
  interface Receiver {
    void received(byte[] bytes);

    void lost(String reason);

    /** Called again and again on the opener's thread, while a gateway is slow to be set up. */
    default void stillOpening() {}
  }

  /**
   * One message. A bus gateway needs more than the bytes: it must address the instrument, and ask
   * it to talk.
   *
   * @param wire one character for each byte, with the terminator
   * @param replyWithin zero if no reply is expected
   */
  record Outgoing(String wire, OptionalInt address, Duration replyWithin) {
    int gpibAddress() throws AddressException {
      return address.orElseThrow(
          () -> new AddressException("An instrument on GPIB needs the key 'address'"));
    }
  }

  /** A write that failed for its address alone: the line is sound. */
  final class AddressException extends IOException {
    private static final long serialVersionUID = 1;

    AddressException(String reason) {
      super(reason);
    }
  }
}
