package io.instrua.opcua.history;

import static io.instrua.opcua.TestClient.id;
import static io.instrua.opcua.TestClient.unchecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.HistoryKeys;
import io.instrua.app.ThermostatServer;
import io.instrua.history.History;
import io.instrua.history.Recorder;
import io.instrua.history.Retention;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.opcua.TestClient;
import io.instrua.runtime.Common;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real client against a server whose T1.Actual was n at second n of yesterday, until a hole. */
class HistoryReadTest {
  private static final int SECONDS = 50_000;
  private static final Instant START =
      Instant.now().minus(1, ChronoUnit.DAYS).truncatedTo(ChronoUnit.SECONDS);
  private static final NodeId ACTUAL = id("T1.Actual");
  private static final DateTime OPEN = DateTime.MIN_VALUE;
  private static final AggregateConfiguration DEFAULTS =
      new AggregateConfiguration(true, true, ubyte(100), ubyte(100), false);

  private static ThermostatServer server;
  private static TestClient client;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    try (History earlier =
        History.start(
            folder.resolve("data"), Retention.DEFAULT, Clock.systemUTC(), System::nanoTime)) {
      Recorder recorder = earlier.recorder("T1.Actual", 0);
      for (int second = 0; second < SECONDS; second++) {
        recorder.record(Sample.good((double) second, START.plusSeconds(second)));
      }
      recorder.record(Sample.bad(Status.BAD_NO_COMMUNICATION, START.plusSeconds(SECONDS)));
      earlier.flush(Duration.ofMinutes(1));
    }
    server =
        new ThermostatServer(
            folder, ThermostatServer.OPEN, "poll: 20ms, history: {Door: on}", new HistoryKeys());
    client = TestClient.connect(server.url());
    client.awaitValue("T1.Door", true);
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  private static DateTime at(double second) {
    return new DateTime(START.plusMillis(Math.round(second * 1000)));
  }

  private static ReadRawModifiedDetails raw(DateTime start, DateTime end, int count) {
    return new ReadRawModifiedDetails(false, start, end, uint(count), false);
  }

  private static HistoryReadResult read(NodeId node, HistoryReadDetails details) {
    return read(client, node, details, ByteString.NULL_VALUE, false);
  }

  private static HistoryReadResult read(
      TestClient reader,
      NodeId node,
      HistoryReadDetails details,
      ByteString from,
      boolean release) {
    var what = new HistoryReadValueId(node, null, QualifiedName.NULL_VALUE, from);
    return unchecked(
            () ->
                reader.milo().historyRead(details, TimestampsToReturn.Both, release, List.of(what)))
        .getResults()[0];
  }

  private static Object body(HistoryReadResult result) {
    return result.getHistoryData().decode(client.milo().getStaticEncodingContext());
  }

  private static List<DataValue> dataValues(HistoryReadResult result) {
    return List.of(((HistoryData) body(result)).getDataValues());
  }

  private static List<Object> values(HistoryReadResult result) {
    return dataValues(result).stream().map(value -> value.value().value()).toList();
  }

  private static long status(HistoryReadResult result) {
    return result.getStatusCode().value();
  }

  @Test
  void rawReadsRunEitherWayAndTakeOpenEnds() {
    assertThat(values(read(ACTUAL, raw(at(5), at(8), 0)))).containsExactly(5.0, 6.0, 7.0);
    assertThat(values(read(ACTUAL, raw(at(8), at(5), 0)))).containsExactly(8.0, 7.0, 6.0);
    assertThat(values(read(ACTUAL, raw(at(5), OPEN, 2)))).containsExactly(5.0, 6.0);
    assertThat(values(read(ACTUAL, raw(OPEN, at(5), 2)))).containsExactly(5.0, 4.0);
    assertThat(status(read(ACTUAL, raw(at(5.1), at(5.2), 0)))).isEqualTo(StatusCodes.Good_NoData);
    var bounded = new ReadRawModifiedDetails(false, at(-1), at(0.5), uint(0), true);
    assertThat(dataValues(read(ACTUAL, bounded)))
        .extracting(value -> value.statusCode().value())
        .containsExactly(StatusCodes.Bad_BoundNotFound, 0L, 0L);
  }

  @Test
  void anEnormousRangeComesInPagesWithNothingMissing() {
    var all = raw(new DateTime(1), new DateTime(Long.MAX_VALUE), 0);
    List<Object> values = new ArrayList<>();
    ByteString next = ByteString.NULL_VALUE;
    do {
      HistoryReadResult page = read(client, ACTUAL, all, next, false);
      assertThat(values(page).size()).isBetween(1, ValueReads.MOST_VALUES);
      values.addAll(values(page));
      next = page.getContinuationPoint();
    } while (next.isNotNull());
    for (int second = 0; second < SECONDS; second++) {
      assertThat(values.get(second)).isEqualTo((double) second);
    }
    assertThat(values).contains(21.5);
  }

