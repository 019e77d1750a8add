package io.instrua.opcua.security;

import io.instrua.audit.Actor;
import io.instrua.pki.Certificates;
import io.instrua.users.Account;
import io.instrua.users.User;
import java.net.InetAddress;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.SecurityConfiguration;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.jspecify.annotations.Nullable;

/** What a session says about who is behind it. */
final class Sessions {
  private Sessions() {}

  /** Null if it is anonymous, or not activated. */
  static @Nullable Account account(Session session) {
    Identity identity = session.getIdentity();
    return identity != null && identity.getUserData() instanceof Account account ? account : null;
  }

  static String user(Session session) {
    Account account = account(session);
    return account == null ? User.ANONYMOUS : account.name();
  }

  static Actor actor(Session session) {
    return actor(session, user(session));
  }

  static Actor actor(Session session, String user) {
    return new Actor(
        user, uri(session.getClientDescription()), address(session.getClientAddress()));
  }

  static String uri(ApplicationDescription client) {
    return Objects.requireNonNullElse(client.getApplicationUri(), "");
  }

  static String address(@Nullable InetAddress address) {
    return address == null ? "" : address.getHostAddress();
  }

  static String security(Session session) {
    SecurityConfiguration channel = session.getSecurityConfiguration();
    return channel.getSecurityPolicy() == SecurityPolicy.None
        ? "None"
        : channel.getSecurityPolicy().name() + " " + channel.getSecurityMode().name();
  }

  static Client describe(Session session) {
    Actor actor = actor(session);
    List<Subscription> subscriptions = session.getSubscriptionManager().getSubscriptions();
    String name = session.getClientDescription().getApplicationName().text();
    return new Client(
        actor.user(),
        Certificates.printable(Objects.requireNonNullElse(name, "")),
        Certificates.printable(actor.application()),
        actor.address(),
        security(session),
        session.getConnectionTime().getJavaInstant(),
        subscriptions.size(),
        subscriptions.stream().mapToInt(each -> each.getMonitoredItems().size()).sum());
  }
}
