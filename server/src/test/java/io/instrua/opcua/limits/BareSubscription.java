package io.instrua.opcua.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.opcua.TestClient;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventNotificationList;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;

/** A subscription that fetches and acknowledges nothing by itself. */
record BareSubscription(OpcUaClient milo, UInteger id) {
  static BareSubscription of(TestClient client) throws UaException {
    return of(client, 0);
  }

  /**
   * @param perPublish the most notifications in a response; 0 for any number
   */
  static BareSubscription of(TestClient client, int perPublish) throws UaException {
    OpcUaClient milo = client.milo();
    return new BareSubscription(
        milo,
        milo.createSubscription(1, uint(600_000), uint(1000), uint(perPublish), true, ubyte(0))
            .getSubscriptionId());
  }

  static SimpleAttributeOperand field(String indexRange, String... path) {
    QualifiedName[] names =
        Arrays.stream(path).map(name -> new QualifiedName(0, name)).toArray(QualifiedName[]::new);
    return new SimpleAttributeOperand(
        NodeIds.BaseEventType, names, AttributeId.Value.uid(), indexRange);
  }

  /** Selects the message so many times. */
  static EventFilter messages(int times, ContentFilterElement... where) {
    return new EventFilter(
        Collections.nCopies(times, field("", "Message")).toArray(SimpleAttributeOperand[]::new),
        new ContentFilter(where));
  }

  ContentFilterElement element(FilterOperator operator, List<FilterOperand> operands) {
    return new ContentFilterElement(
        operator,
        ExtensionObject.encodeArray(
            milo.getStaticEncodingContext(), operands.toArray(FilterOperand[]::new)));
  }

  MonitoringParameters parameters(EventFilter filter) {
    var encoded = ExtensionObject.encode(milo.getStaticEncodingContext(), filter);
    return new MonitoringParameters(uint(1), 0.0, encoded, uint(Limits.QUEUE), true);
  }

  List<UInteger> watchValues(NodeId node, int count, int queue) throws UaException {
    var parameters = new MonitoringParameters(uint(1), 0.0, null, uint(queue), true);
    return create(new ReadValueId(node, AttributeId.Value.uid(), null, null), count, parameters);
  }

  List<UInteger> watchEvents(int count, EventFilter filter) throws UaException {
    var server = new ReadValueId(NodeIds.Server, AttributeId.EventNotifier.uid(), null, null);
    return create(server, count, parameters(filter));
  }

  void link(UInteger trigger, List<UInteger> items) throws UaException {
    assertThat(milo.setTriggering(id, trigger, items, List.of()).getAddResults())
        .allMatch(StatusCode::isGood);
  }

  void delete(List<UInteger> items) throws UaException {
    milo.deleteMonitoredItems(id, items);
  }

  /** The next response of this subscription that is no keep-alive. */
  PublishResponse publish() throws UaException {
    while (true) {
      PublishResponse response = milo.publish(List.of());
      if (response.getSubscriptionId().equals(id)
          && !Sizes.all(response.getNotificationMessage().getNotificationData()).isEmpty()) {
        return response;
      }
    }
  }

  /** The first field of each event that waits, as a text. */
  List<String> fetchMessages() throws UaException {
    List<String> messages = new ArrayList<>();
    PublishResponse response;
    do {
      response = publish();
      ExtensionObject data = response.getNotificationMessage().getNotificationData()[0];
      for (EventFieldList event :
          ((EventNotificationList) data.decode(milo.getStaticEncodingContext())).getEvents()) {
        messages.add(((LocalizedText) event.getEventFields()[0].value()).text());
      }
    } while (response.getMoreNotifications());
    return messages;
  }

  private List<UInteger> create(ReadValueId what, int count, MonitoringParameters parameters)
      throws UaException {
    var item = new MonitoredItemCreateRequest(what, MonitoringMode.Reporting, parameters);
    MonitoredItemCreateResult[] results =
        milo.createMonitoredItems(id, TimestampsToReturn.Both, Collections.nCopies(count, item))
            .getResults();
    List<UInteger> ids = new ArrayList<>();
    for (MonitoredItemCreateResult result : results) {
      if (!result.getStatusCode().isGood()) {
        throw new UaException(result.getStatusCode());
      }
      ids.add(result.getMonitoredItemId());
    }
    return ids;
  }
}
