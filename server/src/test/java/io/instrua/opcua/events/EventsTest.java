package io.instrua.opcua.events;

import static io.instrua.opcua.events.EventWatch.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.NodeIds.Server;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.instrua.app.ThermostatServer;
import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Role;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.opcua.TestClient;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.TypeNodes;
import io.instrua.runtime.Common;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventsTest {
  private static final Field<Integer> COUNT = Field.of("Count", ValueType.UINT16, "How many.");
  private static final EventType COUNTED = EventType.of("CountedEventType", 200, "A count.", COUNT);

  @TempDir static Path folder;
  private static ThermostatServer server;
  private static TestClient client;

  @BeforeAll
  static void start() throws IOException {
    server = new ThermostatServer(folder, "security: {policies: [None], anonymous: operator}", "");
    client = TestClient.connect(server.url());
    client.awaitValue("T1.Link.Connected", true);
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void burstArrivesWholeAndInOrderThoughNoQueueWasAskedFor() {
    var watch = EventWatch.on(client, TestClient.id("T1"), "3:Count", "Count");
    IntStream.range(0, 1000).forEach(i -> raise("T1", COUNTED, "", Values.of(COUNT, i)));
    watch.awaitEvent("Count", ushort(999));
    assertThat(watch.column("3:Count"))
        .isEqualTo(IntStream.range(0, 1000).mapToObj(i -> ushort(i)).toList());
  }

  @Test
  void instrumentGivesItsOwnEventsAndServerGivesAll() {
    var one = EventWatch.on(client, TestClient.id("T1"), "SourceName", "SourceNode", "EventType");
    var all = EventWatch.on(client, Server, "SourceName");
    List.of("T10", "", "T1").forEach(name -> raise(name, Common.RESTARTED, "", Values.NONE));
    all.awaitEvent("SourceName", "T1");
    assertThat(one.awaitEvent("SourceName", "T1"))
        .containsEntry("SourceNode", TestClient.id("T1"))
        .containsEntry("EventType", Namespace.TYPES.id("InstrumentRestartedEventType"));
    assertThat(one.seen()).hasSize(1);
    assertThat(all.column("SourceName")).containsExactly("T10", "Server", "T1");
  }

  @Test
  void fieldsThatAnEventLacksAreNull() {
    SimpleAttributeOperand[] selects = {
      field(TypeNodes.EVENT_TYPE, "Message"),
      field(NodeIds.AlarmConditionType, "Message"),
      field("ConditionId"),
      field("No/Such"),
      field(new NodeId(3, "NoSuchType"), "Message")
    };
    var filter = new EventFilter(selects, new ContentFilter(null));
    var watch = EventWatch.on(client, Server, 0, filter, "a", "b", "c", "d", "e");
    raise("T1", Common.RESTARTED, "inherited", Values.NONE);
    assertThat(watch.awaitEvent("a", "inherited").values())
        .containsExactly("inherited", null, null, null, null);
    var result = (EventFilterResult) watch.item().getFilterResult().orElseThrow().decode(context());
    assertThat(result.getSelectClauseResults())
        .extracting(StatusCode::value)
        .containsExactly(0L, 0L, 0L, 0L, StatusCodes.Bad_TypeDefinitionInvalid);
  }

  @Test
  void whereClauseTestsTypesAndFields() {
    var where =
        where(
            element(FilterOperator.And, new ElementOperand(uint(1)), new ElementOperand(uint(2))),
            element(FilterOperator.OfType, literal(TypeNodes.EVENT_TYPE)),
            element(FilterOperator.GreaterThan, field("Severity"), literal(300)));
    var watch = EventWatch.on(client, Server, 0, where, "Message");
    raise("T1", COUNTED, "too mild", Values.of(COUNT, 1));
    events()
        .send(UaEvent.of(NodeIds.SystemEventType, Instant.now(), 900, "other"), "", Role.OBSERVER);
    raise("T1", Common.RESTARTED, "passes", Values.NONE);
    watch.awaitEvent("Message", "passes");
    assertThat(watch.seen()).hasSize(1);
  }

  @Test
  void badWhereClauseIsRefused() {
    var where = where(element(FilterOperator.Not, new ElementOperand(uint(7))));
    assertThat(EventWatch.on(client, Server, 0, where, "Message").item().getCreateResult())
        .contains(new StatusCode(StatusCodes.Bad_MonitoredItemFilterInvalid));
  }

  @Test
  void whereClauseThatLoopsPassesNothing() throws UaException {
    var loop =
        where(
            element(FilterOperator.Not, new ElementOperand(uint(1))),
            element(FilterOperator.Not, new ElementOperand(uint(0))));
    var filter = new EventFilter(new SimpleAttributeOperand[] {field("Message")}, loop);
    assertThat(
            events()
                .selection(filter)
                .apply(UaEvent.of(NodeIds.BaseEventType, Instant.now(), 1, "")))
        .isEmpty();
  }

  @Test
  void eventForEngineersDoesNotReachAnOperator() {
    var watch = EventWatch.on(client, Server, "Message", "ClientUserId");
    for (Role least : List.of(Role.ENGINEER, Role.OBSERVER)) {
      var event = UaEvent.of(NodeIds.AuditEventType, Instant.now(), 100, least.word());
      events().send(event.with("ClientUserId", "ann"), "T1", least);
    }
    assertThat(watch.awaitEvent("Message", "observer")).containsEntry("ClientUserId", "ann");
    assertThat(watch.seen()).hasSize(1);
  }

  @Test
  void fullQueueSaysThatEventsWereLost() throws UaException {
    var small = EventWatch.on(client, Server, 2, new ContentFilter(null), "Message", "EventType");
    var large = EventWatch.on(client, Server, "Message");
    small.subscription().setPublishingMode(false);
    List.of("a", "b", "c", "d").forEach(text -> raise("T1", Common.RESTARTED, text, Values.NONE));
    events().send(UaEvent.of(NodeIds.BaseEventType, Instant.now(), 1, "e"), "", Role.OBSERVER);
    large.awaitEvent("Message", "e");
    small.subscription().setPublishingMode(true);
    small.awaitEvent("Message", "e");
    assertThat(small.column("EventType").get(0)).isEqualTo(NodeIds.EventQueueOverflowEventType);
    assertThat(small.column("Message")).endsWith("d", "e").doesNotContain("a", "b");
  }

  @Test
  void backlogLargerThanAMessageArrivesWhole() throws UaException {
    var late = EventWatch.on(client, Server, "Message", "Severity");
    var prompt = EventWatch.on(client, Server, "Severity");
    late.subscription().setPublishingMode(false);
    String text = "x".repeat(4000);
    for (int severity = 1; severity <= 1000; severity++) {
      events()
          .send(
              UaEvent.of(NodeIds.BaseEventType, Instant.now(), severity, text), "", Role.OBSERVER);
    }
    prompt.awaitEvent("Severity", ushort(1000));
    late.subscription().setPublishingMode(true);
    late.awaitEvent("Severity", ushort(1000));
    assertThat(late.seen()).hasSize(1000);
  }

  @Test
  void eventsBeyondTheBacklogAreDroppedAndSubscribersAreTold() {
    var severe = where(element(FilterOperator.GreaterThan, field("Severity"), literal(1)));
    var watch = EventWatch.on(client, Server, 0, severe, "Message", "EventType");
    var stalled = new Semaphore(0);
    events().courier().execute(stalled::acquireUninterruptibly);
    try {
      await().until(stalled::hasQueuedThreads);
      var mild = UaEvent.of(NodeIds.BaseEventType, Instant.now(), 1, "mild");
      // Meant for engineers, so that no other test's item has to queue them.
      IntStream.range(1, Events.BACKLOG).forEach(i -> events().send(mild, "", Role.ENGINEER));
      List.of("fits", "one too many")
          .forEach(text -> raise("T1", Common.RESTARTED, text, Values.NONE));
      watch.awaitEvent("EventType", NodeIds.EventQueueOverflowEventType);
    } finally {
      stalled.release();
    }
    watch.awaitEvent("Message", "fits");
    raise("T1", Common.RESTARTED, "afterwards", Values.NONE);
    watch.awaitEvent("Message", "afterwards");
    assertThat(watch.column("Message")).hasSize(3).endsWith("fits", "afterwards");
  }

  @Test
  void queueSizeIsRevisedToTheDefaultOrTheLargest() {
    assertThat(IntStream.of(0, 1, 2, 70_000))
        .extracting(
            asked ->
                EventWatch.on(client, Server, asked, where(), "Message")
                    .item()
                    .getRevisedQueueSize()
                    .orElseThrow()
                    .intValue())
        .containsExactly(10_000, 10_000, 2, 65_535);
  }

  @Test
  void filterPastItsCountOfClausesIsRefused() throws UaException {
    assertThat(selectionOf(1000, 256).isUsable()).isTrue();
    assertThatThrownBy(() -> selectionOf(1001, 0)).hasMessageContaining("Bad_EventFilterInvalid");
    assertThatThrownBy(() -> selectionOf(1, 257)).hasMessageContaining("Bad_EventFilterInvalid");
  }

  @Test
  void literalThatHoldsOtherValuesIsRefused() {
    for (Object many : List.of(new Boolean[] {true}, new DataValue(new Variant(true)))) {
      var where = where(element(FilterOperator.IsNull, literal(many)));
      assertThat(EventWatch.on(client, Server, 0, where, "Message").item().getCreateResult())
          .contains(new StatusCode(StatusCodes.Bad_MonitoredItemFilterInvalid));
    }
  }

  @Test
  void indexRangeHasTwoDimensionsAtMost() throws UaException {
    var selects =
        Stream.of("0,0", "0,0,0")
            .map(
                range ->
                    new SimpleAttributeOperand(
                        NodeIds.BaseEventType,
                        field("Message").getBrowsePath(),
                        AttributeId.Value.uid(),
                        range))
            .toArray(SimpleAttributeOperand[]::new);
    Selection selection = events().selection(new EventFilter(selects, where()));
    assertThat(((EventFilterResult) selection.result().decode(context())).getSelectClauseResults())
        .extracting(StatusCode::value)
        .containsExactly(0L, StatusCodes.Bad_IndexRangeInvalid);
  }

  private static Selection selectionOf(int selects, int elements) throws UaException {
    var element = element(FilterOperator.IsNull, field("Message"));
    return events()
        .selection(
            new EventFilter(
                Collections.nCopies(selects, field("Message"))
                    .toArray(SimpleAttributeOperand[]::new),
                where(
                    Collections.nCopies(elements, element).toArray(ContentFilterElement[]::new))));
  }

  private static Events events() {
    return server.application().server().events();
  }

  private static void raise(String instrument, EventType type, String message, Values details) {
    var event =
        new Event(
            UUID.randomUUID(), Instant.now(), instrument, type, type.severity(), message, details);
    server.instrument().environment().events().send(event);
  }

  private static EncodingContext context() {
    return client.milo().getStaticEncodingContext();
  }

  private static LiteralOperand literal(Object value) {
    return new LiteralOperand(new Variant(value));
  }

  private static ContentFilter where(ContentFilterElement... elements) {
    return new ContentFilter(elements);
  }

  private static ContentFilterElement element(FilterOperator operator, FilterOperand... operands) {
    return new ContentFilterElement(operator, ExtensionObject.encodeArray(context(), operands));
  }
}
