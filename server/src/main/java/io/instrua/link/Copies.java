package io.instrua.link;

import java.util.HashMap;
import java.util.Map;

/**
 * Where replies name no sender, tells which frames may be a copy of the reply before. Its line
 * guards it with a lock.
 */
final class Copies {
  private static final int MOST_REQUESTS = 512;

  private final Map<String, String> lastByRequest = new HashMap<>();
  private String lastReply = "";

  /**
   * Chambers often give equal replies, and doubting them all would slow a bus. So a frame is in
   * doubt only if it is also news for this request.
   */
  boolean mayBeCopy(String request, String frame) {
    return frame.equals(lastReply) && !frame.equals(lastByRequest.get(request));
  }

  void accepted(String request, String frame) {
    if (lastByRequest.size() == MOST_REQUESTS) {
      lastByRequest.clear();
    }
    lastByRequest.put(request, frame);
    lastReply = frame;
  }
}
