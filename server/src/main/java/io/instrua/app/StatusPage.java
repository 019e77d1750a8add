package io.instrua.app;

import io.instrua.audit.Actor;
import io.instrua.audit.AuditRecord;
import io.instrua.history.History;
import io.instrua.model.Status;
import io.instrua.opcua.UaServer;
import io.instrua.opcua.security.Security;
import io.instrua.pki.Credential;
import io.instrua.runtime.Plant;
import io.instrua.runtime.alarm.ServerAlarms;
import io.instrua.users.Grants;
import io.instrua.users.Login;
import io.instrua.web.Client;
import io.instrua.web.Protection;
import io.instrua.web.Sources;
import io.instrua.web.StatusServer;
import io.instrua.web.WebSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;

/** Hands the status page what it shows, and the OPC UA server's users and certificate. */
final class StatusPage {
  private StatusPage() {}

  static StatusServer start(
      WebSettings settings,
      Plant plant,
      ServerAlarms alarms,
      Optional<History> history,
      UaServer server)
      throws IOException {
    var sources =
        new Sources(
            Main.version(),
            server.url(),
            plant,
            alarms.alarms(),
            history,
            (instrument, point) ->
                history.isPresent() && Historian.RECORDING.keeps(instrument, point),
            ChamberCurves::of,
            () -> clients(server.security()));
    return new StatusServer(settings, sources, () -> protection(server));
  }

  private static List<Client> clients(Security security) {
    return security.clients().stream()
        .map(
            each ->
                new Client(
                    each.application(),
                    each.user(),
                    each.address(),
                    each.security(),
                    each.since(),
                    each.subscriptions(),
                    each.monitoredItems()))
        .toList();
  }

  private static Protection protection(UaServer server) {
    Security security = server.security();
    return new Protection(
        server.url().replaceAll("^opc\\.tcp://\\[?|]?:[0-9]+$", ""),
        () -> {
          Credential credential = security.credential();
          return new Protection.Identity(credential.key(), credential.chain());
        },
        (name, password, from) -> logIn(security, name, password, from));
  }

  /** Each request carries the password, so only refusals go into the audit trail. */
  static Optional<Grants> logIn(Security security, String name, String password, InetAddress from) {
    Login login = security.users().logIn(name, password, from);
    if (login instanceof Login.Refused refused) {
      var actor = new Actor(refused.user(), "Status page", from.getHostAddress());
      var denied = AuditRecord.Result.of(Status.BAD_USER_ACCESS_DENIED);
      var record = AuditRecord.of(AuditRecord.Action.LOGIN, actor, "", denied, refused.reason());
      if (refused.reason().equals(Login.WRONG_PASSWORD)) {
        security.audit().add(record);
      } else {
        security.audit().addRefusal(record);
      }
      return Optional.empty();
    }
    return Optional.of(((Login.Accepted) login).account().grants());
  }
}
