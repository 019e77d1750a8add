package io.instrua.link;

import java.util.Optional;

/** Finds where frames end. Text has one character for each byte. Implementations are records. */
public interface Framer {
  /** The first complete frame at the start of {@code received}, if there is one yet. */
  Optional<Cut> cut(CharSequence received);

  /**
   * @param length of the frame; an empty frame is dropped
   * @param consumed the frame with its delimiter, at least 1
   */
  record Cut(int length, int consumed) {}

  /** A frame ends at any one of these characters, so CR and LF together also serve for CRLF. */
  record Delimited(String delimiters) implements Framer {
    @Override
    public Optional<Cut> cut(CharSequence received) {
      for (int i = 0; i < received.length(); i++) {
        if (delimiters.indexOf(received.charAt(i)) >= 0) {
          return Optional.of(new Cut(i, i + 1));
        }
      }
      return Optional.empty();
    }
  }

  /** Each datagram is a frame. */
  record Datagrams() implements Framer {
    @Override
    public Optional<Cut> cut(CharSequence received) {
      return Optional.of(new Cut(received.length(), received.length()));
    }
  }
}