  @Test
  void manyNodesShareOneResponse() {
    var what = new HistoryReadValueId(ACTUAL, null, QualifiedName.NULL_VALUE, null);
    var all = raw(at(0), at(SECONDS), 0);
    HistoryReadResult[] results =
        unchecked(
                () ->
                    client
                        .milo()
                        .historyRead(
                            all, TimestampsToReturn.Both, false, Collections.nCopies(250, what)))
            .getResults();
    int got = values(results[0]).size();
    assertThat(values(read(client, ACTUAL, all, results[0].getContinuationPoint(), false)))
        .startsWith((double) got);
    assertThatThrownBy(
            () ->
                client
                    .milo()
                    .historyRead(
                        all, TimestampsToReturn.Both, false, Collections.nCopies(251, what)))
        .hasMessageContaining("Bad_TooManyOperations");
  }

  @Test
  void aContinuationPointServesOnceAndOnlyItsSession() {
    var details = raw(at(0), at(4), 2);
    long invalid = StatusCodes.Bad_ContinuationPointInvalid;
    ByteString point = read(ACTUAL, details).getContinuationPoint();
    try (TestClient other = TestClient.connect(server.url())) {
      assertThat(status(read(other, ACTUAL, details, point, false))).isEqualTo(invalid);
    }
    assertThat(status(read(client, id("T1.Door"), details, point, false))).isEqualTo(invalid);
    HistoryReadResult last = read(client, ACTUAL, details, point, false);
    assertThat(values(last)).containsExactly(2.0, 3.0);
    assertThat(last.getContinuationPoint().isNull()).isTrue();
    assertThat(status(read(client, ACTUAL, details, point, false))).isEqualTo(invalid);

    ByteString released = read(ACTUAL, details).getContinuationPoint();
    assertThat(status(read(client, ACTUAL, details, released, true))).isZero();
    assertThat(status(read(client, ACTUAL, details, released, false))).isEqualTo(invalid);

    ByteString oldest = read(ACTUAL, details).getContinuationPoint();
    for (int i = 0; i < 250; i++) {
      read(ACTUAL, details);
    }
    assertThat(status(read(client, ACTUAL, details, oldest, false))).isEqualTo(invalid);
  }

  @Test
  void atTimeMarksWhatIsHeldAndLeavesHoles() {
    DateTime[] times = {
      at(7), at(7.5), at(SECONDS + 5), DateTime.now(), new DateTime(Long.MAX_VALUE)
    };
    List<DataValue> found = dataValues(read(ACTUAL, new ReadAtTimeDetails(times, false)));
    assertThat(found)
        .extracting(value -> value.value().value())
        .containsExactly(7.0, 7.0, null, 21.5, null);
    assertThat(found)
        .extracting(value -> value.statusCode().value())
        .containsExactly(0L, 0x402L, StatusCodes.Bad_NoData, 0x402L, StatusCodes.Bad_NoData);
    assertThat(found).extracting(DataValue::sourceTime).containsExactly(times);
  }

  @Test
  void anAtTimeReadTakesTenThousandTimes() {
    DateTime[] times = Collections.nCopies(10_001, at(7)).toArray(DateTime[]::new);
    assertThat(status(read(ACTUAL, new ReadAtTimeDetails(times, false))))
        .isEqualTo(StatusCodes.Bad_TooManyOperations);
    var most = new ReadAtTimeDetails(Arrays.copyOf(times, 10_000), false);
    assertThat(values(read(ACTUAL, most))).hasSize(10_000);
  }

  @Test
  void theOldestContinuationPointOfAllSessionsMakesRoom() throws UaException {
    var details = raw(at(0), at(4), 2);
    var what =
        new HistoryReadValueId(ACTUAL, null, QualifiedName.NULL_VALUE, ByteString.NULL_VALUE);
    ByteString oldest = read(ACTUAL, details).getContinuationPoint();
    List<TestClient> others =
        Stream.generate(() -> TestClient.connect(server.url())).limit(4).toList();
    try {
      for (TestClient other : others) {
        other
            .milo()
            .historyRead(details, TimestampsToReturn.Both, false, Collections.nCopies(250, what));
      }
      assertThat(status(read(client, ACTUAL, details, oldest, false)))
          .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
    } finally {
      others.forEach(TestClient::close);
    }
  }

