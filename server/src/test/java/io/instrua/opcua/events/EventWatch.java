package io.instrua.opcua.events;

import static io.instrua.opcua.TestClient.unchecked;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.opcua.TestClient;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;

/** One event item in a subscription of its own, which collects events as maps of their fields. */
public record EventWatch(
    OpcUaSubscription subscription, OpcUaMonitoredItem item, List<Map<String, Object>> seen) {

  /** Fields are paths such as {@code ActiveState/Id} or {@code 3:Contact}, or ConditionId. */
  public static EventWatch on(TestClient client, NodeId notifier, String... fields) {
    return on(client, notifier, 0, new ContentFilter(null), fields);
  }

  public static EventWatch on(
      TestClient client, NodeId notifier, int queue, ContentFilter where, String... fields) {
    var selects =
        Arrays.stream(fields).map(EventWatch::field).toArray(SimpleAttributeOperand[]::new);
    return on(client, notifier, queue, new EventFilter(selects, where), fields);
  }

  static EventWatch on(
      TestClient client, NodeId notifier, int queue, EventFilter filter, String... names) {
    List<Map<String, Object>> seen = new CopyOnWriteArrayList<>();
    var item = OpcUaMonitoredItem.newEventItem(notifier, filter);
    item.setQueueSize(uint(queue));
    item.setEventValueListener(
        (source, values) -> {
          Map<String, Object> event = new LinkedHashMap<>();
          for (int i = 0; i < names.length; i++) {
            Object value = values[i].value();
            event.put(names[i], value instanceof LocalizedText text ? text.text() : value);
          }
          seen.add(event);
        });
    return unchecked(
        () -> {
          var subscription = new OpcUaSubscription(client.milo(), 5);
          subscription.create();
          subscription.addMonitoredItem(item);
          subscription.createMonitoredItems();
          return new EventWatch(subscription, item, seen);
        });
  }

  static SimpleAttributeOperand field(String path) {
    return path.equals("ConditionId")
        ? new SimpleAttributeOperand(NodeIds.ConditionType, null, AttributeId.NodeId.uid(), null)
        : field(NodeIds.BaseEventType, path);
  }

  static SimpleAttributeOperand field(NodeId type, String path) {
    QualifiedName[] names =
        Arrays.stream(path.split("/")).map(QualifiedName::parse).toArray(QualifiedName[]::new);
    return new SimpleAttributeOperand(type, names, AttributeId.Value.uid(), null);
  }

  /** Waits until all events that were sent so far are in their queues. */
  public static void awaitFilters(Events events) {
    CompletableFuture.runAsync(() -> {}, events.courier()).join();
  }

  /** Waits for the first event with this value in a field. */
  public Map<String, Object> awaitEvent(String field, Object value) {
    return await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> seen.stream().filter(event -> value.equals(event.get(field))).findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  public List<Object> column(String field) {
    return seen.stream().map(event -> event.get(field)).toList();
  }
}
