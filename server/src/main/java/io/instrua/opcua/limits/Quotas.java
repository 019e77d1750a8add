package io.instrua.opcua.limits;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionListener;
import org.eclipse.milo.opcua.sdk.server.model.objects.ServerCapabilitiesTypeNode;
import org.eclipse.milo.opcua.sdk.server.subscriptions.PublishQueue;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.sdk.server.subscriptions.SubscriptionManager;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.slf4j.LoggerFactory;

/** Holds requests to the limits, and shares out what all sessions draw on. */
public final class Quotas {
  private record Unactivated(ServiceRequestContext context, NodeId token, NodeId session) {}

  private final OpcUaServer server;
  private final ItemQuotas items;
  private final Backlogs backlogs;

  /** The oldest first. */
  private final List<Unactivated> unactivated = new ArrayList<>();

  public Quotas(OpcUaServer server) {
    this.server = server;
    this.items = new ItemQuotas(server);
    this.backlogs = new Backlogs(server);
    server
        .getSessionManager()
        .addSessionListener(
            new SessionListener() {
              @Override
              public void onSessionClosed(Session session) {
                // If its subscriptions stay, Milo never answers its Publish requests.
                release(session, 0, StatusCodes.Bad_SessionClosed);
              }
            });
    if (server
            .getAddressSpaceManager()
            .getManagedNode(NodeIds.Server_ServerCapabilities)
            .orElseThrow()
        instanceof ServerCapabilitiesTypeNode capabilities) {
      capabilities.setMaxMonitoredItemsQueueSize(uint(Limits.QUEUE));
    }
  }

  /** Serves a request that needs no session. */
  public UaResponseMessageType serve(
      ServiceRequestContext context, UaRequestMessageType request, Handler next)
      throws UaException {
    if (request instanceof CreateSessionRequest) {
      makeRoomForSession();
    }
    UaResponseMessageType response = next.handle(request);
    if (response instanceof CreateSessionResponse made) {
      synchronized (unactivated) {
        unactivated.add(
            new Unactivated(context, made.getAuthenticationToken(), made.getSessionId()));
      }
    }
    return response;
  }

  public UaResponseMessageType serve(Session session, UaRequestMessageType request, Handler next)
      throws UaException {
    Sizes.check(request);
    if (request instanceof CreateSubscriptionRequest) {
      deleteAbandonedWhile(() -> server.getSubscriptions().size() >= Limits.SUBSCRIPTIONS);
    } else if (request instanceof CreateMonitoredItemsRequest create) {
      int more = Sizes.all(create.getItemsToCreate()).size();
      deleteAbandonedWhile(() -> server.getMonitoredItemCount().get() + more > Limits.ITEMS);
      return items.create(session, create, next);
    } else if (request instanceof ModifyMonitoredItemsRequest modify) {
      return items.modify(session, modify, next);
    } else if (request instanceof DeleteMonitoredItemsRequest delete) {
      return items.delete(delete, next);
    } else if (request instanceof SetTriggeringRequest links) {
      return items.link(links, next);
    }
    UaResponseMessageType response = next.handle(request);
    if (response instanceof ReadResponse values) {
      Sizes.check(values);
    }
    return response;
  }

  /** As the standard has it, the oldest waiting Publish makes way for a new one. */
  public void admit(Session session, PublishRequest request) throws UaException {
    if (Sizes.all(request.getSubscriptionAcknowledgements()).size() > Limits.ACKNOWLEDGEMENTS) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    release(session, Limits.PUBLISH_REQUESTS - 1, StatusCodes.Bad_TooManyPublishRequests);
  }

  /** Takes the answer to a Publish, which Milo keeps until it is acknowledged. */
  public void published(UaResponseMessageType response) {
    if (response instanceof PublishResponse publish) {
      backlogs.published(publish.getNotificationMessage());
    }
  }

  public void sweep() {
    backlogs.trim();
  }

  private static void release(Session session, int keep, long status) {
    PublishQueue queue = session.getSubscriptionManager().getPublishQueue();
    while (queue.size() > keep) {
      PublishQueue.PendingPublish oldest = queue.poll();
      if (oldest != null) {
        oldest.responseFuture.completeExceptionally(new UaException(status));
      }
    }
  }

  /** Milo evicts the oldest of all, which during a flood is the real client's. */
  private void makeRoomForSession() {
    synchronized (unactivated) {
      List<Session> all = server.getSessionManager().getAllSessions();
      Set<NodeId> waiting =
          all.stream()
              .filter(each -> each.getIdentity() == null)
              .map(Session::getSessionId)
              .collect(Collectors.toSet());
      unactivated.removeIf(each -> !waiting.contains(each.session));
      if (unactivated.isEmpty()
          || (unactivated.size() < Limits.UNACTIVATED_SESSIONS && all.size() < Limits.SESSIONS)) {
        return;
      }
      List<Unactivated> ofAddress =
          largest(unactivated, each -> String.valueOf(each.context.clientAddress()));
      Unactivated victim = largest(ofAddress, each -> each.context.getChannel()).get(0);
      unactivated.remove(victim);
      try {
        server
            .getSessionManager()
            .closeSession(new CloseSessionRequest(header(victim.token), true), victim.context);
      } catch (UaException e) {
        LoggerFactory.getLogger(Quotas.class).debug("The session had gone already", e);
      }
    }
  }

  /** Of equal groups, the one with the oldest member. */
  private static List<Unactivated> largest(
      List<Unactivated> all, Function<Unactivated, Object> by) {
    return Collections.max(
        all.stream()
            .collect(Collectors.groupingBy(by, LinkedHashMap::new, Collectors.toList()))
            .values(),
        Comparator.comparingInt(List::size));
  }

  /** Subscriptions outlive their sessions to await a transfer, but not at a live client's cost. */
  private void deleteAbandonedWhile(BooleanSupplier crowded) {
    if (!crowded.getAsBoolean()) {
      return;
    }
    for (Subscription each : new TreeMap<>(server.getSubscriptions()).values()) {
      synchronized (each) {
        SubscriptionManager owner = each.getSubscriptionManager();
        if (owner.getSubscription(each.getId()) == null
            && server.getSubscriptions().containsKey(each.getId())
            && crowded.getAsBoolean()) {
          owner.addSubscription(each);
          var request =
              new DeleteSubscriptionsRequest(
                  header(NodeId.NULL_VALUE), new UInteger[] {each.getId()});
          owner.deleteSubscriptions(request).join();
        }
      }
    }
  }

  private static RequestHeader header(NodeId token) {
    return new RequestHeader(token, DateTime.now(), uint(0), uint(0), null, uint(0), null);
  }
}