  @Test
  void oneSessionsAtTimeReadsTakeAllPlacesAndAllGoOn() throws UaException {
    var ordinary = raw(at(0), at(4), 2);
    ByteString oldest = read(ACTUAL, ordinary).getContinuationPoint();
    var bulky =
        new ReadAtTimeDetails(Collections.nCopies(200, at(1)).toArray(DateTime[]::new), true);
    var what =
        new HistoryReadValueId(ACTUAL, null, QualifiedName.NULL_VALUE, ByteString.NULL_VALUE);
    try (TestClient other = TestClient.connect(server.url())) {
      HistoryReadResult first =
          other
              .milo()
              .historyRead(bulky, TimestampsToReturn.Both, false, Collections.nCopies(250, what))
              .getResults()[0];
      assertThat(status(read(client, ACTUAL, ordinary, oldest, false)))
          .isEqualTo(StatusCodes.Bad_ContinuationPointInvalid);
      assertThat(values(read(other, ACTUAL, bulky, first.getContinuationPoint(), false)))
          .isNotEmpty();
    }
  }

  @Test
  void anEventReadsFilterHasTheSizeLimitOfAnyFilter() {
    var name =
        Collections.nCopies(100, new QualifiedName(0, "x".repeat(330)))
            .toArray(QualifiedName[]::new);
    var field =
        new SimpleAttributeOperand(NodeIds.BaseEventType, name, AttributeId.Value.uid(), null);
    var filter = new EventFilter(new SimpleAttributeOperand[] {field}, new ContentFilter(null));
    assertThatThrownBy(() -> read(id("T1"), new ReadEventDetails(uint(1), at(0), at(9), filter)))
        .hasMessageContaining("Bad_EncodingLimitsExceeded");
  }

  private static HistoryReadResult processed(
      NodeId node, NodeId function, int from, int to, double millis) {
    return read(
        node,
        new ReadProcessedDetails(at(from), at(to), millis, new NodeId[] {function}, DEFAULTS));
  }

  @Test
  void theSixAggregatesAreComputed() {
    List<NodeId> functions =
        List.of(
            NodeIds.AggregateFunction_Interpolative,
            NodeIds.AggregateFunction_Average,
            NodeIds.AggregateFunction_TimeAverage,
            NodeIds.AggregateFunction_Minimum,
            NodeIds.AggregateFunction_Maximum,
            NodeIds.AggregateFunction_Count);
    assertThat(functions)
        .extracting(function -> values(processed(ACTUAL, function, 0, 20, 10_000)).toString())
        .containsExactly(
            "[0.0, 10.0]", "[4.5, 14.5]", "[4.5, 14.5]", "[0.0, 10.0]", "[9.0, 19.0]", "[10, 10]");
    assertThat(dataValues(processed(ACTUAL, functions.get(1), SECONDS - 15, SECONDS + 15, 10_000)))
        .extracting(value -> value.statusCode().value())
        .containsExactly(
            0x401L, StatusCodes.Uncertain_DataSubNormal | 0x401, StatusCodes.Bad_NoData);
    assertThat(
            unchecked(
                () ->
                    client
                        .milo()
                        .getAddressSpace()
                        .browse(NodeIds.HistoryServerCapabilities_AggregateFunctions)))
        .extracting(reference -> reference.getNodeId().toNodeId(null).orElseThrow())
        .containsExactlyInAnyOrderElementsOf(functions);
  }

  @Test
  void aRequestThatCannotBeAnsweredSaysWhy() {
    NodeId average = NodeIds.AggregateFunction_Average;
    var sloped = new AggregateConfiguration(false, false, ubyte(50), ubyte(50), true);
    assertThat(
            List.of(
                read(id("T1.Nothing"), raw(at(0), at(1), 0)),
                read(id("T1.Setpoint"), raw(at(0), at(1), 0)),
                read(NodeIds.Server_ServerStatus, raw(at(0), at(1), 0)),
                read(ACTUAL, new ReadRawModifiedDetails(true, at(0), at(1), uint(0), false)),
                read(ACTUAL, raw(at(0), OPEN, 0)),
                processed(ACTUAL, NodeIds.AggregateFunction_Delta, 0, 9, 0),
                processed(id("T1.Door"), average, 0, 9, 0),
                processed(ACTUAL, average, 9, 9, 0),
                processed(ACTUAL, average, 0, 9, Double.NaN),
                read(ACTUAL, new ReadProcessedDetails(at(0), at(9), 0.0, null, DEFAULTS)),
                read(
                    ACTUAL,
                    new ReadProcessedDetails(at(0), at(9), 0.0, new NodeId[] {average}, sloped))))
        .extracting(result -> StatusCodes.lookup(status(result)).orElseThrow()[0])
        .containsExactly(
            "Bad_NodeIdUnknown",
            "Bad_HistoryOperationUnsupported",
            "Bad_HistoryOperationUnsupported",
            "Bad_HistoryOperationUnsupported",
            "Bad_InvalidTimestampArgument",
            "Bad_AggregateNotSupported",
            "Bad_AggregateInvalidInputs",
            "Bad_InvalidArgument",
            "Bad_InvalidArgument",
            "Bad_AggregateListMismatch",
            "Bad_AggregateConfigurationRejected");
  }

