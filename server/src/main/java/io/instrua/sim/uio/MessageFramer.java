package io.instrua.sim.uio;

import io.instrua.sim.uio.UioOptions.Delimiter;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts received bytes into messages, one character a byte. Inside a binary block of stated length,
 * a delimiter is data. A message over {@link #MAX_LENGTH} is passed on cut to one byte more.
 */
final class MessageFramer {
  static final int MAX_LENGTH = 16_384;
  private static final int MAX_BLOCK_HEAD = 64;
  private static final Pattern BLOCK_HEAD = Pattern.compile(" *:MEM[^,]*, *#([1-9])(\\d+)");

  private final Delimiter delimiter;
  private final Consumer<String> receiver;
  private final StringBuilder message = new StringBuilder();
  private int blockBytesLeft;
  private boolean endsWithCr;

  MessageFramer(Delimiter delimiter, Consumer<String> receiver) {
    this.delimiter = delimiter;
    this.receiver = receiver;
  }

  void accept(byte b) {
    char c = (char) (b & 0xFF);
    if (blockBytesLeft > 0) {
      blockBytesLeft--;
      append(c);
    } else if (c == '\n' || (delimiter != Delimiter.CRLF && c == delimiter.text().charAt(0))) {
      String text = message.substring(0, message.length() - (endsWithCr ? 1 : 0));
      clear();
      if (!text.isEmpty()) {
        receiver.accept(text);
      }
    } else {
      endsWithCr = append(c) && c == '\r' && delimiter == Delimiter.CRLF;
      noticeBlock();
    }
  }

  void clear() {
    message.setLength(0);
    blockBytesLeft = 0;
    endsWithCr = false;
  }

  private boolean append(char c) {
    boolean fits = message.length() <= MAX_LENGTH;
    if (fits) {
      message.append(c);
    }
    return fits;
  }

  private void noticeBlock() {
    if (message.length() <= MAX_BLOCK_HEAD) {
      Matcher head = BLOCK_HEAD.matcher(message);
      if (head.matches() && head.group(2).length() == Integer.parseInt(head.group(1))) {
        blockBytesLeft = Integer.parseInt(head.group(2));
      }
    }
  }
}
