package io.instrua.opcua.space;

import io.instrua.opcua.nodes.Namespace;
import io.instrua.runtime.Timers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** All monitored items on our nodes, each with the push that feeds it while it is enabled. */
final class Pushes {
  private final NodeStore store;
  private final Attributes attributes;
  private final Access access;
  private final Timers timers;
  private final Map<DataItem, Optional<Push>> items = new HashMap<>();

  Pushes(NodeStore store, Attributes attributes, Access access, Timers timers) {
    this.store = store;
    this.attributes = attributes;
    this.access = access;
    this.timers = timers;
  }

  synchronized void add(DataItem item) {
    items.put(item, start(item));
  }

  /** After a change of its parameters or its mode. An item that was deleted meanwhile stays so. */
  synchronized void renew(DataItem item) {
    if (items.containsKey(item)) {
      remove(item);
      add(item);
    }
  }

  synchronized void remove(DataItem item) {
    Optional<Push> push = items.remove(item);
    if (push != null) {
      push.ifPresent(Push::stop);
    }
  }

  /** After an instrument came or went: its items follow it through a reload. */
  synchronized void renewAllOf(String instrument) {
    for (DataItem item : List.copyOf(items.keySet())) {
      NodeId id = item.getReadValueId().getNodeId();
      if (Namespace.INSTRUMENTS.holds(id)
          && (id.getIdentifier() + ".").startsWith(instrument + ".")) {
        renew(item);
      }
    }
  }

  private Optional<Push> start(DataItem item) {
    if (!item.isSamplingEnabled()) {
      return Optional.empty();
    }
    Served served = store.find(item.getReadValueId().getNodeId());
    if (served == null) {
      item.setValue(new DataValue(StatusCodes.Bad_NodeIdUnknown));
      return Optional.empty();
    }
    var push = new Push(item, served, attributes, access, timers);
    push.start();
    return Optional.of(push);
  }
}
