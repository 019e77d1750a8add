package io.instrua.opcua.space;

import io.instrua.model.Role;
import io.instrua.opcua.nodes.DiNodes;
import io.instrua.opcua.nodes.MemberNodes;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.TypeNodes;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plant;
import io.instrua.runtime.Timers;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AccessContext;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/**
 * Serves our three namespaces. It checks roles itself: an instrument on which a user has none is
 * not shown to that user.
 */
public final class InstrumentSpace extends Fragment implements Plant.Watcher {
  private final NodeStore store = new NodeStore();
  private final Access access;
  private final Attributes attributes;
  private final Pushes pushes;

  public InstrumentSpace(
      OpcUaServer server,
      List<InstrumentKind> kinds,
      Access access,
      Recording recording,
      Timers timers) {
    this.access = access;
    this.attributes = new Attributes(recording);
    this.pushes = new Pushes(store, attributes, access, timers);
    for (Namespace namespace : Namespace.values()) {
      if (server.getNamespaceTable().add(namespace.uri()).intValue() != namespace.index()) {
        throw new IllegalStateException(namespace.uri() + " did not get its index");
      }
    }
    List<Node> types = new ArrayList<>(DiNodes.all());
    types.addAll(TypeNodes.of(kinds));
    addTypes(types);
  }

  public NodeStore store() {
    return store;
  }

  public Access access() {
    return access;
  }

  public Recording recording() {
    return attributes.recording();
  }

  /** Adds those that are not there yet. */
  public void addTypes(List<Node> types) {
    store.add(types, null);
  }

  @Override
  public void added(Instrument instrument) {
    addTypes(TypeNodes.usedBy(instrument.model()));
    store.add(MemberNodes.stored(instrument.plan()), instrument);
    pushes.renewAllOf(instrument.name());
  }

  /** Clients must not hear that nodes are gone, when they will be back with the server. */
  @Override
  public void shutDown(Instrument instrument) {}

  @Override
  public void removed(Instrument instrument) {
    store.remove(instrument);
    pushes.renewAllOf(instrument.name());
  }

  @Override
  protected boolean filterNode(NodeId id) {
    return Namespace.owns(id);
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> ids) {
    DateTime now = DateTime.now();
    List<DataValue> values = new ArrayList<>(ids.size());
    for (ReadValueId id : ids) {
      Served served = store.find(id.getNodeId());
      Role role = roleOn(served, context);
      if (served == null) {
        values.add(new DataValue(StatusCodes.Bad_NodeIdUnknown));
      } else if (role == Role.NONE) {
        values.add(new DataValue(StatusCodes.Bad_UserAccessDenied));
      } else {
        values.add(attributes.read(served, id, role, timestamps, now));
      }
    }
    return values;
  }

  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> values) {
    return new Writes(store, access).write(context, values);
  }

  @Override
  public List<CallMethodResult> call(CallContext context, List<CallMethodRequest> requests) {
    return new Calls(store, access).call(context, requests);
  }

  @Override
  public List<ReferenceResult> browse(
      BrowseContext context, ViewDescription view, List<NodeId> ids) {
    List<ReferenceResult> results = new ArrayList<>(ids.size());
    for (NodeId id : ids) {
      Served served = store.find(id);
      boolean shown = served != null && roleOn(served, context) != Role.NONE;
      results.add(shown ? gather(context, view, id) : ReferenceResult.unknown());
    }
    return results;
  }

  @Override
  public ReferenceResult.ReferenceList gather(
      BrowseContext context, ViewDescription view, NodeId id) {
    return ReferenceResult.of(
        store.links(id).stream()
            .filter(link -> roleOn(store.find(link.target()), context) != Role.NONE)
            .map(link -> new Reference(id, link.type(), link.target().expanded(), link.isForward()))
            .toList());
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    items.forEach(pushes::add);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    items.forEach(pushes::renew);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    items.forEach(pushes::remove);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    for (MonitoredItem item : items) {
      if (item instanceof DataItem data) {
        pushes.renew(data);
      }
    }
  }

  /** Everyone who has a session may see the types. */
  private Role roleOn(@Nullable Served served, AccessContext context) {
    String scope = served == null ? null : served.scope();
    return scope == null ? Role.OBSERVER : access.role(context, scope);
  }
}
