package io.instrua.opcua.history;

import static io.instrua.opcua.TestClient.id;
import static io.instrua.opcua.TestClient.unchecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.Application;
import io.instrua.app.Configuration;
import io.instrua.app.ThermostatServer;
import io.instrua.history.History;
import io.instrua.model.Values;
import io.instrua.opcua.TestClient;
import io.instrua.runtime.Common;
import io.instrua.runtime.Thermostat;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What clients see when history cannot be written, or is switched off. */
class HistoryTroubleTest {
  private static final DateTime LONG_AGO = new DateTime(1);
  private static final ReadRawModifiedDetails RAW =
      new ReadRawModifiedDetails(false, LONG_AGO, DateTime.MIN_VALUE, uint(9), false);

  @TempDir Path folder;

  private static HistoryReadResult read(
      TestClient client, NodeId node, HistoryReadDetails details) {
    var what = new HistoryReadValueId(node, null, QualifiedName.NULL_VALUE, null);
    return unchecked(
            () -> client.milo().historyRead(details, TimestampsToReturn.Both, false, List.of(what)))
        .getResults()[0];
  }

  private static SimpleAttributeOperand field(NodeId type, String... path) {
    QualifiedName[] names =
        Arrays.stream(path).map(name -> new QualifiedName(0, name)).toArray(QualifiedName[]::new);
    return new SimpleAttributeOperand(type, names, AttributeId.Value.uid(), null);
  }

  @Test
  void anUnwritableFileRaisesTheAlarmAndCountsTheLossWhilePollingGoesOn() throws Exception {
    Path inTheWay = Files.createDirectories(folder.resolve("data").resolve(History.FILE_NAME));
    String observer = "security: {policies: [None], anonymous: observer}";
    try (var server = new ThermostatServer(folder, observer, "");
        TestClient client = TestClient.connect(server.url())) {
      client.awaitValue("T1.Actual", 21.5);
      client.awaitValue("Server.Alarms.History.Active", true);
      assertThat(read(client, id("T1.Actual"), RAW).getStatusCode().value())
          .isEqualTo(StatusCodes.Bad_DataUnavailable);

      List<DataValue> dropped = client.watch("Server.History.Dropped");
      for (int i = 0; i < 10_100; i++) {
        server.instrument().raise(Common.RESTARTED, Instant.now(), "Again", Values.NONE);
      }
      await()
          .until(
              () ->
                  dropped.stream()
                      .anyMatch(count -> ((Number) count.value().value()).intValue() >= 100));

      Files.delete(inTheWay);
      await().until(() -> server.application().history().orElseThrow().health().stored() > 10_000);
      assertThat(read(client, id("T1.Actual"), RAW).getStatusCode().isGood()).isTrue();
      SimpleAttributeOperand[] fields = {
        field(NodeIds.ConditionType, "ConditionName"),
        field(NodeIds.AlarmConditionType, "ActiveState", "Id"),
        field(NodeIds.BaseEventType, "Message")
      };
      var first =
          new ReadEventDetails(
              uint(5),
              LONG_AGO,
              DateTime.MIN_VALUE,
              new EventFilter(fields, new ContentFilter(null)));
      var events =
          (HistoryEvent)
              read(client, NodeIds.Server, first)
                  .getHistoryData()
                  .decode(client.milo().getStaticEncodingContext());
      assertThat(events.getEvents())
          .anySatisfy(
              event -> {
                assertThat(event.getEventFields())
                    .startsWith(new Variant("History"), new Variant(true));
                assertThat(event.getEventFields()[2].toString()).contains("cannot be written");
              });
    }
  }

  @Test
  void switchedOffItKeepsNoFileAndSaysSo() throws Exception {
    String text =
        "server: {port: 0, "
            + ThermostatServer.OPEN
            + "}\nhistory: off\n"
            + "instruments: {T1: {type: thermostat, line: {serial: '"
            + folder.resolve("absent")
            + "'}}}";
    var reader = new Configuration.Reader(List.of(new Thermostat()), List.of());
    try (var application = new Application(reader.parse(folder.resolve("off.yaml"), text));
        TestClient client = TestClient.connect(application.url())) {
      assertThat(
              List.of(
                  client.read(id("T1.Actual"), AttributeId.Historizing),
                  client.read(
                      NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability,
                      AttributeId.Value),
                  client.read(NodeIds.Server, AttributeId.EventNotifier)))
          .extracting(value -> value.value().value())
          .containsExactly(false, false, ubyte(1));
      assertThat(read(client, id("T1.Actual"), RAW).getStatusCode().value())
          .isEqualTo(StatusCodes.Bad_HistoryOperationUnsupported);
    }
    assertThat(folder.resolve("data").resolve(History.FILE_NAME)).doesNotExist();
  }
}
