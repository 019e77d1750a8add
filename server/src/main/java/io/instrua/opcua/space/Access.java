package io.instrua.opcua.space;

import io.instrua.model.Role;
import io.instrua.runtime.Caller;
import java.net.InetAddress;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.AccessContext;
import org.eclipse.milo.opcua.sdk.server.Session;

/** Says who is behind a session. It is asked for every node of every request, so it is quick. */
public interface Access {
  Role role(Session session, String instrument);

  /** The name for the audit trail. */
  String user(Session session);

  /** Milo's own look-ups come without a session, and may see everything. */
  default Role role(AccessContext context, String instrument) {
    return context.getSession().map(session -> role(session, instrument)).orElse(Role.OBSERVER);
  }

  default Caller caller(Session session, String instrument) {
    InetAddress address = session.getClientAddress();
    return new Caller(
        user(session),
        role(session, instrument),
        Objects.requireNonNullElse(session.getClientDescription().getApplicationUri(), ""),
        address == null ? "" : address.getHostAddress());
  }
}
