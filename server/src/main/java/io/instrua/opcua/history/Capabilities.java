package io.instrua.opcua.history;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Fills in the standard nodes that tell clients what history can do. */
public final class Capabilities {
  private static final int HISTORY_READ = 4;
  private static final List<NodeId> CHANGES =
      List.of(
          NodeIds.HistoryServerCapabilities_InsertDataCapability,
          NodeIds.HistoryServerCapabilities_ReplaceDataCapability,
          NodeIds.HistoryServerCapabilities_UpdateDataCapability,
          NodeIds.HistoryServerCapabilities_DeleteRawCapability,
          NodeIds.HistoryServerCapabilities_DeleteAtTimeCapability,
          NodeIds.HistoryServerCapabilities_InsertEventCapability,
          NodeIds.HistoryServerCapabilities_ReplaceEventCapability,
          NodeIds.HistoryServerCapabilities_UpdateEventCapability,
          NodeIds.HistoryServerCapabilities_DeleteEventCapability,
          NodeIds.HistoryServerCapabilities_InsertAnnotationCapability);
  private static final List<NodeId> AGGREGATE_FOLDERS =
      List.of(
          NodeIds.Server_ServerCapabilities_AggregateFunctions,
          NodeIds.HistoryServerCapabilities_AggregateFunctions);

  private final OpcUaServer server;

  private Capabilities(OpcUaServer server) {
    this.server = server;
  }

  public static void publish(OpcUaServer server, boolean isOn) {
    var nodes = new Capabilities(server);
    CHANGES.forEach(id -> nodes.set(id, false));
    nodes.set(NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability, isOn);
    nodes.set(NodeIds.HistoryServerCapabilities_AccessHistoryEventsCapability, isOn);
    nodes.set(NodeIds.HistoryServerCapabilities_ServerTimestampSupported, isOn);
    nodes.set(NodeIds.HistoryServerCapabilities_MaxReturnDataValues, uint(ValueReads.MOST_VALUES));
    nodes.set(NodeIds.HistoryServerCapabilities_MaxReturnEventValues, uint(EventReads.MOST_EVENTS));
    nodes.set(NodeIds.DefaultHAConfiguration_Stepped, true);
    nodes.set(NodeIds.DefaultHAConfiguration_ServerTimestampSupported, isOn);
    nodes.set(NodeIds.DefaultHAConfiguration_AggregateConfiguration_TreatUncertainAsBad, true);
    nodes.set(NodeIds.DefaultHAConfiguration_AggregateConfiguration_PercentDataBad, ubyte(100));
    nodes.set(NodeIds.DefaultHAConfiguration_AggregateConfiguration_PercentDataGood, ubyte(100));
    nodes.set(NodeIds.DefaultHAConfiguration_AggregateConfiguration_UseSlopedExtrapolation, false);
    if (isOn) {
      nodes.offerAggregatesAndEvents();
    }
  }

  private void offerAggregatesAndEvents() {
    for (NodeId folder : AGGREGATE_FOLDERS) {
      for (NodeId function : ValueReads.AGGREGATES.keySet()) {
        node(folder)
            .addReference(new Reference(folder, NodeIds.Organizes, function.expanded(), true));
      }
    }
    var root = (UaObjectNode) node(NodeIds.Server);
    root.setEventNotifier(ubyte(root.getEventNotifier().intValue() | HISTORY_READ));
  }

  private void set(NodeId id, Object value) {
    ((UaVariableNode) node(id)).setValue(new DataValue(new Variant(value)));
  }

  private UaNode node(NodeId id) {
    return server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
  }
}
