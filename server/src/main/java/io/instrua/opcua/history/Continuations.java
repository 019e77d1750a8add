package io.instrua.opcua.history;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;

/** Reads that are under way. When there are too many, the one left longest makes room. */
final class Continuations implements SessionListener {
  private static final int MOST_IN_ALL = 1000;

  /** No more than leaves room for all the points that one session may have. */
  private static final int PLACES_OF_A_BULKY_ONE = 4;

  private record Paused(NodeId session, NodeId node, Pager<?> pager) {
    int places() {
      return pager.isBulky() ? PLACES_OF_A_BULKY_ONE : 1;
    }
  }

  private final Map<ByteString, Paused> paused = new LinkedHashMap<>();
  private final int mostPerSession;

  Continuations(int mostPerSession) {
    this.mostPerSession = mostPerSession;
  }

  synchronized ByteString keep(Session session, NodeId node, Pager<?> pager) {
    List<ByteString> own =
        paused.entrySet().stream()
            .filter(entry -> entry.getValue().session.equals(session.getSessionId()))
            .map(Map.Entry::getKey)
            .toList();
    if (own.size() >= mostPerSession) {
      paused.remove(own.get(0));
    }
    ByteString point = NonceUtil.generateNonce(16);
    paused.put(point, new Paused(session.getSessionId(), node, pager));
    while (paused.values().stream().mapToInt(Paused::places).sum() > MOST_IN_ALL) {
      paused.remove(paused.keySet().iterator().next());
    }
    return point;
  }

  /** A point serves once, and only the session and node that it was made for. */
  synchronized Optional<Pager<?>> take(Session session, NodeId node, ByteString point) {
    Paused found = paused.get(point);
    if (found == null
        || !found.session.equals(session.getSessionId())
        || !found.node.equals(node)) {
      return Optional.empty();
    }
    paused.remove(point);
    return Optional.of(found.pager);
  }

  @Override
  public synchronized void onSessionClosed(Session session) {
    paused.values().removeIf(read -> read.session.equals(session.getSessionId()));
  }
}
