package io.instrua.link;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * One message to an instrument, and how to know its reply.
 *
 * @param text without the terminator; printable ASCII unless {@code binary}, so that nothing in it
 *     can end the command and begin another
 * @param reply gives a result for the frame that answers this request, and empty for any other
 * @param pause how long the instrument must be left alone after its reply
 * @param extraTime added to the instrument's timeout, for a slow or long reply
 */
public record Request<T>(
    Kind kind,
    String text,
    boolean binary,
    Function<String, Optional<T>> reply,
    Duration pause,
    Duration extraTime) {

  /** What sending it does, which decides whether it may be sent again. */
  public enum Kind {
    /** Harmless. It is sent a second time if the first goes unanswered. */
    QUERY,
    /** Sets nothing but uses something up, like a register that clears on reading. Sent once. */
    CONSUMING,
    /** Changes the instrument. Sent once, and never to a read-only instrument. */
    SETTING
  }

  public Request {
    if (text.chars().anyMatch(c -> binary ? c > 0xFF : c < ' ' || c > '~')) {
      throw new IllegalArgumentException("A request holds a character that cannot be sent");
    }
  }

  public static <T> Request<T> query(String text, Function<String, Optional<T>> reply) {
    return new Request<>(Kind.QUERY, text, false, reply, Duration.ZERO, Duration.ZERO);
  }

  public static <T> Request<T> consuming(String text, Function<String, Optional<T>> reply) {
    return new Request<>(Kind.CONSUMING, text, false, reply, Duration.ZERO, Duration.ZERO);
  }

  public static <T> Request<T> setting(String text, Function<String, Optional<T>> reply) {
    return new Request<>(Kind.SETTING, text, false, reply, Duration.ZERO, Duration.ZERO);
  }

  /** For {@link Port#send}: a message that the instrument does not answer. */
  public static Request<String> unanswered(Kind kind, String text) {
    return new Request<>(kind, text, false, any -> Optional.empty(), Duration.ZERO, Duration.ZERO);
  }

  /** For {@link Port#send}: a setting with a length-prefixed block of any bytes in it. */
  public static Request<String> unansweredBinary(String text) {
    return new Request<>(
        Kind.SETTING, text, true, any -> Optional.empty(), Duration.ZERO, Duration.ZERO);
  }

  public Request<T> thenPause(Duration time) {
    return new Request<>(kind, text, binary, reply, time, extraTime);
  }

  public Request<T> allowingExtra(Duration time) {
    return new Request<>(kind, text, binary, reply, pause, time);
  }
}
