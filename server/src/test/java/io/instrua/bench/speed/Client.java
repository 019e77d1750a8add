package io.instrua.bench.speed;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.pki.Credential;
import io.instrua.pki.Shelf;
import io.instrua.pki.TrustStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SubscriptionAcknowledgement;

/**
 * The one client for all servers: Milo's transport under a bare Publish loop. It shares the cores
 * with the server, so it reads notifications in place and makes no objects of them.
 */
final class Client implements AutoCloseable {
  static final String SERVER_SECTION =
      "server: {port: 0, security: {policies: [None, Basic256Sha256], anonymous: observer}}\n";

  private static final int QUEUE = 100;
  private static final int PUBLISH_REQUESTS = 8;
  private static final int NOTIFICATIONS_PER_MESSAGE = 10_000;
  private static final String URI = "urn:instrua:benchmark";
  private static final Credential CREDENTIAL =
      Credential.selfSigned(URI, List.of("localhost"), Instant.now());

  /** Hears of each Good value. Calls never overlap. */
  interface Listener {
    void changed(int item, double value);
  }

  private final OpcUaClient milo;
  private volatile boolean isClosed;

  Client(String url, boolean encrypted) throws UaException {
    var policy = encrypted ? SecurityPolicy.Basic256Sha256 : SecurityPolicy.None;
    var mode = encrypted ? MessageSecurityMode.SignAndEncrypt : MessageSecurityMode.None;
    milo =
        OpcUaClient.create(
            url,
            endpoints ->
                endpoints.stream()
                    .filter(each -> each.getSecurityPolicyUri().equals(policy.getUri()))
                    .filter(each -> each.getSecurityMode() == mode)
                    .findFirst(),
            transport -> {},
            config ->
                config
                    .setApplicationUri(URI)
                    .setKeyPair(CREDENTIAL.keys())
                    .setCertificate(CREDENTIAL.certificate())
                    .setCertificateChain(new X509Certificate[] {CREDENTIAL.certificate()}));
    milo.connect();
  }

  /** Has the server whose configuration is in this folder trust every such client. */
  static void trustIn(Path folder) throws IOException {
    var store = new TrustStore(folder.resolve("data"));
    store.create();
    store.move(CREDENTIAL.certificate(), Shelf.TRUSTED);
  }

  static List<ReadValueId> values(List<String> tags) {
    return tags.stream()
        .map(tag -> new NodeId(2, tag))
        .map(id -> new ReadValueId(id, AttributeId.Value.uid(), null, QualifiedName.NULL_VALUE))
        .toList();
  }

  DataValue[] read(List<ReadValueId> values) throws UaException {
    return milo.read(0, TimestampsToReturn.Both, values).getResults();
  }

  /** Monitors every change of numbers or Booleans. It fails if the server revises anything. */
  void subscribe(List<String> tags, double publishingMillis, Listener listener) throws UaException {
    UInteger keepAlive = uint((int) (1000 / publishingMillis));
    var subscription =
        milo.createSubscription(
            publishingMillis,
            uint(60 * keepAlive.intValue()),
            keepAlive,
            uint(NOTIFICATIONS_PER_MESSAGE),
            true,
            ubyte(0));
    require(subscription.getRevisedPublishingInterval() == publishingMillis, subscription);
    List<MonitoredItemCreateRequest> items = new ArrayList<>();
    for (ReadValueId value : values(tags)) {
      var parameters = new MonitoringParameters(uint(items.size()), 0.0, null, uint(QUEUE), true);
      items.add(new MonitoredItemCreateRequest(value, MonitoringMode.Reporting, parameters));
    }
    UInteger id = subscription.getSubscriptionId();
    for (var item : milo.createMonitoredItems(id, TimestampsToReturn.Both, items).getResults()) {
      require(
          item.getStatusCode().isGood()
              && item.getRevisedSamplingInterval() == 0
              && item.getRevisedQueueSize().intValue() == QUEUE,
          item);
    }
    for (int i = 0; i < PUBLISH_REQUESTS; i++) {
      publish(List.of(), body -> parse(body, listener));
    }
  }

  @Override
  public void close() throws UaException {
    isClosed = true;
    milo.disconnect();
  }

  private void publish(List<SubscriptionAcknowledgement> received, Consumer<ByteBuffer> reader) {
    milo.publishAsync(received)
        .thenAccept(
            response -> {
              NotificationMessage message = response.getNotificationMessage();
              ExtensionObject[] data = message.getNotificationData();
              if (data == null || data.length == 0) {
                publish(List.of(), reader);
                return;
              }
              byte[] body = ((ByteString) data[0].getBody()).bytesOrEmpty();
              reader.accept(ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN));
              publish(
                  List.of(
                      new SubscriptionAcknowledgement(
                          response.getSubscriptionId(), message.getSequenceNumber())),
                  reader);
            })
        .exceptionally(
            failure -> {
              if (!isClosed) {
                System.err.println("Publish failed: " + failure);
              }
              return null;
            });
  }

  /** Reads a DataChangeNotification in the binary encoding of OPC 10000-6. */
  private static void parse(ByteBuffer body, Listener listener) {
    synchronized (listener) {
      for (int left = body.getInt(); left > 0; left--) {
        int item = body.getInt();
        int fields = body.get();
        double value = (fields & 0x01) == 0 ? Double.NaN : number(body);
        boolean isGood = (fields & 0x02) == 0 || body.getInt() >>> 30 == 0;
        int times = 8 * Integer.bitCount(fields & 0x0C) + 2 * Integer.bitCount(fields & 0x30);
        body.position(body.position() + times);
        if (isGood) {
          listener.changed(item, value);
        }
      }
    }
  }

  private static double number(ByteBuffer variant) {
    int type = variant.get();
    return switch (type) {
      case 0 -> Double.NaN;
      case 1, 3 -> Byte.toUnsignedInt(variant.get());
      case 5 -> Short.toUnsignedInt(variant.getShort());
      case 6, 7 -> variant.getInt();
      case 11 -> variant.getDouble();
      default -> throw new IllegalStateException("A value of the built-in type " + type);
    };
  }

  private static void require(boolean isAsAsked, Object answer) {
    if (!isAsAsked) {
      throw new IllegalStateException("The server did not give what was asked for: " + answer);
    }
  }
}
