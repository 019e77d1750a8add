package io.instrua.opcua.events;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.model.Role;
import io.instrua.opcua.limits.Backlog;
import io.instrua.opcua.limits.Limits;
import io.instrua.opcua.limits.PublishRoom;
import io.instrua.opcua.space.Access;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.milo.opcua.sdk.server.items.BaseMonitoredItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;

/**
 * A monitored item for events, in the place of Milo's. That one takes only trees of nodes, and
 * falls silent if a single select clause names a field that the clause's type inherits.
 */
final class Subscriber extends MonitoredEventItem implements Backlog {
  /** They are about the subscription itself, so no where clause holds them back. */
  private static final Set<NodeId> UNFILTERED =
      Set.of(
          NodeIds.RefreshStartEventType,
          NodeIds.RefreshEndEventType,
          NodeIds.RefreshRequiredEventType);

  /** Milo would put a whole queue into one response, which can be more than a message may hold. */
  private static final int MOST_PER_PUBLISH = 250;

  /** Even a small event takes about as much memory as this many values. */
  private static final int LEAST_WEIGHT = 8;

  private static final int BYTES_PER_WEIGHT = 128;

  @SuppressWarnings("ArrayRecordComponent") // Milo takes the array, and none is compared.
  private record Queued(Variant[] fields, int bytes) {
    int weight() {
      return Math.max(LEAST_WEIGHT, bytes / BYTES_PER_WEIGHT);
    }
  }

  private final EventTypes types;
  private final AtomicLong growth;
  private final Deque<Queued> waiting = new ArrayDeque<>();
  private int weight;
  private volatile Selection selection;

  /** Room beyond the queue's size, until the last refresh has been published. */
  private int refreshRoom;

  private boolean overflowed;

  /**
   * @param growth gets the weight of each event that is queued
   */
  Subscriber(
      BaseMonitoredItem<?> milo,
      UInteger queueSize,
      Selection selection,
      EventTypes types,
      AtomicLong growth) {
    super(
        types.server(),
        milo.getSession(),
        milo.getId(),
        milo.getSubscriptionId(),
        milo.getReadValueId(),
        milo.getMonitoringMode(),
        milo.getTimestampsToReturn(),
        uint(milo.getClientHandle()),
        0,
        uint(1),
        milo.isDiscardOldest());
    setQueueSize(queueSize);
    this.types = types;
    this.growth = growth;
    this.selection = selection;
  }

  /** Asked each time: a user can be removed, and a subscription can pass to another session. */
  boolean mayHear(String instrument, Role least, Access access) {
    NodeId notifier = readValueId.getNodeId();
    return (notifier.equals(NodeIds.Server) || notifier.getIdentifier().equals(instrument))
        && access.role(session, instrument).includes(least);
  }

  void offer(UaEvent event) {
    if (UNFILTERED.contains(event.type())) {
      enqueue(selection.fieldsOf(event));
    } else {
      selection.apply(event).ifPresent(this::enqueue);
    }
  }

  /** Queues a whole refresh, however short the queue that the client asked for. */
  synchronized void refresh(UaEvent start, List<UaEvent> conditions, UaEvent end) {
    refreshRoom = Math.max(refreshRoom, conditions.size() + 2);
    offer(start);
    conditions.forEach(this::offer);
    offer(end);
  }

  @Override
  public synchronized int weight() {
    return weight;
  }

  @Override
  public synchronized void shed(int keep) {
    while (weight > keep) {
      discardOne();
    }
  }

  synchronized void markOverflow() {
    overflowed = isSamplingEnabled();
  }

  @Override
  protected synchronized void enqueue(Variant[] fields) {
    if (!isSamplingEnabled()) {
      return;
    }
    var event = new Queued(fields, selection.bytesOf(fields));
    if (event.bytes > PublishRoom.BYTES) {
      overflowed = true;
      return;
    }
    while (waiting.size() >= queueSize + refreshRoom
        || weight + event.weight() > Limits.UNSENT_VALUES) {
      discardOne();
      Subscription subscription = session.getSubscriptionManager().getSubscription(subscriptionId);
      if (subscription != null) {
        subscription.getSubscriptionDiagnostics().getEventQueueOverflowCount().increment();
      }
    }
    waiting.addLast(event);
    weight += event.weight();
    growth.addAndGet(event.weight());
  }

  @Override
  public synchronized boolean hasNotifications() {
    return (overflowed || !waiting.isEmpty()) && monitoringMode == MonitoringMode.Reporting;
  }

  @Override
  public synchronized boolean getNotifications(List<UaStructuredType> notifications, int max) {
    PublishRoom room = PublishRoom.after(notifications);
    for (int i = 0;
        i < Math.min(max, MOST_PER_PUBLISH) && (overflowed || !waiting.isEmpty());
        i++) {
      // The notice stands at the end of the queue from which events were lost.
      boolean notice = overflowed && (discardOldest || waiting.isEmpty());
      Queued event = notice ? overflowNotice() : waiting.getFirst();
      if (!room.take(event.bytes)) {
        break;
      }
      if (notice) {
        overflowed = false;
      } else {
        weight -= waiting.removeFirst().weight();
      }
      notifications.add(wrapQueueValue(event.fields));
    }
    boolean drained = !overflowed && waiting.isEmpty();
    if (drained) {
      refreshRoom = 0;
      triggered = false;
    }
    return drained;
  }

  @Override
  public synchronized void setMonitoringMode(MonitoringMode mode) {
    super.setMonitoringMode(mode);
    if (mode == MonitoringMode.Disabled) {
      waiting.clear();
      weight = 0;
      overflowed = false;
    }
  }

  /** Given another size, Milo would allocate a queue of its own. */
  @Override
  public synchronized void modify(
      TimestampsToReturn timestamps,
      UInteger clientHandle,
      double samplingInterval,
      MonitoringFilter filter,
      UInteger newSize,
      boolean discardOldest)
      throws UaException {
    super.modify(
        timestamps, clientHandle, samplingInterval, filter, uint(queueSize), discardOldest);
    setQueueSize(newSize);
  }

  @Override
  public void installFilter(MonitoringFilter filter) throws UaException {
    if (!(filter instanceof EventFilter events)) {
      throw new UaException(StatusCodes.Bad_FilterNotAllowed);
    }
    selection = new Selection(events, types).requireUsable();
  }

  @Override
  public ExtensionObject getFilterResult() {
    return selection.result();
  }

  private void discardOne() {
    weight -= (discardOldest ? waiting.removeFirst() : waiting.removeLast()).weight();
    overflowed = true;
  }

  private Queued overflowNotice() {
    String message = "Events were lost: the queue was full";
    Variant[] fields =
        selection.fieldsOf(
            UaEvent.of(NodeIds.EventQueueOverflowEventType, Instant.now(), 500, message)
                .from(NodeIds.Server, "Internal/EventQueueOverflow"));
    return new Queued(fields, selection.bytesOf(fields));
  }
}
