package io.instrua.opcua.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.ThermostatServer;
import io.instrua.opcua.TestClient;
import io.instrua.runtime.Thermostat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeNotification;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacklogsTest {
  @Test
  void aClientThatFetchesNothingKeepsTheNewestValuesAndIsToldOfTheLoss(@TempDir Path folder)
      throws Exception {
    try (var server = new ThermostatServer(folder, ThermostatServer.OPEN, "poll: 1h");
        var client = TestClient.connect(server.url())) {
      client.awaitValue("T1.Actual", 21.5);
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
  }
}
