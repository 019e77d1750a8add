package io.instrua.app;

import static io.instrua.sim.wire.SimulationHost.loopback;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.instrua.opcua.TestClient;
import io.instrua.sim.interlock.InterlockOptions;
import io.instrua.sim.interlock.InterlockSimulation;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.milo.opcua.sdk.client.subscriptions.EventFilterBuilder;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadTest {
  private final SimulationHost host = new SimulationHost();
  private final Map<String, Integer> ports = new HashMap<>();
  private Path file;
  private Application application;
  private TestClient client;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    for (String name : List.of("A", "B", "C", "D")) {
      var unit = new InterlockSimulation(InterlockOptions.defaults());
      ports.put(name, host.serveTcp(unit, unit, loopback(0)).port());
    }
    file = folder.resolve("lab.yaml");
    write(instrument("A", ""), instrument("B", ""), instrument("C", ""));
    application = new Application(Configuration.read(file));
    client = TestClient.connect(application.url());
    List.of("A", "B", "C").forEach(name -> client.awaitValue(name + ".Connector1.Contact01", true));
  }

  @AfterEach
  void stop() {
    client.close();
    application.close();
    host.close();
  }

  private String instrument(String name, String more) {
    return "  "
        + name
        + ": {type: tsuji-interlock, line: {tcp: '127.0.0.1:"
        + ports.get(name)
        + "'}"
        + more
        + "}\n";
  }

  private void write(String... instruments) throws IOException {
    String head = "server: {port: 0, " + ThermostatServer.OPEN + "}\ninstruments:\n";
    Files.writeString(file, head + String.join("", instruments));
  }

  @Test
  void onlyWhatChangedIsDisturbedAndItsSubscriptionsCarryOn() throws IOException {
    List<DataValue> untouched = client.watch("A.Connector1.Contact01");
    List<DataValue> changed = client.watch("B.Connector1.Contact01");
    List<DataValue> removed = client.watch("C.Connector1.Contact01");
    write(
        "  # A comment is no change.\n",
        instrument("D", ""),
        instrument("B", ", poll: 2s"),
        instrument("A", ""));

    assertThat(Cli.run("reload", file).out())
        .isEqualToIgnoringNewLines("Added: D. Changed: B. Removed: C.");

    client.awaitValue("D.Connector1.Contact01", true);
    await().until(() -> changed.size() > 1 && last(changed).statusCode().isGood());
    await().until(() -> last(removed).statusCode().value() == StatusCodes.Bad_NodeIdUnknown);
    assertThat(untouched).hasSize(1);
  }

  @Test
  void clientsAreToldOfTheChange() throws IOException {
    var item = OpcUaMonitoredItem.newEventItem(NodeIds.Server);
    item.setFilter(
        new EventFilterBuilder()
            .select(NodeIds.GeneralModelChangeEventType, new QualifiedName(0, "Changes"))
            .build());
    List<Object> affected = new CopyOnWriteArrayList<>();
    item.setEventValueListener(
        (source, fields) -> {
          if (fields[0].value() instanceof ExtensionObject[] changes) {
            Object first = changes[0].decode(client.milo().getStaticEncodingContext());
            affected.add(((ModelChangeStructureDataType) first).getAffected());
          }
        });
    client.subscribe(item);
    write(instrument("A", ""), instrument("B", ""), instrument("D", ""));
    application.reload();
    await()
        .untilAsserted(
            () -> assertThat(affected).containsExactly(TestClient.id("C"), TestClient.id("D")));
  }

  @Test
  void aShutdownMarksValuesAndRemovesNoNode() {
    application.plant().close();
    assertThat(client.read("A.Connector1.Contact01").statusCode().value())
        .isEqualTo(StatusCodes.Bad_CommunicationError);
  }

  @Test
  void aBadFileLeavesTheOldConfigurationRunning() throws IOException {
    write(instrument("A", ", pol: 2s"));
    Cli reload = Cli.run("reload", file);
    assertThat(reload.status()).isEqualTo(2);
    assertThat(reload.err()).contains(":3: unknown key 'pol'");
    assertThat(client.read("C.Connector1.Contact01").statusCode().isGood()).isTrue();

    write(instrument("A", ""), instrument("B", ""), instrument("C", ""));
    Files.writeString(file, Files.readString(file).replace("engineer", "observer"));
    assertThat(Cli.run("reload", file).out())
        .contains("No instrument changed.", "wait for a restart");
    assertThat(Cli.run("run", file).err()).startsWith("Another server is using the data folder");
  }

  private static DataValue last(List<DataValue> values) {
    return values.get(values.size() - 1);
  }
}
