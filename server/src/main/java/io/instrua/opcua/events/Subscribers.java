package io.instrua.opcua.events;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.opcua.space.Fragment;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** Takes over the event items on every node, and knows which there are. */
final class Subscribers extends Fragment {
  /** For a client that asks for 0 or 1, which leave the size to the server. */
  static final UInteger DEFAULT_QUEUE = uint(10_000);

  private record Key(UInteger subscription, UInteger item) {
    static Key of(MonitoredItem item) {
      return new Key(item.getSubscriptionId(), item.getId());
    }
  }

  private final Map<Key, Subscriber> all = new ConcurrentHashMap<>();

  Collection<Subscriber> all() {
    return all.values();
  }

  /** Puts ours in the place of the item that Milo has just made, unless that is gone already. */
  void replace(
      Session session,
      UInteger subscriptionId,
      UInteger itemId,
      Selection selection,
      EventTypes types) {
    Subscription subscription = session.getSubscriptionManager().getSubscription(subscriptionId);
    if (subscription == null) {
      return;
    }
    synchronized (subscription) {
      BaseMonitoredItem<?> milo = subscription.getMonitoredItems().get(itemId);
      if (milo != null
          && session.getSubscriptionManager().getSubscription(subscriptionId) != null) {
        var subscriber = new Subscriber(milo, selection, types);
        subscription.addMonitoredItems(List.of(subscriber));
        all.put(Key.of(subscriber), subscriber);
      }
    }
  }

  @Override
  public void onEventItemsDeleted(List<EventItem> items) {
    items.forEach(item -> all.remove(Key.of(item)));
  }

  @Override
  public RevisedEventItemParameters onCreateEventItem(ReadValueId item, UInteger queueSize) {
    return new RevisedEventItemParameters(queueSize.longValue() <= 1 ? DEFAULT_QUEUE : queueSize);
  }

  @Override
  public RevisedEventItemParameters onModifyEventItem(ReadValueId item, UInteger queueSize) {
    return onCreateEventItem(item, queueSize);
  }

  @Override
  public boolean filterOnCreateEventItem(OpcUaServer server, ReadValueId item) {
    return true;
  }

  @Override
  public boolean filterOnModifyEventItem(OpcUaServer server, ReadValueId item) {
    return true;
  }

  @Override
  public boolean filterOnEventItemsCreated(OpcUaServer server, ReadValueId item) {
    return true;
  }

  @Override
  public boolean filterOnEventItemsModified(OpcUaServer server, ReadValueId item) {
    return true;
  }

  @Override
  public boolean filterOnEventItemsDeleted(OpcUaServer server, ReadValueId item) {
    return true;
  }
}
