package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.link.Request;
import io.instrua.runtime.Poll;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Matches replies to queries. Replies are bare numbers, so one that comes twice would pass for the
 * next. But none looks like the identity, and they come in order: when {@code *IDN?} follows a
 * query, the last frame before the identity is that query's reply. Only a poll that finds nothing
 * new goes without this check, so a unit at rest gets no extra traffic.
 */
final class Queries {
  /** Never tried again: on a new connection it would vouch for nothing. */
  private static final Request<Replies.Identity> FENCE =
      Request.consuming(Requests.IDENTITY.text(), Replies::identity);

  private final Port port;

  /** By query: the checked replies of polls, since the last command or stray frame. */
  private final Map<String, Object> known = new HashMap<>();

  private boolean polling;
  private @Nullable String lastStray;
  private String identity = "";
  private long timeoutsSeen;

  Queries(Port port) {
    this.port = port;
  }

  Poll.Reading asPoll(Poll.Reading reading) {
    return () -> {
      polling = true;
      try {
        reading.read();
      } finally {
        polling = false;
      }
    };
  }

  /** Takes a frame that no query has taken. */
  void stray(String frame) {
    lastStray = frame;
    known.clear();
  }

  Replies.Identity identity() throws LinkException {
    known.clear();
    Replies.Identity found = port.exchange(Requests.IDENTITY);
    timeoutsSeen = port.statistics().timeouts();
    identity = found.text();
    return found;
  }

  <T> T ask(Request<T> request) throws LinkException {
    // What waited for a handshake may yet be answered on the new connection.
    if (port.statistics().timeouts() != timeoutsSeen) {
      String before = identity;
      if (!identity().text().equals(before)) {
        // In 788A mode, a poll that is meant for 5144 mode would use up the peripheral's data.
        throw new LinkException(LinkException.Kind.DOWN, "The unit is now " + identity);
      }
    }
    if (!polling || port.settingSent()) {
      known.clear();
    }
    T reply = port.exchange(request);
    if (reply.equals(known.get(request.text()))) {
      return reply;
    }
    known.remove(request.text());
    T checked = check(request, reply);
    // The same bits in a register that clears on reading are new events.
    if (polling && (request.kind() == Request.Kind.QUERY || checked.equals(0))) {
      known.put(request.text(), checked);
    }
    return checked;
  }

  private <T> T check(Request<T> request, T first) throws LinkException {
    lastStray = null;
    port.exchange(FENCE);
    String last = lastStray;
    if (last == null) {
      return first;
    }
    return request
        .reply()
        .apply(last)
        .orElseThrow(
            () ->
                new LinkException(
                    LinkException.Kind.GARBLED,
                    "The reply to '"
                        + request.text()
                        + "' was followed by "
                        + port.line().dialect().quote(last)));
  }
}
