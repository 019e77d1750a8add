package io.instrua.probe;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;

/**
 * One way in which an instrument may be set up, and how to find out.
 *
 * @param what for the progress display; two guesses with the same text send the same
 * @param rank lower is tried sooner: 1 is how most are set up, and above 5 needs a thorough search
 */
public record Guess(String what, Reach reach, String terminator, int rank, Greeting greeting) {
  /** Where it listens. */
  public sealed interface Reach {}

  /**
   * A serial port, or a device server in front of one.
   *
   * @param bauds the likeliest first
   */
  public record Serial(List<Integer> bauds) implements Reach {}

  /**
   * @param port empty if the user must name it
   */
  public record Tcp(OptionalInt port) implements Reach {}

  public record Udp(int port) implements Reach {}

  /**
   * Asks who is there. Any type of instrument may hear it, so to each of them it must be no setting
   * and clear nothing.
   */
  public interface Greeting {
    List<Finding> ask(Talk talk) throws IOException;
  }
}
