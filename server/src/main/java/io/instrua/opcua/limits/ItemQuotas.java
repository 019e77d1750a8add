package io.instrua.opcua.limits;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.jspecify.annotations.Nullable;

/**
 * Bounds what monitored items take before they hold a value. Milo allocates each queue whole, so a
 * request for more places than are left gets shorter queues, which its revised sizes show.
 */
final class ItemQuotas {
  /** The items for which the last Publish had no room. The next finds the live ones again. */
  private static final VarHandle NEXT_TO_PUBLISH =
      MiloFields.find(Subscription.class, "lastIterator", Iterator.class);

  private final OpcUaServer server;

  // Deleted items leave these maps when they are collected, or when they are next counted.
  private final Map<BaseMonitoredItem<?>, Long> filterBytes = new WeakHashMap<>();
  private final Set<BaseMonitoredItem<?>> triggers = Collections.newSetFromMap(new WeakHashMap<>());

  /**
   * Never less than the places beyond the assured ones. It saves counting them for each request.
   */
  private long mostPlaces;

  ItemQuotas(OpcUaServer server) {
    this.server = server;
  }

  UaResponseMessageType create(Session session, CreateMonitoredItemsRequest request, Handler next)
      throws UaException {
    List<MonitoredItemCreateRequest> items = Sizes.all(request.getItemsToCreate());
    List<MonitoringParameters> data = new ArrayList<>();
    List<MonitoringParameters> events = new ArrayList<>();
    items.forEach(
        item ->
            (isForEvents(item.getItemToMonitor()) ? events : data)
                .add(item.getRequestedParameters()));
    if (events.isEmpty() && places(data, Limits.QUEUE) == 0) {
      return next.handle(request);
    }
    synchronized (this) {
      admitEvents(events, events.size());
      int longest = longestQueue(session, data, 0);
      var revised =
          items.stream()
              .map(
                  item ->
                      isForEvents(item.getItemToMonitor())
                          ? item
                          : new MonitoredItemCreateRequest(
                              item.getItemToMonitor(),
                              item.getMonitoringMode(),
                              cut(item.getRequestedParameters(), longest)))
              .toArray(MonitoredItemCreateRequest[]::new);
      var response =
          (CreateMonitoredItemsResponse)
              next.handle(
                  new CreateMonitoredItemsRequest(
                      request.getRequestHeader(),
                      request.getSubscriptionId(),
                      request.getTimestampsToReturn(),
                      revised));
      List<MonitoredItemCreateResult> results = Sizes.all(response.getResults());
      for (int i = 0; i < results.size(); i++) {
        noteFilter(
            find(request.getSubscriptionId(), results.get(i).getMonitoredItemId()),
            revised[i].getRequestedParameters());
      }
      return response;
    }
  }

  synchronized UaResponseMessageType modify(
      Session session, ModifyMonitoredItemsRequest request, Handler next) throws UaException {
    UInteger subscription = request.getSubscriptionId();
    List<MonitoredItemModifyRequest> items = Sizes.all(request.getItemsToModify());
    List<MonitoringParameters> data = new ArrayList<>();
    List<MonitoringParameters> events = new ArrayList<>();
    Set<BaseMonitoredItem<?>> replaced = new HashSet<>();
    for (MonitoredItemModifyRequest item : items) {
      BaseMonitoredItem<?> old = find(subscription, item.getMonitoredItemId());
      if (old != null && old.getSession().equals(session)) {
        (old instanceof EventItem ? events : data).add(item.getRequestedParameters());
        replaced.add(old);
      }
    }
    admitEvents(events, 0);
    int longest =
        longestQueue(session, data, replaced.stream().mapToLong(ItemQuotas::places).sum());
    List<MonitoredItemModifyRequest> revised = new ArrayList<>();
    for (MonitoredItemModifyRequest item : items) {
      BaseMonitoredItem<?> old = find(subscription, item.getMonitoredItemId());
      MonitoringParameters asked = item.getRequestedParameters();
      noteFilter(replaced.contains(old) ? old : null, asked);
      revised.add(
          new MonitoredItemModifyRequest(
              item.getMonitoredItemId(), old instanceof EventItem ? asked : cut(asked, longest)));
    }
    return next.handle(
        new ModifyMonitoredItemsRequest(
            request.getRequestHeader(),
            subscription,
            request.getTimestampsToReturn(),
            revised.toArray(MonitoredItemModifyRequest[]::new)));
  }

