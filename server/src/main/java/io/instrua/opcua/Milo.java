package io.instrua.opcua;

import io.instrua.opcua.history.HistoryService;
import io.instrua.opcua.limits.Connections;
import io.instrua.opcua.limits.Handler;
import io.instrua.opcua.limits.Quotas;
import io.instrua.opcua.limits.ValueItemSwap;
import io.instrua.opcua.security.Auditor;
import io.instrua.opcua.space.OwnAccessController;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Milo's server, with every request passing the audit trail and then the limits. */
final class Milo extends OpcUaServer {
  private static final Logger LOG = LoggerFactory.getLogger(Milo.class);
  private static final Set<Service> WITHOUT_SESSION =
      EnumSet.range(Service.DISCOVERY_FIND_SERVERS, Service.SESSION_CANCEL);

  private final AccessController controller = new OwnAccessController(this);
  private final Connections connections;
  private final Auditor auditor;
  private final Quotas quotas;

  /** Made on first use, which is within Milo's constructor. */
  private @Nullable AddressSpaceManager spaces;

  Milo(OpcUaServerConfig config, Connections connections, Auditor auditor) {
    super(config, profile -> connections);
    this.connections = connections;
    this.auditor = auditor;
    this.quotas = new Quotas(this);
  }

  void serve(HistoryService history) {
    addServiceHandler(
        "/",
        Service.ATTRIBUTE_HISTORY_READ,
        (context, request) -> history.read(context, (HistoryReadRequest) request));
  }

  /** Enforces the limits that no single request breaks. To be run a few times a second. */
  void sweep() {
    connections.sweep(getSessionManager().getAllSessions());
    quotas.sweep();
  }

  @Override
  public AddressSpaceManager getAddressSpaceManager() {
    if (spaces == null) {
      spaces = new ValueItemSwap(this);
    }
    return spaces;
  }

  @Override
  public AccessController getAccessController() {
    return controller;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The Publish's own future carries any failure.
  protected @Nullable ServiceHandler getServiceHandler(String path, Service service) {
    ServiceHandler handler = super.getServiceHandler(path, service);
    if (handler instanceof AsyncServiceHandler publish) {
      return (AsyncServiceHandler)
          (context, request) -> {
            try {
              quotas.admit(sessionOf(context, request), (PublishRequest) request);
              CompletableFuture<UaResponseMessageType> response =
                  publish.handleAsync(context, request);
              response.thenAccept(quotas::published);
              return response;
            } catch (UaException | RuntimeException e) {
              return CompletableFuture.failedFuture(e);
            }
          };
    }
    return handler == null ? null : (context, request) -> serve(service, handler, context, request);
  }

  private UaResponseMessageType serve(
      Service service,
      ServiceHandler handler,
      ServiceRequestContext context,
      UaRequestMessageType request)
      throws UaException {
    Handler milo =
        checked -> {
          try {
            return handler.handle(context, checked);
          } catch (RuntimeException e) {
            // Milo would leave the request unanswered. A malformed one can cause this.
            LOG.debug("{} failed", service, e);
            throw new UaException(e);
          }
        };
    if (WITHOUT_SESSION.contains(service)) {
      return auditor.watchLogin(this, context, request, same -> quotas.serve(context, same, milo));
    }
    Session session = sessionOf(context, request);
    return auditor.watch(session, request, same -> quotas.serve(session, same, milo));
  }

  private Session sessionOf(ServiceRequestContext context, UaRequestMessageType request)
      throws UaException {
    return getSessionManager().getSession(context, request.getRequestHeader());
  }
}
