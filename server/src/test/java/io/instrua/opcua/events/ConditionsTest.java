package io.instrua.opcua.events;

import static io.instrua.opcua.TestClient.id;
import static io.instrua.opcua.TestClient.unchecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.NodeIds.AcknowledgeableConditionType_Acknowledge;
import static org.eclipse.milo.opcua.stack.core.NodeIds.ConditionType;
import static org.eclipse.milo.opcua.stack.core.NodeIds.ConditionType_ConditionRefresh;
import static org.eclipse.milo.opcua.stack.core.NodeIds.ConditionType_ConditionRefresh2;
import static org.eclipse.milo.opcua.stack.core.NodeIds.RefreshEndEventType;
import static org.eclipse.milo.opcua.stack.core.NodeIds.RefreshStartEventType;
import static org.eclipse.milo.opcua.stack.core.NodeIds.Server;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.ThermostatServer;
import io.instrua.opcua.TestClient;
import io.instrua.opcua.nodes.MemberNodes;
import io.instrua.opcua.nodes.Node;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Plan;
import io.instrua.runtime.alarm.AlarmExtension;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConditionsTest {
  private static final String ALARMS =
      "poll: 20ms, alarms: {Actual: {high: 20}, Door: {when: false}}";
  private static final NodeId HOT = id("T1.Alarms.ActualHigh");
  private static final String[] FIELDS = {
    "EventType",
    "EventId",
    "ConditionId",
    "SourceNode",
    "ActiveState/Id",
    "AckedState/Id",
    "Comment",
    "Quality",
    "HighLimit",
    "ShelvingState/CurrentState"
  };

  @TempDir Path folder;
  private ThermostatServer server;
  private TestClient client;

  @AfterEach
  void stop() {
    client.close();
    server.close();
  }

  @Test
  void refreshReachesOnlyThoseWhoAskAndFitsAnyQueue() throws IOException {
    start("operator");
    var asking = EventWatch.on(client, id("T1"), 2, new ContentFilter(null), FIELDS);
    var other = EventWatch.on(client, Server, FIELDS);
    assertThat(refresh(client, asking)).isEqualTo(0);
    asking.awaitEvent("EventType", RefreshEndEventType);
    assertThat(asking.column("EventType"))
        .containsExactly(
            RefreshStartEventType, NodeIds.ExclusiveLevelAlarmType, RefreshEndEventType);
    assertThat(asking.seen().get(1))
        .containsEntry("ConditionId", HOT)
        .containsEntry("HighLimit", 20.0);
    try (var stranger = TestClient.connect(server.url())) {
      assertThat(refresh(stranger, other)).isEqualTo(StatusCodes.Bad_UserAccessDenied);
    }
    assertThat(call(ConditionType, ConditionType_ConditionRefresh, uint(99_999)))
        .isEqualTo(StatusCodes.Bad_SubscriptionIdInvalid);
    UInteger subscription = other.subscription().getSubscriptionId().orElseThrow();
    assertThat(call(ConditionType, ConditionType_ConditionRefresh2, subscription, uint(77)))
        .isEqualTo(StatusCodes.Bad_MonitoredItemIdInvalid);
    call(
        ConditionType,
        ConditionType_ConditionRefresh2,
        subscription,
        other.item().getMonitoredItemId().orElseThrow());
    assertThat(other.awaitEvent("EventType", RefreshEndEventType).get("EventId"))
        .isNotEqualTo(asking.seen().get(2).get("EventId"));
    assertThat(other.seen()).hasSize(3);
  }

  @Test
  void methodsAnswerToTheInstancesAndTheTypesNodeIds() throws IOException {
    start("engineer");
    var watch = EventWatch.on(client, Server, FIELDS);
    List<DataValue> acked = client.watch("T1.Alarms.ActualHigh.AckedState.Id");
    Object event = client.read("T1.Alarms.ActualHigh.EventId").value().value();
    var note = LocalizedText.english("Seen");
    assertThat(
            call(HOT, AcknowledgeableConditionType_Acknowledge, ByteString.of(new byte[3]), note))
        .isEqualTo(StatusCodes.Bad_EventIdUnknown);
    assertThat(call(HOT, AcknowledgeableConditionType_Acknowledge, 5, note))
        .isEqualTo(StatusCodes.Bad_InvalidArgument);
    assertThat(call(HOT, id("T1.Alarms.Door.Acknowledge"), event, note))
        .isEqualTo(StatusCodes.Bad_MethodInvalid);
    assertThat(call(HOT, id("T1.Alarms.ActualHigh.AddComment"), event, note)).isEqualTo(0);
    assertThat(call(HOT, AcknowledgeableConditionType_Acknowledge, event, LocalizedText.NULL_VALUE))
        .isEqualTo(0);
    assertThat(watch.awaitEvent("AckedState/Id", true)).containsEntry("Comment", "Seen");
    await().until(() -> acked.size() == 2 && acked.get(1).value().value().equals(true));

    assertThat(call(HOT, NodeIds.ShelvedStateMachineType_TimedShelve, 60_000.0)).isEqualTo(0);
    watch.awaitEvent("ShelvingState/CurrentState", "TimedShelved");
    assertThat(
            (Double) client.read("T1.Alarms.ActualHigh.ShelvingState.UnshelveTime").value().value())
        .isBetween(1.0, 60_000.0);
    assertThat(client.call("T1.Alarms.ActualHigh.ShelvingState.Unshelve").getStatusCode().isGood())
        .isTrue();
    assertThat(call(HOT, NodeIds.ConditionType_Disable)).isEqualTo(0);
    client.awaitStatus("T1.Alarms.ActualHigh.ActiveState", StatusCodes.Bad_ConditionDisabled);
    client.awaitValue("T1.Alarms.ActualHigh.EnabledState.Id", false);
  }

  @Test
  void observerSeesAlarmsButCannotHandleThem() throws IOException {
    start("observer");
    server.application().alarms().declare("Disk", 800, "Full").set(true, "");
    for (String alarm : List.of("T1.Alarms.ActualHigh", "Server.Alarms.Disk")) {
      client.awaitValue(alarm + ".Active", true);
      Object event = client.read(alarm + ".EventId").value().value();
      assertThat(
              call(
                  id(alarm),
                  AcknowledgeableConditionType_Acknowledge,
                  event,
                  LocalizedText.NULL_VALUE))
          .isEqualTo(StatusCodes.Bad_UserAccessDenied);
      assertThat(client.write(alarm + ".Ack", true).value())
          .isEqualTo(StatusCodes.Bad_UserAccessDenied);
      assertThat(
              client.read(id(alarm + ".Acknowledge"), AttributeId.UserExecutable).value().value())
          .isEqualTo(false);
      client.awaitValue(alarm + ".Acked", false);
    }
  }

  @Test
  void serversOwnAlarmHasTheServerAsItsSource() throws IOException {
    start("operator");
    var watch = EventWatch.on(client, Server, FIELDS);
    server.application().alarms().declare("Disk", 800, "Full").set(true, "");
    assertThat(watch.awaitEvent("ConditionId", id("Server.Alarms.Disk")))
        .containsEntry("SourceNode", Server);
    assertThat(targets(Server, NodeIds.HasCondition)).contains(id("Server.Alarms.Disk"));
    assertThat(
            client.read(id("Server.Alarms.Disk.Ack"), AttributeId.UserAccessLevel).value().value())
        .isEqualTo(ubyte(3));
    assertThat(client.write("Server.Alarms.Disk.Ack", true).isGood()).isTrue();
    watch.awaitEvent("AckedState/Id", true);
  }

  @Test
  void lostLinkRaisesItsOwnAlarmAndClearsNoOther() throws IOException {
    start("operator");
    var watch = EventWatch.on(client, Server, FIELDS);
    server.socket().close();
    assertThat(watch.awaitEvent("ConditionId", id("T1.Alarms.LinkLost")))
        .containsEntry("EventType", NodeIds.SystemOffNormalAlarmType);
    assertThat(watch.awaitEvent("ConditionId", HOT))
        .containsEntry("ActiveState/Id", true)
        .containsEntry(
            "Quality", new StatusCode(StatusCodes.Uncertain_NoCommunicationLastUsableValue));
  }

  @Test
  void everyDescribedNodeIsServedWithAValueAndCanBeBrowsedTo() throws IOException {
    start("operator");
    assertThat(targets(id("T1"), NodeIds.HasCondition))
        .containsExactlyInAnyOrder(HOT, id("T1.Alarms.Door"), id("T1.Alarms.LinkLost"));
    for (Node node : MemberNodes.of(server.instrument().plan())) {
      if (node.id().getIdentifier().toString().matches("T1.Alarms.(ActualHigh|LinkLost).*")) {
        assertThat(targets(node.parent(), node.links().get(0).type())).containsOnlyOnce(node.id());
        var attribute =
            node.content() instanceof Node.Variable ? AttributeId.Value : AttributeId.BrowseName;
        assertThat(client.read(node.id(), attribute).statusCode().isGood())
            .as("%s", node.id())
            .isTrue();
      }
    }
    client.awaitStatus("T1.Alarms.Door.NoSuchPart", StatusCodes.Bad_NodeIdUnknown);
  }

  @Test
  void reconfiguredInstrumentAsksForARefreshAndItsItemsFollow() throws IOException {
    start("operator");
    var watch = EventWatch.on(client, id("T1"), FIELDS);
    List<DataValue> acked = client.watch("T1.Alarms.ActualHigh.AckedState.Id");
    Plan plan = server.instrument().plan();
    server.application().plant().apply(List.of());
    watch.awaitEvent("EventType", NodeIds.RefreshRequiredEventType);
    server.application().plant().apply(List.of(plan));
    client.awaitValue("T1.Alarms.ActualHigh.Acked", false);
    client.write("T1.Alarms.ActualHigh.Ack", true);
    watch.awaitEvent("AckedState/Id", true);
    await().until(() -> Boolean.TRUE.equals(acked.get(acked.size() - 1).value().value()));
  }

  @Test
  void historyGivesBackTheEventThatSubscribersSaw() throws Exception {
    start("operator");
    var watch = EventWatch.on(client, Server, FIELDS);
    client.write("T1.Alarms.ActualHigh.Ack", true);
    Map<String, Object> live = watch.awaitEvent("AckedState/Id", true);
    server.application().history().orElseThrow().flush(Duration.ofSeconds(30));
    var selects =
        Arrays.stream(FIELDS).map(EventWatch::field).toArray(SimpleAttributeOperand[]::new);
    var details =
        new ReadEventDetails(
            uint(0),
            new DateTime(Instant.now().minusSeconds(600)),
            new DateTime(Instant.now().plusSeconds(600)),
            new EventFilter(selects, new ContentFilter(null)));
    var node =
        new HistoryReadValueId(id("T1"), null, QualifiedName.NULL_VALUE, ByteString.NULL_VALUE);
    var read = client.milo().historyRead(details, TimestampsToReturn.Source, false, List.of(node));
    var stored =
        (HistoryEvent)
            read.getResults()[0].getHistoryData().decode(client.milo().getStaticEncodingContext());
    assertThat(stored.getEvents()[stored.getEvents().length - 1].getEventFields())
        .extracting(
            field -> field.value() instanceof LocalizedText text ? text.text() : field.value())
        .containsExactlyElementsOf(live.values());
  }

  private void start(String role) throws IOException {
    String security = "security: {policies: [None], anonymous: " + role + "}";
    server = new ThermostatServer(folder, security, ALARMS, new AlarmExtension(Disk.REAL));
    client = TestClient.connect(server.url());
    client.awaitValue("T1.Alarms.ActualHigh.Active", true);
    client.awaitValue("T1.Alarms.LinkLost.Active", false);
  }

  private long call(NodeId object, NodeId method, Object... arguments) {
    return client.call(object, method, arguments).getStatusCode().value();
  }

  private static long refresh(TestClient caller, EventWatch watch) {
    UInteger subscription = watch.subscription().getSubscriptionId().orElseThrow();
    return caller
        .call(ConditionType, ConditionType_ConditionRefresh, subscription)
        .getStatusCode()
        .value();
  }

  private List<NodeId> targets(NodeId node, NodeId reference) {
    var what =
        new BrowseDescription(node, BrowseDirection.Forward, reference, false, uint(0), uint(63));
    return Arrays.stream(unchecked(() -> client.milo().browse(what)).getReferences())
        .map(each -> each.getNodeId().toNodeId(client.milo().getNamespaceTable()).orElseThrow())
        .toList();
  }
}
