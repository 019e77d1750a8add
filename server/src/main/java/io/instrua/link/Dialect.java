package io.instrua.link;

import java.time.Duration;
import java.util.function.UnaryOperator;

/**
 * The manners of a line. Instruments that share a line have equal dialects.
 *
 * @param terminator added to each request
 * @param maxFrame a longer frame is dropped
 * @param quietEnd if not zero, a reply needs no delimiter: it ends when it fits the request and the
 *     line has been quiet this long
 * @param pausesWholeLine whether a request's pause holds back the other addresses too
 * @param redactor hides secrets in a frame before it is logged, traced or quoted in an error
 */
public record Dialect(
    String terminator,
    Framer framer,
    int maxFrame,
    Recovery recovery,
    Duration quietEnd,
    boolean pausesWholeLine,
    UnaryOperator<String> redactor) {

  /** How a reply that comes after its timeout is kept from being taken for the next one. */
  public enum Recovery {
    /** Replies say which request they answer. */
    NONE,
    /** Nothing is sent until twice the timeout has passed and the line is quiet. */
    WAIT_UNTIL_QUIET,
    /** The connection is replaced. */
    REOPEN
  }

  public static Dialect of(String terminator, Framer framer, int maxFrame, Recovery recovery) {
    return new Dialect(
        terminator, framer, maxFrame, recovery, Duration.ZERO, false, UnaryOperator.identity());
  }

  public Dialect endingOnQuiet(Duration quiet) {
    return new Dialect(terminator, framer, maxFrame, recovery, quiet, pausesWholeLine, redactor);
  }

  public Dialect pausingWholeLine(boolean whole) {
    return new Dialect(terminator, framer, maxFrame, recovery, quietEnd, whole, redactor);
  }

  public Dialect redactedBy(UnaryOperator<String> hide) {
    return new Dialect(terminator, framer, maxFrame, recovery, quietEnd, pausesWholeLine, hide);
  }

  /** A frame as it may be shown: without secrets, on one line and cut short. */
  public String quote(String frame) {
    String shown = redactor.apply(frame);
    return "'"
        + WireEvent.escape(shown.length() > 80 ? shown.substring(0, 80) + "..." : shown)
        + "'";
  }
}