  synchronized UaResponseMessageType link(SetTriggeringRequest request, Handler next)
      throws UaException {
    triggers.removeIf(this::isDeleted);
    int more = Sizes.all(request.getLinksToAdd()).size();
    if (more > 0
        && triggers.stream().mapToLong(item -> item.getTriggeredItems().size()).sum() + more
            > Limits.TRIGGER_LINKS) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    Optional.ofNullable(find(request.getSubscriptionId(), request.getTriggeringItemId()))
        .ifPresent(triggers::add);
    return next.handle(request);
  }

  /** Milo would keep a deleted item and its queue, which no quota counts any more. */
  synchronized UaResponseMessageType delete(DeleteMonitoredItemsRequest request, Handler next)
      throws UaException {
    UaResponseMessageType response = next.handle(request);
    for (BaseMonitoredItem<?> trigger : triggers) {
      if (trigger.getSubscriptionId().equals(request.getSubscriptionId())) {
        unlinkDeleted(trigger);
      }
    }
    Subscription subscription = server.getSubscriptions().get(request.getSubscriptionId());
    if (subscription != null) {
      synchronized (subscription) {
        NEXT_TO_PUBLISH.setVolatile(subscription, Collections.emptyIterator());
      }
    }
    return response;
  }

  private void unlinkDeleted(BaseMonitoredItem<?> trigger) {
    // Looked up outside the item's lock: a Publish takes the subscription's lock first.
    List<BaseMonitoredItem<?>> deleted =
        trigger.getTriggeredItems().values().stream().filter(this::isDeleted).toList();
    synchronized (trigger) {
      deleted.forEach(item -> trigger.getTriggeredItems().remove(item.getId()));
    }
  }

  private void admitEvents(List<MonitoringParameters> asked, int more) throws UaException {
    if (!asked.isEmpty()) {
      filterBytes.keySet().removeIf(this::isDeleted);
      long bytes =
          filterBytes.values().stream().mapToLong(Long::longValue).sum()
              + asked.stream().mapToLong(each -> Sizes.bytes(each.getFilter())).sum();
      if (filterBytes.size() + more > Limits.EVENT_ITEMS || bytes > Limits.ALL_FILTER_BYTES) {
        throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
      }
    }
  }

  private void noteFilter(@Nullable BaseMonitoredItem<?> item, MonitoringParameters parameters) {
    if (item instanceof EventItem) {
      filterBytes.merge(item, Sizes.bytes(parameters.getFilter()), Math::max);
    }
  }

  /** The longest queue with which all of a request's items fit into what is left. */
  private int longestQueue(Session session, List<MonitoringParameters> asked, long freed) {
    long wanted = places(asked, Limits.QUEUE);
    if (mostPlaces + wanted <= Limits.QUEUE_PLACES_PER_SESSION || wanted == 0) {
      mostPlaces += wanted;
      return Limits.QUEUE;
    }
    long all = 0;
    long own = 0;
    for (Subscription each : server.getSubscriptions().values()) {
      long taken = each.getMonitoredItems().values().stream().mapToLong(ItemQuotas::places).sum();
      all += taken;
      own += each.getSession().equals(session) ? taken : 0;
    }
    long left = freed + Math.min(Limits.QUEUE_PLACES - all, Limits.QUEUE_PLACES_PER_SESSION - own);
    int low = Limits.ASSURED_QUEUE;
    for (int high = Limits.QUEUE; low < high; ) {
      int middle = (low + high + 1) / 2;
      if (places(asked, middle) <= left) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    mostPlaces = all + places(asked, low);
    return low;
  }

  private static long places(List<MonitoringParameters> asked, int longest) {
    return asked.stream()
        .mapToLong(
            each ->
                Math.max(
                    0, Math.min(each.getQueueSize().longValue(), longest) - Limits.ASSURED_QUEUE))
        .sum();
  }

  /** An event item's queue grows as it fills, so it takes none. */
  private static long places(BaseMonitoredItem<?> item) {
    return item instanceof EventItem ? 0 : Math.max(0, item.getQueueSize() - Limits.ASSURED_QUEUE);
  }

  private static MonitoringParameters cut(MonitoringParameters asked, int longest) {
    return new MonitoringParameters(
        asked.getClientHandle(),
        asked.getSamplingInterval(),
        asked.getFilter(),
        uint(Math.min(asked.getQueueSize().longValue(), longest)),
        asked.getDiscardOldest());
  }

  private static boolean isForEvents(ReadValueId what) {
    return AttributeId.EventNotifier.isEqual(what.getAttributeId());
  }

  private boolean isDeleted(BaseMonitoredItem<?> item) {
    return find(item.getSubscriptionId(), item.getId()) == null;
  }

  private @Nullable BaseMonitoredItem<?> find(UInteger subscriptionId, UInteger itemId) {
    Subscription subscription = server.getSubscriptions().get(subscriptionId);
    return subscription == null ? null : subscription.getMonitoredItems().get(itemId);
  }
}
