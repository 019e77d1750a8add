package io.instrua.opcua.limits;

import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;

/**
 * Bounds what piles up for clients that do not fetch or acknowledge. Over the limit, the
 * subscription with the most loses its oldest, so one that keeps up loses nothing.
 */
final class Backlogs {
  private static final VarHandle UNACKNOWLEDGED =
      MiloFields.find(Subscription.class, "availableMessages", ConcurrentSkipListMap.class);

  private final OpcUaServer server;

  /** The bytes published since the unacknowledged were last counted. */
  private final AtomicLong growth = new AtomicLong();

  Backlogs(OpcUaServer server) {
    this.server = server;
  }

  synchronized void trim() {
    trim(Limits.UNSENT_VALUES, Backlogs::unsent, Backlogs::halveQueues);
    trimUnacknowledged();
  }

  /** A client that fetches fast can fill the heap between two regular sweeps. */
  void published(NotificationMessage message) {
    if (growth.addAndGet(bytesOf(message)) > Limits.UNACKNOWLEDGED_BYTES / 4) {
      trimUnacknowledged();
    }
  }

  /** The caller may hold one subscription's lock, so this waits for no subscription's. */
  private void trimUnacknowledged() {
    synchronized (growth) {
      growth.set(0);
      trim(Limits.UNACKNOWLEDGED_BYTES, Backlogs::unacknowledged, Backlogs::halveUnacknowledged);
    }
  }

  private void trim(
      long limit, ToLongFunction<Subscription> measure, Consumer<Subscription> halve) {
    Map<Subscription, Long> sizes = new HashMap<>();
    server.getSubscriptions().values().forEach(each -> sizes.put(each, measure.applyAsLong(each)));
    long total = sizes.values().stream().mapToLong(Long::longValue).sum();
    while (total > limit && !sizes.isEmpty()) {
      Subscription worst = Collections.max(sizes.entrySet(), Map.Entry.comparingByValue()).getKey();
      long before = Objects.requireNonNull(sizes.remove(worst));
      halve.accept(worst);
      long after = measure.applyAsLong(worst);
      total += after - before;
      if (after < before) {
        sizes.put(worst, after);
      }
    }
  }

  /** Each item's newest value does not count: it is never dropped. */
  private static long unsent(Subscription subscription) {
    long sum = 0;
    for (BaseMonitoredItem<?> item : subscription.getMonitoredItems().values()) {
      if (item instanceof Backlog backlog) {
        sum += backlog.weight();
      }
    }
    return sum;
  }

  private static void halveQueues(Subscription subscription) {
    for (BaseMonitoredItem<?> item : subscription.getMonitoredItems().values()) {
      if (item instanceof Backlog backlog) {
        backlog.shed(backlog.weight() / 2);
      }
    }
  }

  private static long unacknowledged(Subscription subscription) {
    long sum = 0;
    for (NotificationMessage message : messagesOf(subscription).values()) {
      sum += bytesOf(message);
    }
    return sum;
  }

  private static long bytesOf(NotificationMessage message) {
    return 256 + Sizes.bytes(message.getNotificationData());
  }

  /** They were sent once. A Republish of one gets Bad_MessageNotAvailable. */
  private static void halveUnacknowledged(Subscription subscription) {
    var messages = messagesOf(subscription);
    for (int drop = (messages.size() + 1) / 2; drop > 0; drop--) {
      messages.pollFirstEntry();
    }
  }

  @SuppressWarnings("unchecked") // The field's declared type.
  private static NavigableMap<UInteger, NotificationMessage> messagesOf(Subscription subscription) {
    return (ConcurrentSkipListMap<UInteger, NotificationMessage>) UNACKNOWLEDGED.get(subscription);
  }
}
