package io.instrua.opcua.security;

import io.instrua.audit.Actor;
import io.instrua.audit.AuditLog;
import io.instrua.audit.AuditRecord;
import io.instrua.audit.AuditRecord.Action;
import io.instrua.audit.AuditRecord.Result;
import io.instrua.opcua.ServerSettings;
import io.instrua.opcua.events.Events;
import io.instrua.opcua.space.Access;
import io.instrua.opcua.space.InstrumentSpace;
import io.instrua.pki.Certificates;
import io.instrua.pki.Credential;
import io.instrua.pki.Shelf;
import io.instrua.pki.Trust;
import io.instrua.pki.TrustStore;
import io.instrua.pki.Verdict;
import io.instrua.runtime.Environment;
import io.instrua.users.Account;
import io.instrua.users.Users;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.sdk.server.identity.IdentityValidator;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's users, certificates and audit trail. It follows their files while it runs. */
public final class Security implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Security.class);
  private static final Duration SWEEP = Duration.ofMillis(500);
  private static final Set<Verdict> ENDS_SESSIONS =
      EnumSet.of(Verdict.UNKNOWN, Verdict.BLOCKED, Verdict.REVOKED);

  private final ServerSettings settings;
  private final Users users;
  private final ScheduledExecutorService keeper;
  private final OwnCertificate own;
  private final AuditLog log;
  private final Auditor auditor;
  private final ClientCertificates clients;
  private final Runnable stopAuditing;
  private volatile Supplier<List<Session>> sessions = List::of;

  /** The keeper's own: the trust store against which the open sessions were last held. */
  private @Nullable Trust applied;

  /**
   * @throws io.instrua.config.InputException if the user file or the certificate is unusable
   */
  public Security(ServerSettings settings, Environment environment) throws IOException {
    this.settings = settings;
    PssProvider.install();
    users = new Users(settings.data());
    keeper =
        new ScheduledThreadPoolExecutor(
            1, named("security", environment), new ThreadPoolExecutor.DiscardPolicy());
    own = new OwnCertificate(new ServerNames(settings), keeper);
    log =
        new AuditLog(
            settings.data(),
            settings.security().auditMegabytes() * 1_000_000L,
            named("audit", environment));
    auditor = new Auditor(log);
    clients = new ClientCertificates(settings, log, keeper);
    stopAuditing = environment.attempts().listen(auditor::attempted);
  }

  public Users users() {
    return users;
  }

  /** The key and certificate in use now, for TLS too. A renewal replaces them within a second. */
  public Credential credential() {
    return own.current();
  }

  public AuditLog audit() {
    return log;
  }

  /** Who is connected, the longest first. */
  public List<Client> clients() {
    return sessions.get().stream()
        .map(Sessions::describe)
        .sorted(Comparator.comparing(Client::since))
        .toList();
  }

  /** Lines that tell a newcomer how to let the first client in; none once one can connect. */
  public List<String> nextSteps() throws IOException {
    Trust trust = new TrustStore(settings.data()).current();
    return Advice.nextSteps(settings, !users.isEmpty(), !trust.on(Shelf.TRUSTED).isEmpty());
  }

  public String applicationUri() {
    return own.applicationUri();
  }

  public Access access() {
    return new SessionAccess(settings.security().anonymous(), auditor);
  }

  public Auditor auditor() {
    return auditor;
  }

  public IdentityValidator identities() {
    return new Identities(users, clients, settings.security().anonymous());
  }

  public CertificateManager certificatesFor(String address) {
    return new MiloCertificates(own, clients, address);
  }

  /**
   * Takes charge of a server that is about to listen.
   *
   * @param sweep is run twice a second
   */
  public void start(OpcUaServer server, InstrumentSpace space, Events events, Runnable sweep)
      throws IOException {
    StandardNodes.close(server);
    auditor.serve(space);
    sessions =
        () ->
            server.getSessionManager().getAllSessions().stream()
                .filter(each -> each.getIdentity() != null)
                .toList();
    log.onRecord(new AuditEvents(events, space.store(), applicationUri()));
    users.onChange((name, change) -> keeper.execute(() -> userChanged(name, change)));
    server
        .getSessionManager()
        .addSessionListener(
            new SessionListener() {
              @Override
              public void onSessionClosed(Session session) {
                if (session.getIdentity() != null) {
                  String id = session.getSessionId().toParseableString();
                  log.add(
                      AuditRecord.of(Action.LOGOUT, Sessions.actor(session), id, Result.GOOD, ""));
                }
              }
            });
    own.finish();
    Advice.dangers(settings).forEach(LOG::warn);
    repeat(Duration.ofDays(1), this::warn);
    repeat(SWEEP, () -> follow(server));
    repeat(SWEEP, sweep);
  }

  @Override
  public void close() throws IOException {
    keeper.shutdown();
    stopAuditing.run();
    log.close();
  }

  private void warn() {
    new ServerNames(settings).warnings(credential(), Instant.now()).forEach(LOG::warn);
    try {
      clients.trust().warnings(Instant.now()).forEach(LOG::warn);
    } catch (UaException e) {
      LOG.error("No client is trusted: {}", String.valueOf(e.getCause()));
    }
  }

  private void userChanged(String name, String change) {
    log.add(AuditRecord.of(Action.USER, Actor.SERVER, name, Result.GOOD, change));
    sessions.get().stream()
        .filter(each -> Sessions.user(each).equals(name))
        .forEach(auditor::showRolesAnew);
  }

  private void follow(OpcUaServer server) {
    users.refresh();
    if (own.refresh()) {
      server.resetEndpointDescriptionCache();
      String thumbprint = Certificates.thumbprint(credential().certificate());
      log.add(
          AuditRecord.of(
              Action.TRUST, Actor.SERVER, thumbprint, Result.GOOD, "The server's new certificate"));
      LOG.info("The server now uses the certificate {}.", thumbprint);
    }
    Optional<Trust> changed = changedTrust();
    for (Session session : sessions.get()) {
      Account account = Sessions.account(session);
      if ((account != null && account.hasEnded())
          || changed.filter(trust -> distrusts(trust, session)).isPresent()) {
        LOG.info(
            "Ended a session of {}: its login or certificate no longer holds.",
            Sessions.user(session));
        server.getSessionManager().killSession(session.getSessionId(), true);
      }
    }
  }

  private Optional<Trust> changedTrust() {
    Trust before = applied;
    try {
      applied = clients.trust();
    } catch (UaException e) {
      // New clients are refused meanwhile. A fault of the disk is no reason to end a session.
      return Optional.empty();
    }
    if (before == null || before.equals(applied)) {
      return Optional.empty();
    }
    applied
        .changesSince(before)
        .forEach(
            (what, change) ->
                log.add(AuditRecord.of(Action.TRUST, Actor.SERVER, what, Result.GOOD, change)));
    applied.warnings(Instant.now()).forEach(LOG::warn);
    return Optional.of(applied);
  }

  /** A certificate that merely runs out does not end a session in mid-test. */
  private static boolean distrusts(Trust trust, Session session) {
    List<X509Certificate> chain = session.getSecurityConfiguration().getClientCertificateChain();
    Instant began = session.getConnectionTime().getJavaInstant();
    return (chain != null && ENDS_SESSIONS.contains(trust.judge(chain, began)))
        || (session.getIdentity() instanceof Identity.X509UserIdentity user
            && ENDS_SESSIONS.contains(trust.judgeAlone(user.getCertificate(), began)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
  private void repeat(Duration period, Runnable task) {
    Runnable lasting =
        () -> {
          try {
            task.run();
          } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("A periodic check failed, and will be tried again", e);
          }
        };
    keeper.scheduleWithFixedDelay(lasting, 0, period.toMillis(), TimeUnit.MILLISECONDS);
  }

  private static ThreadFactory named(String name, Environment environment) {
    return task -> {
      Thread thread = environment.threads().newThread(task);
      thread.setName(name);
      return thread;
    };
  }
}
