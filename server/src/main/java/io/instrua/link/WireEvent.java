package io.instrua.link;

import java.time.Instant;
import java.util.Locale;

/**
 * One thing that happened on a line, for a wire trace.
 *
 * @param text a frame without its delimiter and its secrets, or a remark
 */
public record WireEvent(Instant time, Direction direction, String text) {
  /** Who spoke. */
  public enum Direction {
    SENT,
    RECEIVED,
    /** The line itself: it opened, closed, timed out or dropped something. */
    REMARK
  }

  /** Printable ASCII, with {@code \xNN} for a backslash and for every other byte. */
  public static String escape(String frame) {
    var escaped = new StringBuilder(frame.length());
    for (int i = 0; i < frame.length(); i++) {
      char c = frame.charAt(i);
      if (c < ' ' || c > '~' || c == '\\') {
        escaped.append(String.format(Locale.ROOT, "\\x%02X", c & 0xFF));
      } else {
        escaped.append(c);
      }
    }
    return escaped.toString();
  }
}
