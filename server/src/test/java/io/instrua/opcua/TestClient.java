package io.instrua.opcua;

import static io.instrua.opcua.TestClient.unchecked;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.model.Names;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** Milo's client with short words. A tag is {@code <Instrument>.<Path>}. */
public record TestClient(OpcUaClient milo) implements AutoCloseable {
  /** Anonymous, with policy None. */
  public static TestClient connect(String url) {
    OpcUaClientConfig plain = unchecked(() -> OpcUaClient.create(url)).getConfig();
    // With more under way, Milo's client can take responses out of order and deliver some twice.
    var config = OpcUaClientConfig.copy(plain).setMaxPendingPublishRequests(uint(1)).build();
    return new TestClient(unchecked(() -> OpcUaClient.create(config).connect()));
  }

  public static NodeId id(String tag) {
    return new NodeId(2, tag);
  }

  public static <T> T unchecked(Callable<T> action) {
    try {
      return action.call();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  public DataValue read(String tag) {
    return read(id(tag), AttributeId.Value);
  }

  public DataValue read(NodeId node, AttributeId attribute) {
    return read(new ReadValueId(node, attribute.uid(), null, null));
  }

  public DataValue read(ReadValueId what) {
    return unchecked(() -> milo.read(0, TimestampsToReturn.Both, List.of(what))).getResults()[0];
  }

  /** Waits until a tag has this value, and is Good. */
  public void awaitValue(String tag, Object expected) {
    await(tag)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> read(tag),
            value -> value.statusCode().isGood() && expected.equals(value.value().value()));
  }

  public void awaitStatus(String tag, long code) {
    await(tag)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(30))
        .until(() -> read(tag), value -> value.statusCode().value() == code);
  }

  public StatusCode write(String tag, Object value) {
    return write(tag, DataValue.valueOnly(new Variant(value)));
  }

  public StatusCode write(String tag, DataValue value) {
    return unchecked(() -> milo.writeValues(List.of(id(tag)), List.of(value))).get(0);
  }

  public CallMethodResult call(String tag, Object... arguments) {
    return call(id(Names.parentOf(tag)), id(tag), arguments);
  }

  public CallMethodResult call(NodeId object, NodeId method, Object... arguments) {
    Variant[] inputs = Arrays.stream(arguments).map(Variant::new).toArray(Variant[]::new);
    var request = new CallMethodRequest(object, method, inputs);
    return unchecked(() -> milo.call(List.of(request))).getResults()[0];
  }

  /** Every change of a tag from now on, beginning with its present value. */
  public List<DataValue> watch(String tag) {
    return watch(OpcUaMonitoredItem.newDataItem(id(tag)), item -> {});
  }

  /** As above, with sampling 0 and a queue of 10,000 unless {@code adjust} says otherwise. */
  public List<DataValue> watch(OpcUaMonitoredItem item, Consumer<OpcUaMonitoredItem> adjust) {
    List<DataValue> seen = new CopyOnWriteArrayList<>();
    item.setSamplingInterval(0);
    item.setQueueSize(uint(10_000));
    item.setDataValueListener((source, value) -> seen.add(value));
    adjust.accept(item);
    subscribe(item);
    await().pollInterval(Duration.ofMillis(5)).until(() -> !seen.isEmpty());
    return seen;
  }

  /** Monitors an item in a subscription of its own. */
  public OpcUaSubscription subscribe(OpcUaMonitoredItem item) {
    return unchecked(
        () -> {
          var subscription = new OpcUaSubscription(milo, 5);
          subscription.create();
          subscription.addMonitoredItem(item);
          subscription.synchronizeMonitoredItems();
          return subscription;
        });
  }

  @Override
  public void close() {
    unchecked(milo::disconnect);
  }
}
