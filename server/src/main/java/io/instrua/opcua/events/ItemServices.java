package io.instrua.opcua.events;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * Milo's monitored-item services, but each new event item becomes a {@link Subscriber}. Only here
 * are the client's filter, and the verdict that goes back to it, within reach.
 */
final class ItemServices extends DefaultMonitoredItemServiceSet {
  private final EventTypes types;
  private final Subscribers subscribers;

  ItemServices(EventTypes types, Subscribers subscribers) {
    super(types.server());
    this.types = types;
    this.subscribers = subscribers;
  }

  @Override
  public CreateMonitoredItemsResponse onCreateMonitoredItems(
      ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
    MonitoredItemCreateRequest[] items = request.getItemsToCreate();
    if (items == null || Arrays.stream(items).noneMatch(ItemServices::isForEvents)) {
      return super.onCreateMonitoredItems(context, request);
    }
    Session session =
        types.server().getSessionManager().getSession(context, request.getRequestHeader());
    Map<Integer, Selection> selections = new HashMap<>();
    MonitoredItemCreateRequest[] passed = items.clone();
    for (int i = 0; i < items.length; i++) {
      if (isForEvents(items[i])) {
        Selection selection = selectionOf(items[i]);
        if (selection != null) {
          selections.put(i, selection);
        }
        if (selection == null || !selection.isUsable()) {
          passed[i] = withoutFilter(items[i]);
        }
      }
    }
    UInteger subscription = request.getSubscriptionId();
    CreateMonitoredItemsResponse response =
        super.onCreateMonitoredItems(
            context,
            new CreateMonitoredItemsRequest(
                request.getRequestHeader(), subscription, request.getTimestampsToReturn(), passed));
    MonitoredItemCreateResult[] results = Objects.requireNonNull(response.getResults());
    selections.forEach(
        (i, selection) -> {
          MonitoredItemCreateResult made = results[i];
          UInteger queueSize = made.getRevisedQueueSize();
          if (made.getStatusCode().isGood()) {
            queueSize = Subscribers.revised(items[i].getRequestedParameters().getQueueSize());
            subscribers.replace(
                session, subscription, made.getMonitoredItemId(), queueSize, selection, types);
          }
          results[i] =
              new MonitoredItemCreateResult(
                  made.getStatusCode(),
                  made.getMonitoredItemId(),
                  made.getRevisedSamplingInterval(),
                  queueSize,
                  selection.result());
        });
    return new CreateMonitoredItemsResponse(
        response.getResponseHeader(), results, response.getDiagnosticInfos());
  }

  private static boolean isForEvents(MonitoredItemCreateRequest item) {
    return AttributeId.EventNotifier.isEqual(item.getItemToMonitor().getAttributeId());
  }

  private @Nullable Selection selectionOf(MonitoredItemCreateRequest item) {
    ExtensionObject encoded = item.getRequestedParameters().getFilter();
    try {
      return encoded != null
              && !encoded.isNull()
              && encoded.decode(types.server().getStaticEncodingContext())
                  instanceof EventFilter filter
          ? new Selection(filter, types)
          : null;
    } catch (UaException | UaSerializationException e) {
      return null;
    }
  }

  /** Milo refuses an event item that has no filter with Bad_MonitoredItemFilterInvalid. */
  private static MonitoredItemCreateRequest withoutFilter(MonitoredItemCreateRequest item) {
    UInteger handle = item.getRequestedParameters().getClientHandle();
    return new MonitoredItemCreateRequest(
        item.getItemToMonitor(),
        item.getMonitoringMode(),
        new MonitoringParameters(handle, 0.0, null, UInteger.MIN, true));
  }
}
