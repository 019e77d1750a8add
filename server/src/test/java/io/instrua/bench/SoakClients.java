package io.instrua.bench;

import static io.instrua.opcua.TestClient.id;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.instrua.opcua.TestClient;
import io.instrua.opcua.events.EventWatch;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransport;

/** Clients that come, do a little of everything, and go. One in three goes without a goodbye. */
final class SoakClients implements AutoCloseable {
  private static final int AT_ONCE = 3;
  private static final String FAILED = "failed: ";
  private static final List<String> TAGS =
      List.of(
          "Chamber1.Temperature.Actual",
          "Chamber2.Temperature.Setpoint",
          "Chamber3.Mode",
          "Dio1.Port0.Value",
          "Dio1.Port4.Value",
          "Interlock1.Connector1.Value",
          "Interlock1.Frequency.Digits",
          "Box1.AI1.Raw",
          "Box1.DI1.State",
          "Box1.Link.Connected");
  private static final List<String> PAGES = List.of("", "metrics", "api/state", "api/events");

  private final Map<String, Long> tally = new ConcurrentSkipListMap<>();
  private final HttpClient browser = HttpClient.newHttpClient();
  private final OpcUaClientConfig config;
  private final URI page;
  private final List<Thread> visitors;
  private volatile boolean closed;

  SoakClients(String url, String pageUrl) throws Exception {
    page = URI.create(pageUrl);
    config =
        OpcUaClientConfig.copy(OpcUaClient.create(url).getConfig())
            .setSessionTimeout(uint(20_000))
            .setMaxPendingPublishRequests(uint(1))
            .build();
    visitors =
        IntStream.range(0, AT_ONCE)
            .mapToObj(seed -> new Thread(() -> keepVisiting(new Random(seed)), "visitor"))
            .toList();
    visitors.forEach(Thread::start);
  }

  Map<String, Long> tally() {
    return tally;
  }

  /** Whether no visit failed, and each kind of work was really done. */
  boolean allServed() {
    return tally.keySet().stream().noneMatch(key -> key.startsWith(FAILED))
        && tally
            .keySet()
            .containsAll(
                List.of("values", "events", "writes good", "calls good", "history reads good"));
  }

  @Override
  public void close() throws InterruptedException {
    closed = true;
    for (Thread visitor : visitors) {
      visitor.join();
    }
  }

  private void keepVisiting(Random random) {
    while (!closed) {
      try {
        visit(random);
      } catch (Exception e) {
        count(FAILED + e);
      }
    }
  }

  private void visit(Random random) throws Exception {
    var client = new TestClient(OpcUaClient.create(config).connect());
    try {
      count("visits");
      subscribe(client);
      var events = EventWatch.on(client, NodeIds.Server, "Message", "ConditionId");
      client.call(
          NodeIds.ConditionType,
          NodeIds.ConditionType_ConditionRefresh,
          events.subscription().getSubscriptionId().orElseThrow());
      operate(client, random);
      readHistory(client, TAGS.get(random.nextInt(TAGS.size())));
      browse(PAGES.get(random.nextInt(PAGES.size())));
      Thread.sleep(random.nextInt(6000));
      events.seen().forEach(event -> count("events"));
      if (random.nextInt(3) == 0) {
        vanish(client);
      }
    } finally {
      client.close();
    }
  }

  private void subscribe(TestClient client) throws Exception {
    var subscription = new OpcUaSubscription(client.milo(), 200);
    subscription.create();
    for (String tag : TAGS) {
      var item = OpcUaMonitoredItem.newDataItem(id(tag));
      item.setSamplingInterval(0);
      item.setQueueSize(uint(100));
      item.setDataValueListener((source, value) -> count("values"));
      subscription.addMonitoredItem(item);
    }
    subscription.synchronizeMonitoredItems();
  }

  private void operate(TestClient client, Random random) {
    String chamber = "Chamber" + random.nextInt(1, 4);
    count("writes", client.write(chamber + ".Temperature.Setpoint", random.nextDouble(20, 80)));
    count("writes", client.write("Dio1.Port0.Value", ubyte(random.nextInt(256))));
    count("writes", client.write("Box1.DO1.State", random.nextBoolean()));
    count("writes", client.write("Dio1.Commands.Abort.RequestId", uint(random.nextInt(1 << 30))));
    String method = random.nextBoolean() ? ".RunConstant" : ".Stop";
    count("calls", client.call(chamber + method).getStatusCode());
    count("calls", client.call("Interlock1.FirstOut.Reset").getStatusCode());
    count(
        "calls", client.call("Dio1.Output", "BYTE1", ushort(random.nextInt(256))).getStatusCode());
  }

  /** Asks for so few values that a continuation point is left behind. */
  private void readHistory(TestClient client, String tag) throws Exception {
    var from = new DateTime(Instant.now().minusSeconds(300));
    var details = new ReadRawModifiedDetails(false, from, DateTime.now(), uint(5), false);
    var what = new HistoryReadValueId(id(tag), null, QualifiedName.NULL_VALUE, null);
    var response =
        client.milo().historyRead(details, TimestampsToReturn.Both, false, List.of(what));
    count("history reads", response.getResults()[0].getStatusCode());
  }

  private void browse(String path) throws Exception {
    var request = HttpRequest.newBuilder(page.resolve(path)).timeout(Duration.ofSeconds(30));
    int status = browser.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode();
    count(status == 200 ? "pages" : FAILED + "/" + path + " " + status);
  }

  /** Resets the connection, and leaves the session and its subscriptions to time out. */
  private void vanish(TestClient client) throws Exception {
    var transport = (OpcTcpClientTransport) client.milo().getTransport();
    Channel channel = transport.getChannelFsm().getChannel().get();
    channel.config().setOption(ChannelOption.SO_LINGER, 0);
    channel.close().sync();
    transport.disconnect().get();
    count("vanished");
  }

  private void count(String what, StatusCode status) {
    count(what + (status.isGood() ? " good" : " bad"));
  }

  private void count(String what) {
    tally.merge(what, 1L, Long::sum);
  }
}
