package io.instrua.opcua.space;

import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Timers;
import java.time.Duration;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;

/**
 * Feeds one monitored item as its cell changes. An item with a sampling interval gets a change at
 * once if the last was long enough ago, and otherwise the latest value when the interval is over.
 * Milo applies the trigger, the deadband and the queue.
 */
final class Push implements Cell.Listener {
  private final DataItem item;
  private final Served served;
  private final Attributes attributes;
  private final Access access;
  private final Timers timers;
  private final long interval;
  private final boolean watchesValue;

  private long nextAllowed = System.nanoTime();
  private boolean deferred;
  private boolean stopped;
  private Runnable stopComputing = () -> {};

  Push(DataItem item, Served served, Attributes attributes, Access access, Timers timers) {
    this.item = item;
    this.served = served;
    this.attributes = attributes;
    this.access = access;
    this.timers = timers;
    this.interval = (long) (item.getSamplingInterval() * 1e6);
    this.watchesValue = AttributeId.Value.isEqual(item.getReadValueId().getAttributeId());
  }

  void start() {
    Cell<?> cell = served.cell();
    if (cell == null) {
      Computed computed = served.computed();
      if (computed != null) {
        stopComputing = computed.onChange(this::recompute);
      }
      recompute();
    } else {
      cell.listen(this);
    }
  }

  void stop() {
    stopComputing.run();
    Cell<?> cell = served.cell();
    if (cell != null) {
      cell.unlisten(this);
    }
    synchronized (this) {
      stopped = true;
    }
  }

  @Override
  public void sampled(Sample<?> sample, boolean changed) {
    if (interval == 0) {
      item.setValue(valueOf(sample));
    } else {
      sampleOrDefer(sample, changed);
    }
  }

  /** A condition changes seldom, so each change goes out whatever the sampling interval. */
  private synchronized void recompute() {
    item.setValue(read());
  }

  private synchronized void sampleOrDefer(Sample<?> sample, boolean changed) {
    if (deferred) {
      return;
    }
    long now = System.nanoTime();
    if (now - nextAllowed >= 0) {
      // A mere confirmation of the value must not delay a change that follows it.
      nextAllowed = changed || !watchesValue ? now + interval : nextAllowed;
      item.setValue(valueOf(sample));
    } else if (changed) {
      deferred = true;
      timers.after(Duration.ofNanos(nextAllowed - now), this::sampleLatest);
    }
  }

  private synchronized void sampleLatest() {
    Cell<?> cell = served.cell();
    deferred = false;
    if (!stopped && cell != null) {
      nextAllowed = System.nanoTime() + interval;
      item.setValue(valueOf(cell.sample()));
    }
  }

  private DataValue valueOf(Sample<?> sample) {
    Cell<?> cell = served.cell();
    if (!watchesValue || cell == null || role() == Role.NONE) {
      return read();
    }
    return Attributes.within(
        item.getReadValueId(), UaValues.dataValue(cell.point().type(), sample));
  }

  private DataValue read() {
    Role role = role();
    return role == Role.NONE
        ? new DataValue(StatusCodes.Bad_UserAccessDenied)
        : attributes.read(
            served, item.getReadValueId(), role, TimestampsToReturn.Both, DateTime.now());
  }

  /** Asked each time: a user can be removed, and a subscription can pass to another session. */
  private Role role() {
    String scope = served.scope();
    return scope == null ? Role.OBSERVER : access.role(item.getSession(), scope);
  }
}
