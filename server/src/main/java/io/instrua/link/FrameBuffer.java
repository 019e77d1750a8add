package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;

/** Turns received bytes into frames, in bounded memory. Its line guards it with a lock. */
final class FrameBuffer {
  /** Where frames go. */
  interface Sink {
    /**
     * @param request how many requests had been sent when the frame began; it cannot answer a later
     *     one
     */
    void frame(String text, long request);

    void overflow();
  }

  private final Dialect dialect;
  private final Sink sink;
  private final StringBuilder partial = new StringBuilder();
  private long partialRequest;

  /** After an overflow, what comes up to the next delimiter is the tail of the dropped frame. */
  private boolean skipping;

  FrameBuffer(Dialect dialect, Sink sink) {
    this.dialect = dialect;
    this.sink = sink;
  }

  void add(byte[] bytes, long request) {
    if (partial.isEmpty()) {
      partialRequest = request;
    }
    partial.append(new String(bytes, ISO_8859_1));
    while (!partial.isEmpty()) {
      Optional<Framer.Cut> cut = dialect.framer().cut(partial);
      if (cut.isEmpty()) {
        break;
      }
      int length = cut.get().length();
      if (length > dialect.maxFrame()) {
        sink.overflow();
      } else if (length > 0 && !skipping) {
        sink.frame(partial.substring(0, length), partialRequest);
      }
      skipping = false;
      partial.delete(0, cut.get().consumed());
      partialRequest = request;
    }
    if (partial.length() > dialect.maxFrame()) {
      partial.setLength(0);
      if (!skipping) {
        sink.overflow();
      }
      skipping = true;
    }
  }

  /** The unfinished frame, if it began after this request. */
  Optional<String> partialAfter(long request) {
    return partial.isEmpty() || skipping || partialRequest != request
        ? Optional.empty()
        : Optional.of(partial.toString());
  }

  /** Forgets the unfinished frame, and returns it. */
  String clear() {
    String dropped = partial.toString();
    partial.setLength(0);
    skipping = false;
    return dropped;
  }
}
