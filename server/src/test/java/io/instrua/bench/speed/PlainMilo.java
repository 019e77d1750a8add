package io.instrua.bench.speed;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.sdk.server.ManagedNamespaceWithLifecycle;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.sdk.server.identity.AnonymousIdentityValidator;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.util.SubscriptionModel;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;

/**
 * The Milo baseline: variable nodes that a {@link SubscriptionModel} samples, which is the way of
 * Milo's examples. The argument is the number of points.
 */
final class PlainMilo extends ManagedNamespaceWithLifecycle {
  private final SubscriptionModel sampler;
  private final List<UaVariableNode> variables = new ArrayList<>();

  private PlainMilo(OpcUaServer server, int points) {
    super(server, "urn:baseline");
    sampler = new SubscriptionModel(server, this);
    getLifecycleManager().addLifecycle(sampler);
    for (int i = 0; i < points; i++) {
      variables.add(
          new UaVariableNode.UaVariableNodeBuilder(getNodeContext())
              .setNodeId(newNodeId("Memory.P" + i))
              .setBrowseName(newQualifiedName("P" + i))
              .setDisplayName(LocalizedText.english("P" + i))
              .setDataType(NodeIds.Double)
              .setTypeDefinition(NodeIds.BaseDataVariableType)
              .setAccessLevel(AccessLevel.READ_ONLY)
              .setUserAccessLevel(AccessLevel.READ_ONLY)
              .setMinimumSamplingInterval(0.0)
              .buildAndAdd());
    }
  }

  public static void main(String[] arguments) throws Exception {
    int points = Integer.parseInt(arguments[0]);
    EndpointConfig endpoint = endpoint();
    var transport = OpcTcpServerTransportConfig.newBuilder().build();
    var server = new OpcUaServer(config(endpoint), profile -> new OpcTcpServerTransport(transport));
    var namespace = new PlainMilo(server, points);
    namespace.startup();
    server.startup().join();
    new Feeder(points, namespace::setAll).serve(endpoint.getEndpointUrl());
  }

  @Override
  public void onDataItemsCreated(List<DataItem> items) {
    sampler.onDataItemsCreated(items);
  }

  @Override
  public void onDataItemsModified(List<DataItem> items) {
    sampler.onDataItemsModified(items);
  }

  @Override
  public void onDataItemsDeleted(List<DataItem> items) {
    sampler.onDataItemsDeleted(items);
  }

  @Override
  public void onMonitoringModeChanged(List<MonitoredItem> items) {
    sampler.onMonitoringModeChanged(items);
  }

  private void setAll(double value) {
    DateTime time = DateTime.now();
    for (UaVariableNode variable : variables) {
      variable.setValue(new DataValue(new Variant(value), StatusCode.GOOD, time, time));
    }
  }

  private static EndpointConfig endpoint() throws Exception {
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return EndpointConfig.newBuilder()
          .setBindAddress("127.0.0.1")
          .setHostname("127.0.0.1")
          .setBindPort(free.getLocalPort())
          .addTokenPolicy(OpcUaServerConfig.USER_TOKEN_POLICY_ANONYMOUS)
          .build();
    }
  }

  private static OpcUaServerConfig config(EndpointConfig endpoint) {
    return OpcUaServerConfig.builder()
        .setApplicationUri("urn:baseline:milo")
        .setCertificateManager(new DefaultCertificateManager(new MemoryCertificateQuarantine()))
        .setIdentityValidator(AnonymousIdentityValidator.INSTANCE)
        .setEndpoints(Set.of(endpoint))
        .setLimits(
            new OpcUaServerConfigLimits() {
              @Override
              public Double getMinPublishingInterval() {
                return 1.0;
              }
            })
        .build();
  }
}
