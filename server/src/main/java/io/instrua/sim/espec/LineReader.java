package io.instrua.sim.espec;

import java.util.Optional;
import java.util.function.Consumer;

/** Cuts a chamber's input into requests. A line of over 512 characters is lost. */
final class LineReader {
  static final int MAX_LENGTH = 512;

  private final String delimiter;
  private final Consumer<Request> consumer;
  private final StringBuilder line = new StringBuilder();
  private boolean overflowed;

  LineReader(Delimiter delimiter, Consumer<Request> consumer) {
    this.delimiter = delimiter.text();
    this.consumer = consumer;
  }

  void receive(byte next) {
    line.append((char) (next & 0xFF));
    int length = line.length() - delimiter.length();
    if (length >= 0 && line.indexOf(delimiter, length) == length) {
      Optional<Request> request =
          overflowed ? Optional.empty() : Request.parse(line.substring(0, length));
      clear();
      request.ifPresent(consumer);
    } else if (length >= MAX_LENGTH) {
      overflowed = true;
      line.delete(0, line.length() - 1);
    }
  }

  void clear() {
    line.setLength(0);
    overflowed = false;
  }
}
