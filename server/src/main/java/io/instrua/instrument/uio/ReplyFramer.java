package io.instrua.instrument.uio;

import io.instrua.link.Framer;
import java.util.Optional;

/** Ends a reply at any of the unit's delimiters, except inside a binary block. */
record ReplyFramer() implements Framer {
  /** The longest handshake input, in binary digits: a comma, a space, #B and 16 digits a value. */
  static final int LONGEST_REPLY = 20 * (Handshake.MOST_VALUES + 1);

  private static final Framer TEXT = new Framer.Delimited("\r\n\u0004");

  @Override
  public Optional<Cut> cut(CharSequence received) {
    int block = Replies.block(received).map(Replies.Block::end).orElse(0);
    if (block == 0) {
      return TEXT.cut(received);
    }
    // The delimiter after the block then ends an empty frame, which is dropped.
    return received.length() < block ? Optional.empty() : Optional.of(new Cut(block, block));
  }
}
