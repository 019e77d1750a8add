package io.instrua.opcua.limits;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredDataItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;

/** Puts a {@link ValueItem} in the place of each that Milo makes, before a node hears of it. */
public final class ValueItemSwap extends AddressSpaceManager {
  private final OpcUaServer server;

  public ValueItemSwap(OpcUaServer server) {
    super(server);
    this.server = server;
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    List<DataItem> swapped = new ArrayList<>();
    for (DataItem item : items) {
      var milo = (MonitoredDataItem) item;
      var ours = new ValueItem(server, milo);
      Subscription subscription = server.getSubscriptions().get(milo.getSubscriptionId());
      // Otherwise it has been deleted already.
      if (subscription != null
          && subscription.getMonitoredItems().replace(milo.getId(), milo, ours)) {
        swapped.add(ours);
      }
    }
    super.onDataItemsCreated(swapped);
  }
}
