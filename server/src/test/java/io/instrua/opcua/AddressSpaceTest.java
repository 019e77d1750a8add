package io.instrua.opcua;

import static io.instrua.opcua.TestClient.id;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.instrua.app.ThermostatServer;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.Thermostat;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AddressSpaceTest {
  private static ThermostatServer server;
  private static TestClient client;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    server = new ThermostatServer(folder, ThermostatServer.OPEN, "poll: 1h, labels: {Door: Lid}");
    client = TestClient.connect(server.url());
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @BeforeEach
  void settle() {
    client.awaitValue("T1.Setpoint", 20.0);
    client.awaitStatus("T1.Door", 0);
    measure(21.5);
  }

  private static void measure(double value) {
    server.instrument().set(Thermostat.ACTUAL, value);
  }

  private static List<Object> values(List<DataValue> seen) {
    return seen.stream().map(value -> value.value().value()).toList();
  }

  private static OpcUaMonitoredItem actual() {
    return OpcUaMonitoredItem.newDataItem(id("T1.Actual"));
  }

  @Test
  void everyStatusHasTheCodeOfItsName() {
    for (Status status : Status.values()) {
      String name = status.isGood() ? "Good" : StatusCodes.lookup(status.code()).orElseThrow()[0];
      assertThat(status.label()).isEqualTo(name);
    }
  }

  @Test
  void namespacesAndNodesAreWhereClientsExpectThem() throws Exception {
    assertThat(
            (String[])
                client.read(NodeIds.Server_NamespaceArray, AttributeId.Value).value().value())
        .endsWith("urn:instrua:instruments", "urn:instrua:types", "http://opcfoundation.org/UA/DI/")
        .hasSize(5);
    assertThat(client.milo().getAddressSpace().browse(new NodeId(4, 5001)))
        .extracting(reference -> reference.getNodeId().toParseableString())
        .containsExactly("ns=2;s=T1");
    assertThat(client.read(id("T1.Door"), AttributeId.DisplayName).value().value())
        .isEqualTo(LocalizedText.english("Lid"));
    var unit = (ExtensionObject) client.read("T1.Actual.EngineeringUnits").value().value();
    assertThat(((EUInformation) unit.decode(client.milo().getStaticEncodingContext())).getUnitId())
        .isEqualTo(4408652);
    assertThat(client.read(id("T1.Setpoint"), AttributeId.UserAccessLevel).value().value())
        .isEqualTo(ubyte(3));
    assertThat(client.read("T1.Nothing").statusCode().value())
        .isEqualTo(StatusCodes.Bad_NodeIdUnknown);
  }

  @Test
  void aReadCarriesTheTimeOfArrival() {
    Instant arrival = Instant.parse("2026-03-01T08:00:00.123456Z");
    server.instrument().cell(Thermostat.ACTUAL).set(Sample.good(30.0, arrival));
    assertThat(client.read("T1.Actual").sourceTime()).isEqualTo(new DateTime(arrival));
  }

  @Test
  void aThousandQuickFramesAllArriveInOrder() {
    List<DataValue> seen = client.watch("T1.Door");
    server.say("!0\n!1\n".repeat(500));
    await().atMost(Duration.ofSeconds(60)).until(() -> seen.size() >= 1001);
    assertThat(values(seen)).isEqualTo(IntStream.range(0, 1001).mapToObj(i -> i % 2 == 0).toList());
  }

  @Test
  void aDeadbandHoldsBackSmallChangesButNoChangeOfStatus() throws IOException {
    var onePercent = new DataChangeFilter(DataChangeTrigger.StatusValue, uint(2), 1.0);
    List<DataValue> seen = client.watch(actual(), item -> item.setFilter(onePercent));
    measure(23.0);
    measure(24.0);
    server.socket().close();
    await().until(() -> seen.size() == 3);
    server.socket().reopen();
    client.awaitValue("T1.Door", true);
    assertThat(values(seen).subList(0, 3)).containsExactly(21.5, 24.0, 24.0);
    assertThat(seen.get(2).statusCode().value())
        .isEqualTo(StatusCodes.Uncertain_NoCommunicationLastUsableValue);
  }

  @Test
  void slowSamplingSkipsValuesAndEndsWithTheLatest() {
    List<DataValue> seen = client.watch(actual(), item -> item.setSamplingInterval(300));
    IntStream.rangeClosed(1, 100).forEach(AddressSpaceTest::measure);
    await().until(() -> values(seen).contains(100.0));
    assertThat(seen.size()).isLessThan(10);
  }

  @Test
  void anItemThatIsEnabledAgainGetsThePresentValue() throws Exception {
    OpcUaMonitoredItem item = actual();
    List<DataValue> seen = client.watch(item, same -> {});
    var subscription =
        client.milo().getSubscriptions().stream()
            .filter(each -> each.getMonitoredItems().contains(item))
            .findAny()
            .orElseThrow();
    subscription.setMonitoringMode(MonitoringMode.Disabled, List.of(item));
    measure(1);
    measure(2);
    subscription.setMonitoringMode(MonitoringMode.Reporting, List.of(item));
    await().until(() -> seen.size() == 2);
    assertThat(values(seen)).containsExactly(21.5, 2.0);
  }

  @Test
  void indexRangesWorkInReadsAndSubscriptions() {
    var part = new ReadValueId(id("T1.SoftwareRevision"), AttributeId.Value.uid(), "0:1", null);
    assertThat(client.read(part).value().value()).isEqualTo("1.");
    assertThat(values(client.watch(new OpcUaMonitoredItem(part), item -> {})))
        .containsExactly("1.");
    var scalar = new ReadValueId(id("T1.Actual"), AttributeId.Value.uid(), "0", null);
    assertThat(client.read(scalar).statusCode().value())
        .isEqualTo(StatusCodes.Bad_IndexRangeNoData);
  }

  @Test
  void writesAreTakenAsRealClientsSendThem() {
    server.answer("S 25.0\n", "OK\n");
    assertThat(client.write("T1.Setpoint", ulong(25))).isEqualTo(StatusCode.GOOD);
    assertThat(client.write("T1.Setpoint", new DataValue(new Variant(25f))))
        .isEqualTo(StatusCode.GOOD);
    assertThat(
            client.write("T1.Setpoint", new DataValue(new Variant(25.0), StatusCode.BAD)).value())
        .isEqualTo(StatusCodes.Bad_WriteNotSupported);
    assertThat(client.write("T1.Setpoint", "25").value()).isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertThat(client.write("T1.Setpoint", 101).value()).isEqualTo(StatusCodes.Bad_OutOfRange);
    assertThat(client.write("T1.Actual", 25.0).value()).isEqualTo(StatusCodes.Bad_NotWritable);
  }

  @Test
  void aMethodIsCalledOnItsParentByItsOwnNodeIdOrItsType() {
    server.answer("GO\n", "NO\n");
    server.answer("HALT\n", "OK\n");
    assertThat(client.call("T1.Start").getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_InvalidState);
    assertThat(client.call(id("T1"), new NodeId(3, "ThermostatType.Stop")).getStatusCode())
        .isEqualTo(StatusCode.GOOD);
    assertThat(client.call(id("T1.Link"), id("T1.Stop")).getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_MethodInvalid);
    var malformed = client.call("T1.Upload", "three");
    assertThat(malformed.getStatusCode().value()).isEqualTo(StatusCodes.Bad_InvalidArgument);
    assertThat(malformed.getInputArgumentResults())
        .containsExactly(new StatusCode(StatusCodes.Bad_TypeMismatch));
  }
}
