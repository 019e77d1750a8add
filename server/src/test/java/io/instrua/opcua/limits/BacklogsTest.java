package io.instrua.opcua.limits;

import static io.instrua.opcua.limits.BareSubscription.messages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.ThermostatServer;
import io.instrua.model.Role;
import io.instrua.opcua.TestClient;
import io.instrua.opcua.events.EventWatch;
import io.instrua.opcua.events.UaEvent;
import io.instrua.runtime.Thermostat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacklogsTest {
  private static final NodeId ACTUAL = TestClient.id("T1.Actual");
  private static final String LOST = "Events were lost: the queue was full";

  /** An operator gets no audit events, so a test knows of every event. */
  private static final String OPERATOR = "security: {policies: [None], anonymous: operator}";

  private ThermostatServer server;
  private TestClient client;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    server = new ThermostatServer(folder, OPERATOR, "poll: 1h");
    client = TestClient.connect(server.url());
    client.awaitValue("T1.Actual", 21.5);
  }

  @AfterEach
  void stop() {
    client.close();
    server.close();
  }

  @Test
  void aClientThatFetchesNothingKeepsTheNewestValuesAndIsToldOfTheLoss() throws Exception {
    OpcUaClient milo = client.milo();
    UInteger id =
        milo.createSubscription(10, uint(60_000), uint(100), uint(0), true, ubyte(0))
            .getSubscriptionId();
    var item =
        new MonitoredItemCreateRequest(
            new ReadValueId(TestClient.id("T1.Actual"), AttributeId.Value.uid(), null, null),
            MonitoringMode.Reporting,
            new MonitoringParameters(uint(1), 0.0, null, uint(20_000), true));
    milo.createMonitoredItems(id, TimestampsToReturn.Neither, Collections.nCopies(100, item));
    for (int i = 1; i <= 15_000; i++) {
      server.instrument().set(Thermostat.ACTUAL, (double) i);
    }
    server.application().server().sweep();

    List<DataValue> values = new ArrayList<>();
    PublishResponse response;
    do {
      response = milo.publish(List.of());
      var data =
          (DataChangeNotification)
              response
                  .getNotificationMessage()
                  .getNotificationData()[0]
                  .decode(milo.getStaticEncodingContext());
      Arrays.stream(data.getMonitoredItems()).forEach(each -> values.add(each.getValue()));
    } while (response.getMoreNotifications());
    assertThat(values.size()).isBetween(Limits.UNSENT_VALUES / 4, Limits.UNSENT_VALUES + 100);
    assertThat(values.get(0).statusCode().isOverflowSet()).isTrue();
    assertThat(values.stream().filter(value -> value.value().value().equals(15_000.0)))
        .hasSize(100);
  }

  @Test
  void aSubscriptionKeepsItsLast1024UnacknowledgedMessages() throws UaException {
    var subscription = BareSubscription.of(client, 1);
    subscription.watchValues(ACTUAL, 1025, 1);
    for (int i = 0; i < 1024; i++) {
      subscription.publish();
    }
    assertThat(subscription.publish().getAvailableSequenceNumbers()).hasSize(1024);
    assertForgotten(subscription, 1);
    assertKept(subscription, 2);
  }

  @Test
  void theSubscriptionWithTheMostUnacknowledgedBytesLosesItsOldest() throws UaException {
    try (var other = TestClient.connect(server.url())) {
      var modest = BareSubscription.of(other);
      modest.watchValues(ACTUAL, 1, 1);
      modest.publish();
      var greedy = BareSubscription.of(client);
      greedy.watchEvents(1, messages(100));
      int sent = 0;
      for (long bytes = 0; bytes <= Limits.UNACKNOWLEDGED_BYTES; sent++) {
        assertThat(sent).isLessThan(1024);
        send("x".repeat(3000));
        bytes += Sizes.bytes(greedy.publish().getNotificationMessage().getNotificationData());
      }
      server.application().server().sweep();
      assertForgotten(greedy, 1);
      assertKept(greedy, sent);
      assertKept(modest, 1);
    }
  }

  @Test
  void eventsOfManyFieldsCountForMore() throws UaException {
    var subscription = BareSubscription.of(client);
    subscription.watchEvents(4, messages(1000));
    sendAndAwaitFilters(IntStream.range(0, 2000).mapToObj(i -> "No. " + i).toList());
    server.application().server().sweep();
    // Each takes 4 kB, so all 8,000 would fit the count of small events but not its memory.
    assertThat(subscription.fetchMessages())
        .hasSizeBetween(100, 2000)
        .startsWith(LOST)
        .filteredOn("No. 1999"::equals)
        .hasSize(4);
  }

  @Test
  void theEventsOfManyItemsComeInResponsesThatAClientAccepts() throws UaException {
    var subscription = BareSubscription.of(client);
    subscription.watchEvents(100, messages(1));
    sendAndAwaitFilters(Collections.nCopies(100, "x".repeat(500)));
    assertThat(subscription.fetchMessages()).hasSize(10_000).doesNotContain(LOST);
  }

  @Test
  void anEventTooLargeForAResponseIsReportedAsLost() throws UaException {
    var subscription = BareSubscription.of(client);
    subscription.watchEvents(1, messages(1000));
    sendAndAwaitFilters(List.of("x".repeat(3000), "short"));
    assertThat(subscription.fetchMessages()).containsExactly(LOST, "short");
  }

  private void send(String message) {
    var event = UaEvent.of(NodeIds.BaseEventType, Instant.now(), 1, message);
    server.application().server().events().send(event, "", Role.OBSERVER);
  }

  private void sendAndAwaitFilters(List<String> messages) {
    messages.forEach(this::send);
    EventWatch.awaitFilters(server.application().server().events());
  }

  private static void assertForgotten(BareSubscription subscription, int message) {
    assertThatThrownBy(() -> subscription.milo().republish(subscription.id(), uint(message)))
        .hasMessageContaining("Bad_MessageNotAvailable");
  }

  private static void assertKept(BareSubscription subscription, int message) throws UaException {
    var again = subscription.milo().republish(subscription.id(), uint(message));
    assertThat(again.getNotificationMessage().getSequenceNumber()).isEqualTo(uint(message));
  }
}
