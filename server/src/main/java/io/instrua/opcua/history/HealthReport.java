package io.instrua.opcua.history;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.history.Health;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.opcua.space.Computed;
import io.instrua.opcua.space.NodeStore;
import io.instrua.runtime.Broadcast;
import io.instrua.runtime.Timers;
import io.instrua.runtime.alarm.ServerAlarms;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/**
 * Shows history's trouble as the alarm {@code Server.Alarms.History} and the count {@code
 * Server.History.Dropped}. It asks, because a writer that is stuck cannot tell.
 */
public final class HealthReport implements Computed {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final int SEVERITY = 800;

  private final Supplier<Health> source;
  private final ServerAlarms.Switch alarm;
  private final Timers timers;
  private final Broadcast<DataValue> changes = new Broadcast<>();
  private volatile DataValue dropped = count(0);

  private HealthReport(Supplier<Health> source, ServerAlarms.Switch alarm, Timers timers) {
    this.source = source;
    this.alarm = alarm;
    this.timers = timers;
  }

  /** Reports for as long as the timers run. */
  public static void start(
      Supplier<Health> source, ServerAlarms alarms, NodeStore store, Timers timers) {
    var report =
        new HealthReport(
            source, alarms.declare("History", SEVERITY, "The record is at risk"), timers);
    Node folder =
        Node.of(
            Namespace.of(ServerAlarms.OWNER, "History"),
            Namespace.TYPES.name("History"),
            "How recording is going.",
            new Node.Folder(NodeIds.BaseObjectType, false),
            Link.from(NodeIds.HasComponent, NodeIds.Server));
    store.add(List.of(folder), null);
    store.addComputed(
        Node.of(
            Node.childId(folder.id(), "Dropped"),
            Namespace.TYPES.name("Dropped"),
            "The samples and events since start-up that the disk could not take.",
            new Node.Variable(
                NodeIds.BaseDataVariableType, NodeIds.UInt32, -1, Variant.NULL_VALUE, null),
            Link.from(NodeIds.HasComponent, folder.id())),
        report);
    timers.after(PERIOD, report::look);
  }

  @Override
  public DataValue read() {
    return dropped;
  }

  @Override
  public Runnable onChange(Runnable task) {
    return changes.listen(value -> task.run());
  }

  private void look() {
    timers.after(PERIOD, this::look);
    Health health = source.get();
    alarm.set(health.problem() != null, Objects.requireNonNullElse(health.problem(), ""));
    DataValue now = count(health.dropped());
    if (!now.value().equals(dropped.value())) {
      dropped = now;
      changes.send(now);
    }
  }

  private static DataValue count(long number) {
    return new DataValue(new Variant(uint(Math.min(number, UInteger.MAX_VALUE))));
  }
}
