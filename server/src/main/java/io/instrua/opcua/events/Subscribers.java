package io.instrua.opcua.events;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.opcua.limits.Limits;
import io.instrua.opcua.space.Fragment;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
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
  private final AtomicLong growth = new AtomicLong();
  private final Runnable trimQueues;

  Subscribers(Runnable trimQueues) {
    this.trimQueues = trimQueues;
  }

  /** A burst to many items can fill the heap between two regular sweeps. Hold no item's lock. */
  void trimAfterGrowth() {
    if (growth.get() > Limits.UNSENT_VALUES / 4) {
      growth.set(0);
      trimQueues.run();
    }
  }

  static UInteger revised(UInteger queueSize) {
    long asked = queueSize.longValue();
    return asked <= 1 ? DEFAULT_QUEUE : uint(Math.min(asked, Limits.QUEUE));
  }

  Collection<Subscriber> all() {
    return all.values();
  }

  /** Puts ours in the place of the item that Milo has just made, unless that is gone already. */
  void replace(
      Session session,
      UInteger subscriptionId,
      UInteger itemId,
      UInteger queueSize,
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
        var subscriber = new Subscriber(milo, queueSize, selection, types, growth);
        subscription.addMonitoredItems(List.of(subscriber));
        all.put(Key.of(subscriber), subscriber);
      }
    }
  }

  @Override
  public void onEventItemsDeleted(List<EventItem> items) {
    items.forEach(item -> all.remove(Key.of(item)));
  }

  /** Milo allocates its item's queue whole, though that item is about to be replaced. */
  @Override
  public RevisedEventItemParameters onCreateEventItem(ReadValueId item, UInteger queueSize) {
    return new RevisedEventItemParameters(uint(1));
  }

  @Override
  public RevisedEventItemParameters onModifyEventItem(ReadValueId item, UInteger queueSize) {
    return new RevisedEventItemParameters(revised(queueSize));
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
