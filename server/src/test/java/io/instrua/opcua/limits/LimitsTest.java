package io.instrua.opcua.limits;

import static io.instrua.opcua.limits.BareSubscription.field;
import static io.instrua.opcua.limits.BareSubscription.messages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.SecurePlant;
import io.instrua.opcua.TestClient;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.messages.HelloMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageEncoder;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePath;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Input past each limit, against the real program in a process of its own with a 256 MB heap. */
@Timeout(180)
class LimitsTest {
  private static final NodeId TAG = TestClient.id("Box1.Manufacturer");
  private static Process server;
  private static String url;
  private static TestClient bystander;

  private TestClient client;
  private OpcUaClient milo;

  @BeforeAll
  static void start(@TempDir Path data) throws IOException {
    server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "io.instrua.app.Main",
                "demo",
                "--port",
                "0",
                "--web-port",
                "0",
                "--data",
                data.toString())
            .redirectErrorStream(true)
            .redirectOutput(data.resolve("output").toFile())
            .start();
    Pattern ready = Pattern.compile("opc\\.tcp://\\S+");
    url =
        await()
            .atMost(Duration.ofSeconds(90))
            .until(
                () -> ready.matcher(Files.readString(data.resolve("output"))).results().findFirst(),
                Optional::isPresent)
            .orElseThrow()
            .group();
    bystander = connect();
  }

  @AfterAll
  static void stop() throws InterruptedException {
    bystander.close();
    server.destroyForcibly().waitFor();
  }

  private static TestClient connect() {
    return SecurePlant.connect(url, AnonymousProvider.INSTANCE);
  }

  @BeforeEach
  void open() {
    client = connect();
    milo = client.milo();
  }

  @AfterEach
  void othersAreStillServed() {
    client.close();
    assertThat(bystander.read("Box1.Manufacturer").statusCode().isGood()).isTrue();
  }

  private static void assertRefused(String status, ThrowingCallable request) {
    assertThatThrownBy(request).hasStackTraceContaining(status);
  }

  private int published(NodeId limit) {
    return ((Number) client.read(limit, AttributeId.Value).value().value()).intValue();
  }

  private static UInteger subscribe(OpcUaClient milo) throws UaException {
    return milo.createSubscription(1000, uint(600), uint(100), uint(0), true, ubyte(0))
        .getSubscriptionId();
  }

  private static MonitoredItemCreateResult[] monitor(
      OpcUaClient milo, UInteger subscription, int count, int queue) throws UaException {
    var parameters = new MonitoringParameters(uint(1), 0.0, null, uint(queue), true);
    var items =
        IntStream.range(0, count)
            .mapToObj(i -> TestClient.id("Dio1.Port" + i % 5 + ".Bit" + i % 8))
            .map(
                id ->
                    new MonitoredItemCreateRequest(value(id), MonitoringMode.Reporting, parameters))
            .toList();
    return milo.createMonitoredItems(subscription, TimestampsToReturn.Both, items).getResults();
  }

  private static ReadValueId value(NodeId node) {
    return new ReadValueId(node, AttributeId.Value.uid(), null, null);
  }

  private static Socket socket() throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), EndpointUtil.getPort(url));
    socket.setSoTimeout(30_000);
    return socket;
  }

  @Test
  void refusesTooManyOperationsAndTooLongValues() throws UaException {
    int reads = published(NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead);
    assertThat(
            milo.read(0, TimestampsToReturn.Both, Collections.nCopies(reads, value(TAG)))
                .getResults())
        .hasSize(10_000);
    assertRefused(
        "Bad_TooManyOperations",
        () -> milo.read(0, TimestampsToReturn.Both, Collections.nCopies(reads + 1, value(TAG))));
    int items =
        published(NodeIds.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall);
    assertRefused("Bad_TooManyOperations", () -> monitor(milo, subscribe(milo), items + 1, 1));
    var type =
        new BrowseDescription(
            NodeIds.PropertyType, BrowseDirection.Both, NodeId.NULL_VALUE, true, uint(0), uint(63));
    assertRefused("Bad_TooManyOperations", () -> milo.browse(Collections.nCopies(1000, type)));

    int chars = published(NodeIds.Server_ServerCapabilities_MaxStringLength);
    assertThat(client.write("Box1.AO1.Raw", "x".repeat(chars)).value())
        .isEqualTo(StatusCodes.Bad_TypeMismatch);
    assertRefused(
        "Bad_EncodingLimitsExceeded", () -> client.write("Box1.AO1.Raw", "x".repeat(chars + 1)));
    var tooLong =
        Collections.nCopies(published(NodeIds.Server_ServerCapabilities_MaxArrayLength) + 1, true)
            .toArray(Boolean[]::new);
    assertRefused("Bad_EncodingLimitsExceeded", () -> client.call("Dio1.Output", "BYTE0", tooLong));
  }

  @Test
  void refusesAValueThatNestsTooDeep() {
    Variant[] nested = {Variant.ofBoolean(true)};
    for (int depth = 0; depth < 6; depth++) {
      nested = new Variant[] {new Variant(nested)};
    }
    Variant[] tooDeep = nested;
    assertRefused("Bad_EncodingLimitsExceeded", () -> client.write("Box1.AO1.Raw", tooDeep));
  }

  @Test
  void boundsSubscriptionsItemsAndQueues() throws UaException {
    UInteger first = subscribe(milo);
    assertThat(monitor(milo, first, 100, 10_000))
        .allMatch(made -> made.getRevisedQueueSize().intValue() == 10_000);
    assertThat(monitor(milo, first, 9_900, 10_000))
        .allMatch(made -> made.getRevisedQueueSize().intValue() == 212);
    for (int i = 0; i < 4; i++) {
      assertThat(monitor(milo, first, 10_000, 65_535))
          .allMatch(made -> made.getRevisedQueueSize().intValue() == Limits.ASSURED_QUEUE);
    }
    assertThat(monitor(milo, first, 1, 1)[0].getStatusCode().value())
        .isEqualTo(StatusCodes.Bad_TooManyMonitoredItems);
    var longer =
        new MonitoredItemModifyRequest(
            uint(20_000), new MonitoringParameters(uint(1), 0.0, null, uint(65_535), true));
    assertThat(
            milo.modifyMonitoredItems(first, TimestampsToReturn.Both, List.of(longer))
                .getResults()[0]
                .getRevisedQueueSize()
                .intValue())
        .isBetween(Limits.ASSURED_QUEUE, 10_000);

    try (TestClient other = connect()) {
      UInteger own = subscribe(other.milo());
      assertThat(monitor(other.milo(), own, 1, 10_000)[0].getRevisedQueueSize())
          .isEqualTo(uint(10_000));
      for (int count : new int[] {9_999, 10_000, 10_000, 10_000, 10_000}) {
        assertThat(monitor(other.milo(), own, count, 65_535))
            .allMatch(made -> made.getStatusCode().isGood());
      }
      assertThat(
              monitor(bystander.milo(), subscribe(bystander.milo()), 1, 1)[0]
                  .getStatusCode()
                  .value())
          .isEqualTo(StatusCodes.Bad_TooManyMonitoredItems);
    }
    for (int i = 1;
        i < published(NodeIds.Server_ServerCapabilities_MaxSubscriptionsPerSession);
        i++) {
      subscribe(milo);
    }
    assertRefused("Bad_TooManySubscriptions", () -> subscribe(milo));
  }

  @Test
  void boundsSubscriptionsOfAllSessions() throws UaException {
    List<TestClient> others = Stream.generate(LimitsTest::connect).limit(4).toList();
    try {
      for (int i = 0; i < Limits.SUBSCRIPTIONS - 1; i++) {
        subscribe(others.get(i % 4).milo());
      }
      // The bystander may hold one already.
      assertRefused(
          "Bad_TooManySubscriptions",
          () -> {
            subscribe(milo);
            subscribe(milo);
          });
    } finally {
      others.forEach(TestClient::close);
    }
  }

  @Test
  void boundsEventItems() throws UaException {
    var subscription = BareSubscription.of(client);
    List<UInteger> items = subscription.watchEvents(Limits.EVENT_ITEMS, messages(1));
    assertRefused("Bad_TooManyMonitoredItems", () -> subscription.watchEvents(1, messages(1)));
    var shorter =
        new MonitoringParameters(
            uint(1), 0.0, subscription.parameters(messages(1)).getFilter(), uint(60_000), true);
    var changes = items.stream().map(id -> new MonitoredItemModifyRequest(id, shorter)).toList();
    assertThat(
            milo.modifyMonitoredItems(subscription.id(), TimestampsToReturn.Both, changes)
                .getResults())
        .allMatch(changed -> changed.getRevisedQueueSize().intValue() == 60_000);
    subscription.delete(items.subList(0, 1));
    assertThat(subscription.watchEvents(1, messages(1))).hasSize(1);
  }

  @Test
  void boundsFiltersThoughTheyAreManyTimesLargerOnceDecoded() throws UaException {
    var subscription = BareSubscription.of(client);
    var operand = field("", Collections.nCopies(4600, "a").toArray(String[]::new));
    var large = messages(1, subscription.element(FilterOperator.IsNull, List.of(operand)));
    UInteger small = subscription.watchEvents(1, messages(1)).get(0);
    long room = Limits.ALL_FILTER_BYTES / Sizes.bytes(subscription.parameters(large).getFilter());
    for (int i = 0; i < room; i++) {
      subscription.watchEvents(1, large);
    }
    assertRefused("Bad_TooManyMonitoredItems", () -> subscription.watchEvents(1, large));
    var grown = new MonitoredItemModifyRequest(small, subscription.parameters(large));
    assertRefused(
        "Bad_TooManyMonitoredItems",
        () ->
            milo.modifyMonitoredItems(subscription.id(), TimestampsToReturn.Both, List.of(grown)));
    assertRefused("Bad_EncodingLimitsExceeded", () -> subscription.watchEvents(1, messages(1200)));
  }

  @Test
  void boundsTriggeringLinksAndFreesThoseToDeletedItems() throws UaException {
    var subscription = BareSubscription.of(client);
    List<UInteger> triggers = subscription.watchValues(TAG, 101, 1);
    List<UInteger> linked = subscription.watchValues(TAG, Limits.TRIGGER_LINKS / 100, 1);
    for (UInteger trigger : triggers.subList(0, 100)) {
      subscription.link(trigger, linked);
    }
    UInteger last = triggers.get(100);
    assertRefused("Bad_TooManyOperations", () -> subscription.link(last, linked.subList(0, 1)));
    subscription.delete(linked.subList(0, 1));
    subscription.link(last, linked.subList(1, 101));
  }

  @Test
  void deletedItemsGiveBackTheirQueues() throws UaException {
    // Each round's queues take 10 MB.
    for (int round = 0; round < 30; round++) {
      var subscription = BareSubscription.of(client, 1);
      UInteger trigger = subscription.watchValues(TAG, 1, 1).get(0);
      List<UInteger> items = subscription.watchValues(TAG, 40, Limits.QUEUE);
      subscription.link(trigger, items);
      await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .until(() -> subscription.publish().getMoreNotifications());
      milo.setPublishingMode(false, List.of(subscription.id()));
      subscription.delete(items);
    }
    assertThat(monitor(milo, subscribe(milo), 1, Limits.QUEUE)[0].getRevisedQueueSize())
        .isEqualTo(uint(Limits.QUEUE));
  }

  @Test
  void longValuesComeInResponsesOfOneMebibyte() throws UaException {
    var subscription = BareSubscription.of(client);
    // Some 200 kB, and so 400 MB for all items.
    subscription.watchValues(NodeIds.OpcUa_BinarySchema, 2000, 1);
    PublishResponse response =
        await()
            .pollInSameThread()
            .atMost(Duration.ofSeconds(60))
            .until(subscription::publish, PublishResponse::getMoreNotifications);
    assertThat(Sizes.bytes(response.getNotificationMessage().getNotificationData()))
        .isBetween(PublishRoom.BYTES / 2L, (long) PublishRoom.BYTES);
  }

  @Test
  void unacknowledgedMessagesAreBoundedAsFastAsTheyAreFetched() throws UaException {
    var subscription = BareSubscription.of(client, 1);
    subscription.watchValues(NodeIds.OpcUa_BinarySchema, 400, 1);
    for (int i = 0; i < 400; i++) {
      PublishResponse response = subscription.publish();
      long bytes = Sizes.bytes(response.getNotificationMessage().getNotificationData());
      // Of 80 MB in all. The count runs beside the next request, and so lags a little.
      assertThat(bytes * response.getAvailableSequenceNumbers().length)
          .isLessThan(3L * Limits.UNACKNOWLEDGED_BYTES);
    }
  }

  @Test
  void boundsBrowsesPathsAndCalls() {
    var tag =
        new BrowseDescription(
            TAG, BrowseDirection.Forward, NodeId.NULL_VALUE, true, uint(0), uint(63));
    assertRefused("Bad_TooManyOperations", () -> milo.browse(Collections.nCopies(1001, tag)));
    var path = new BrowsePath(TAG, new RelativePath(new RelativePathElement[0]));
    assertRefused(
        "Bad_TooManyOperations", () -> milo.translateBrowsePaths(Collections.nCopies(1001, path)));
    var call = new CallMethodRequest(TAG, TAG, new Variant[0]);
    assertRefused("Bad_TooManyOperations", () -> milo.call(Collections.nCopies(251, call)));
  }

  @Test
  void theOldestPublishMakesWay() throws UaException {
    UInteger idle =
        milo.createSubscription(60_000, uint(600), uint(100), uint(0), true, ubyte(0))
            .getSubscriptionId();
    var requests =
        Stream.generate(() -> milo.publishAsync(List.of()))
            .limit(2 * Limits.PUBLISH_REQUESTS)
            .toArray(CompletableFuture[]::new);
    assertRefused("Bad_TooManyPublishRequests", () -> CompletableFuture.anyOf(requests).join());
    milo.deleteSubscriptions(List.of(idle));
  }

  @Test
  void answersAllOfAThousandRequestsSentAtOnce() {
    var reads =
        Stream.generate(() -> milo.readValuesAsync(0, TimestampsToReturn.Both, List.of(TAG)))
            .limit(1000)
            .toList();
    assertThat(reads).allMatch(read -> read.join().get(0).statusCode().isGood());
  }

  @Test
  void sessionsThatAreNeverActivatedCrowdOutNobody() throws UaException {
    var nobody =
        new ApplicationDescription(
            "urn:idle", "", LocalizedText.english(""), ApplicationType.Client, null, null, null);
    for (int i = 0; i < 2 * Limits.SESSIONS; i++) {
      milo.sendRequest(
          new CreateSessionRequest(
              milo.newRequestHeader(),
              nobody,
              null,
              url,
              "",
              ByteString.NULL_VALUE,
              ByteString.NULL_VALUE,
              60_000.0,
              uint(0)));
    }
    try (TestClient late = connect()) {
      assertThat(late.read("Box1.Manufacturer").statusCode().isGood()).isTrue();
    }
  }

  @Test
  void silentSocketsCrowdOutNobody() throws IOException {
    List<Socket> silent = new ArrayList<>();
    try {
      while (silent.size() < Limits.CONNECTIONS + 50) {
        silent.add(socket());
      }
      assertThat(errorOn(silent.get(0))).isEqualTo(StatusCodes.Bad_TcpServerTooBusy);
      try (TestClient late = connect()) {
        assertThat(late.read("Box1.Manufacturer").statusCode().isGood()).isTrue();
      }
    } finally {
      for (Socket each : silent) {
        each.close();
      }
    }
  }

  @Test
  void refusesALongMessageBeforeLogin() throws IOException, UaException {
    try (Socket socket = socket()) {
      OutputStream out = socket.getOutputStream();
      out.write(
          ByteBufUtil.getBytes(
              TcpMessageEncoder.encode(new HelloMessage(0, 65_535, 65_535, 0, 0, url))));
      assertThat(socket.getInputStream().readNBytes(28))
          .startsWith("ACK".getBytes(StandardCharsets.US_ASCII));
      byte[] policy = SecurityPolicy.None.getUri().getBytes(StandardCharsets.US_ASCII);
      ByteBuffer chunk = ByteBuffer.allocate(60_000).order(ByteOrder.LITTLE_ENDIAN);
      chunk.put("OPNC".getBytes(StandardCharsets.US_ASCII)).putInt(60_000).putInt(0);
      chunk.putInt(policy.length).put(policy).putInt(-1).putInt(-1);
      for (int i = 0; i < 6; i++) {
        out.write(chunk.array());
      }
      assertThat(errorOn(socket)).isEqualTo(StatusCodes.Bad_TcpMessageTooLarge);
    }
  }

  @Test
  void aClientThatStopsReadingSlowsNoOther() throws Exception {
    var transport =
        (org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransport)
            milo.getTransport();
    Channel channel = transport.getChannelFsm().getChannel().join();
    // Milo's decoder asks for more even when reading is off, so the asking is stopped too.
    var deaf =
        new ChannelOutboundHandlerAdapter() {
          @Override
          public void read(ChannelHandlerContext context) {}
        };
    channel.pipeline().addFirst(deaf);
    channel.config().setAutoRead(false);
    var many = Collections.nCopies(1000, NodeIds.Server_NamespaceArray);
    var reads =
        Stream.generate(() -> milo.readValuesAsync(0, TimestampsToReturn.Both, many))
            .limit(150)
            .toList();
    for (int i = 0; i < 50; i++) {
      assertThat(bystander.read("Box1.Manufacturer").statusCode().isGood()).isTrue();
    }
    assertThat(reads.get(149)).isNotDone();
    channel.pipeline().remove(deaf);
    channel.config().setAutoRead(true);
    assertThat(reads).allMatch(read -> read.join().size() == 1000);
  }

  private static long errorOn(Socket socket) throws IOException {
    byte[] start = socket.getInputStream().readNBytes(12);
    assertThat(start).startsWith("ERR".getBytes(StandardCharsets.US_ASCII));
    return Integer.toUnsignedLong(ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).getInt(8));
  }
}
