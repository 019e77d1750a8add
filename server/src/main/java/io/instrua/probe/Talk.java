package io.instrua.probe;

import io.instrua.link.Endpoint;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A line to an unknown instrument. It keeps the pause between messages that any type needs. */
public interface Talk {
  /**
   * A reply that was understood.
   *
   * @param ending the delimiter that it came with, which may be empty
   * @param before the lines that came ahead of it, other than an echo
   */
  record Reply<T>(T value, String ending, List<String> before) {}

  Endpoint endpoint();

  /** Sends a query, and returns the first line that the parser takes. */
  <T> Optional<Reply<T>> ask(String query, Function<String, Optional<T>> parser) throws IOException;

  /** Changes the terminator of the queries that follow. */
  void endWith(String terminator);

  /** Tells the user what comes next. */
  void progress(String text);
}
