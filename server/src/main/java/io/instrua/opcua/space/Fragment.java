package io.instrua.opcua.space;

import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/**
 * A part of the address space that has no nodes and claims no request. A subclass that is
 * registered first takes over one service, such as HistoryRead or event items, for any node: it
 * overrides that service's filter method and the service.
 */
public abstract class Fragment extends SimpleAddressSpaceFilter implements AddressSpaceFragment {
  @Override
  public final SimpleAddressSpaceFilter getFilter() {
    return this;
  }

  @Override
  protected boolean filterNode(NodeId id) {
    return false;
  }

  @Override
  protected boolean filterMonitoredItem(NodeId id) {
    return filterNode(id);
  }

  @Override
  public List<DataValue> read(
      ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> ids) {
    return Collections.nCopies(ids.size(), new DataValue(StatusCodes.Bad_NodeIdUnknown));
  }

  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> values) {
    return Collections.nCopies(values.size(), new StatusCode(StatusCodes.Bad_NotWritable));
  }

  @Override
  public List<ReferenceResult> browse(
      BrowseContext context, ViewDescription view, List<NodeId> ids) {
    return Collections.nCopies(ids.size(), ReferenceResult.unknown());
  }

  @Override
  public ReferenceResult.ReferenceList gather(
      BrowseContext context, ViewDescription view, NodeId id) {
    return ReferenceResult.of(List.of());
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {}

  @Override
  public void onDataItemsModified(List<DataItem> items) {}

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {}

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {}
}
