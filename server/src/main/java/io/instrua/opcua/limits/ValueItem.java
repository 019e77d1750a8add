package io.instrua.opcua.limits;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.lang.invoke.VarHandle;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;

/** Milo's monitored item for values, but it leaves for the next response what does not fit. */
final class ValueItem extends MonitoredDataItem implements Backlog {
  /** The client's handle, the status and two timestamps. */
  private static final int BYTES_AROUND_VALUE = 29;

  private static final VarHandle FILTER =
      MiloFields.find(MonitoredDataItem.class, "filter", DataChangeFilter.class);

  /** Lets an idle item answer without its lock: Milo asks each in every publishing interval. */
  private volatile boolean mayHoldValues;

  /**
   * @param milo has not been given a value yet
   */
  ValueItem(OpcUaServer server, MonitoredDataItem milo) {
    super(
        server,
        milo.getSession(),
        milo.getId(),
        milo.getSubscriptionId(),
        milo.getReadValueId(),
        milo.getMonitoringMode(),
        milo.getTimestampsToReturn(),
        uint(milo.getClientHandle()),
        milo.getSamplingInterval(),
        uint(milo.getQueueSize()),
        milo.isDiscardOldest());
    setEuRange(milo.getEuRange());
    setFilter((DataChangeFilter) FILTER.getVolatile(milo));
  }

  @Override
  public synchronized boolean getNotifications(List<UaStructuredType> notifications, int max) {
    PublishRoom room = PublishRoom.after(notifications);
    int most = Math.min(max, queue.size());
    int fit = 0;
    while (fit < most && room.take(BYTES_AROUND_VALUE + EncodedSize.of(queue.get(fit).value()))) {
      fit++;
    }
    boolean drained = super.getNotifications(notifications, fit);
    mayHoldValues = !drained;
    return drained;
  }

  /** The latest value does not count, and is never dropped. */
  @Override
  public int weight() {
    return mayHoldValues ? Math.max(0, queue.size() - 1) : 0;
  }

  @Override
  public synchronized void shed(int keep) {
    if (weight() > keep) {
      while (weight() > keep) {
        queue.remove();
      }
      DataValue oldest = queue.get(0);
      queue.set(0, oldest.withStatus(oldest.statusCode().withOverflow()));
    }
  }

  @Override
  protected synchronized void enqueue(DataValue value) {
    super.enqueue(value);
    mayHoldValues = true;
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized")
  public boolean hasNotifications() {
    return mayHoldValues && super.hasNotifications();
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The field is volatile.
  public boolean isTriggered() {
    return triggered;
  }
}