  @Test
  void aLostLinkIsInTheRecordWithTheStampsThatClientsSaw() throws Exception {
    DateTime before = DateTime.now();
    server.socket().close();
    client.awaitStatus("T1.Actual", StatusCodes.Uncertain_NoCommunicationLastUsableValue);
    DataValue lost = client.read("T1.Actual");
    server.socket().reopen();
    client.awaitValue("T1.Actual", 21.5);
    client.awaitValue("T1.Door", true);
    assertThat(dataValues(read(ACTUAL, raw(before, OPEN, 9))))
        .extracting(value -> value.statusCode().value())
        .containsExactly(StatusCodes.Uncertain_NoCommunicationLastUsableValue, 0L);
    assertThat(values(read(ACTUAL, raw(lost.sourceTime(), lost.sourceTime(), 0))))
        .containsExactly(21.5);
  }

  private static ReadEventDetails events(DateTime start, DateTime end, int count) {
    var message =
        new SimpleAttributeOperand(
            NodeIds.BaseEventType,
            new QualifiedName[] {new QualifiedName(0, "Message")},
            AttributeId.Value.uid(),
            null);
    return new ReadEventDetails(
        uint(count),
        start,
        end,
        new EventFilter(new SimpleAttributeOperand[] {message}, new ContentFilter(null)));
  }

  private static List<String> messages(HistoryReadResult result) {
    return Arrays.stream(((HistoryEvent) body(result)).getEvents())
        .map(event -> ((LocalizedText) event.getEventFields()[0].value()).text())
        .toList();
  }

  @Test
  void eventsAreReadOnTheirInstrumentAndOnTheServer() {
    for (int i = 0; i < 3; i++) {
      server.instrument().raise(Common.RESTARTED, START.plusSeconds(i), "No. " + i, Values.NONE);
    }
    var details = events(at(0), at(9), 2);
    HistoryReadResult first = read(id("T1"), details);
    assertThat(messages(first)).containsExactly("No. 0", "No. 1");
    assertThat(messages(read(client, id("T1"), details, first.getContinuationPoint(), false)))
        .containsExactly("No. 2");
    assertThat(messages(read(NodeIds.Server, events(at(9), at(0), 0))))
        .containsExactly("No. 2", "No. 1");
    assertThat(status(read(ACTUAL, details)))
        .isEqualTo(StatusCodes.Bad_HistoryOperationUnsupported);
  }

  private static Object attribute(NodeId node, AttributeId attribute) {
    return client.read(node, attribute).value().value();
  }

  @Test
  void attributesAndCapabilitiesTellTheTruth() {
    assertThat(attribute(ACTUAL, AttributeId.Historizing)).isEqualTo(true);
    assertThat(attribute(id("T1.Door"), AttributeId.UserAccessLevel)).isEqualTo(ubyte(5));
    assertThat(attribute(id("T1.Setpoint"), AttributeId.Historizing)).isEqualTo(false);
    assertThat(attribute(id("T1.Setpoint"), AttributeId.AccessLevel)).isEqualTo(ubyte(3));
    assertThat(attribute(id("T1"), AttributeId.EventNotifier)).isEqualTo(ubyte(5));
    assertThat(attribute(NodeIds.Server, AttributeId.EventNotifier)).isEqualTo(ubyte(5));
    assertThat(
            attribute(
                NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability, AttributeId.Value))
        .isEqualTo(true);
    assertThat(attribute(NodeIds.HistoryServerCapabilities_InsertDataCapability, AttributeId.Value))
        .isEqualTo(false);
    assertThat(attribute(NodeIds.DefaultHAConfiguration_Stepped, AttributeId.Value))
        .isEqualTo(true);
    assertThat(
            attribute(
                NodeIds.Server_ServerCapabilities_MaxHistoryContinuationPoints, AttributeId.Value))
        .hasToString("250");
  }
}
