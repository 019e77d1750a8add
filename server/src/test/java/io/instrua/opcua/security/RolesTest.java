package io.instrua.opcua.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.app.SecurePlant;
import io.instrua.model.Command;
import io.instrua.model.Names;
import io.instrua.model.Role;
import io.instrua.opcua.TestClient;
import io.instrua.opcua.events.EventWatch;
import io.instrua.opcua.events.UaEvent;
import io.instrua.runtime.Instrument;
import io.instrua.users.Grants;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.SignedIdentityToken;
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
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.AnonymousIdentityToken;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.SignatureData;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.UserNameIdentityToken;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer.OrderAnnotation;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

@TestMethodOrder(OrderAnnotation.class)
class RolesTest {
  private static final int CALLS_AT_ONCE = 250;
  private static final StatusCode DENIED = new StatusCode(StatusCodes.Bad_UserAccessDenied);
  private static final Grants BOX_ONLY = new Grants(Role.NONE, Map.of("Box1", Role.OPERATOR));
  private static final Map<String, Grants> USERS =
      Map.of(
          "olga", Grants.everywhere(Role.OBSERVER),
          "otto", Grants.everywhere(Role.OPERATOR),
          "erin", Grants.everywhere(Role.ENGINEER),
          "boris", BOX_ONLY);
  private static final Map<String, TestClient> CLIENTS = new HashMap<>();
  private static SecurePlant plant;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    plant = new SecurePlant(folder);
    for (var user : USERS.entrySet()) {
      plant.user(user.getKey(), user.getValue());
      CLIENTS.put(user.getKey(), plant.logIn(user.getKey()));
    }
    CLIENTS.get("erin").awaitStatus("Box1.AO1.Raw", 0);
    CLIENTS.get("erin").awaitStatus("Dio1.Port0.Value", 0);
  }

  @AfterAll
  static void stop() {
    CLIENTS.values().forEach(TestClient::close);
    plant.close();
  }

  private record Found(NodeId id, NodeId parent, NodeClass kind) {}

  private static Collection<Found> walk(TestClient client) throws UaException {
    Map<NodeId, Found> found = new LinkedHashMap<>();
    for (List<NodeId> level = List.of(NodeIds.RootFolder); !level.isEmpty(); ) {
      List<NodeId> next = new ArrayList<>();
      for (int from = 0; from < level.size(); from += 1000) {
        List<NodeId> some = level.subList(from, Math.min(from + 1000, level.size()));
        List<BrowseResult> results =
            client
                .milo()
                .browse(
                    some.stream()
                        .map(
                            id ->
                                new BrowseDescription(
                                    id,
                                    BrowseDirection.Forward,
                                    NodeIds.HierarchicalReferences,
                                    true,
                                    uint(0),
                                    uint(63)))
                        .toList());
        for (int i = 0; i < some.size(); i++) {
          for (ReferenceDescription child : results.get(i).getReferences()) {
            NodeId id = child.getNodeId().toNodeId(client.milo().getNamespaceTable()).orElseThrow();
            if (found.putIfAbsent(id, new Found(id, some.get(i), child.getNodeClass())) == null) {
              next.add(id);
            }
          }
        }
      }
      level = next;
    }
    return found.values();
  }

  private static Optional<Instrument> instrumentOf(NodeId id) {
    return id.getNamespaceIndex().intValue() == 2
        ? plant.application().plant().instrument(id.getIdentifier().toString().split("\\.")[0])
        : Optional.empty();
  }

  private static DataValue[] read(TestClient client, List<Found> nodes, AttributeId attribute)
      throws UaException {
    var ids =
        nodes.stream().map(node -> new ReadValueId(node.id, attribute.uid(), null, null)).toList();
    return client.milo().read(0, TimestampsToReturn.Neither, ids).getResults();
  }

  /**
   * What is sent fits no node, so a user who is let through gets another refusal and moves nothing.
   * It comes last, because its refusals are so many that the audit trail only counts further ones.
   */
  @Test
  @Order(Integer.MAX_VALUE)
  void everyNodeDoesForEveryRoleWhatItsAttributesSay() throws UaException {
    Collection<Found> all = walk(CLIENTS.get("erin"));
    assertThat(all.stream().filter(node -> node.id.toString().contains("SessionDiagnostics")))
        .isEmpty();
    List<Found> variables = all.stream().filter(node -> node.kind == NodeClass.Variable).toList();
    List<Found> methods = all.stream().filter(node -> node.kind == NodeClass.Method).toList();
    Map<String, Integer> allowed = new HashMap<>();
    for (String user : USERS.keySet()) {
      Function<NodeId, Role> role =
          id ->
              instrumentOf(id)
                  .map(own -> USERS.get(user).on(own.name()))
                  .orElse(
                      id.getNamespaceIndex().intValue() == 2
                          ? USERS.get(user).general()
                          : Role.OBSERVER);
      TestClient client = CLIENTS.get(user);
      Set<NodeId> shown = walk(client).stream().map(Found::id).collect(Collectors.toSet());
      assertThat(
              all.stream()
                  .map(Found::id)
                  .filter(id -> shown.contains(id) == (role.apply(id) == Role.NONE))
                  .limit(5))
          .as(user)
          .isEmpty();
      allowed.put(user, checkWrites(client, variables, role) + checkCalls(client, methods, role));
    }
    assertThat(allowed.get("olga")).isZero();
    assertThat(allowed.get("boris")).isPositive().isLessThan(allowed.get("otto"));
    assertThat(allowed.get("otto")).isLessThan(allowed.get("erin"));
  }

  private static int checkWrites(TestClient client, List<Found> nodes, Function<NodeId, Role> role)
      throws UaException {
    DataValue[] levels = read(client, nodes, AttributeId.UserAccessLevel);
    DataValue[] values = read(client, nodes, AttributeId.Value);
    var misfit = DataValue.valueOnly(new Variant(UUID.randomUUID()));
    List<StatusCode> results =
        client
            .milo()
            .writeValues(
                nodes.stream().map(Found::id).toList(), Collections.nCopies(nodes.size(), misfit));
    int allowed = 0;
    for (int i = 0; i < nodes.size(); i++) {
      NodeId id = nodes.get(i).id;
      boolean shown =
          levels[i].value().value() instanceof UByte level && (level.intValue() & 2) != 0;
      long code = results.get(i).value();
      boolean passed =
          code != StatusCodes.Bad_UserAccessDenied
              && code != StatusCodes.Bad_NotWritable
              && code != StatusCodes.Bad_SecurityModeInsufficient;
      assertThat(passed).as("%s: %s", id, results.get(i)).isEqualTo(shown);
      assertThat(!passed || role.apply(id).includes(Role.OPERATOR)).as("%s", id).isTrue();
      if (instrumentOf(id).isPresent()) {
        assertThat(values[i].statusCode().value() == StatusCodes.Bad_UserAccessDenied)
            .as("%s", id)
            .isEqualTo(role.apply(id) == Role.NONE);
      }
      allowed += passed ? 1 : 0;
    }
    return allowed;
  }

  private static int checkCalls(TestClient client, List<Found> nodes, Function<NodeId, Role> role)
      throws UaException {
    DataValue[] executable = read(client, nodes, AttributeId.UserExecutable);
    Variant[] misfit = {new Variant(UUID.randomUUID())};
    List<CallMethodResult> results = new ArrayList<>();
    for (int from = 0; from < nodes.size(); from += CALLS_AT_ONCE) {
      List<CallMethodRequest> some =
          nodes.subList(from, Math.min(from + CALLS_AT_ONCE, nodes.size())).stream()
              .map(node -> new CallMethodRequest(node.parent, node.id, misfit))
              .toList();
      Collections.addAll(results, client.milo().call(some).getResults());
    }
    int allowed = 0;
    for (int i = 0; i < nodes.size(); i++) {
      Found node = nodes.get(i);
      boolean shown = Boolean.TRUE.equals(executable[i].value().value());
      StatusCode status = results.get(i).getStatusCode();
      assertThat(status.isBad()).as("%s", node).isTrue();
      if (instrumentOf(node.id).isPresent()) {
        assertThat(status.value() != StatusCodes.Bad_UserAccessDenied)
            .as("%s: %s", node, status)
            .isEqualTo(shown);
        assertThat(!shown || role.apply(node.id) != Role.NONE).as("%s", node).isTrue();
        allowed += shown && !onlyReads(node.id) ? 1 : 0;
      }
    }
    return allowed;
  }

  private static boolean onlyReads(NodeId method) {
    String path = method.getIdentifier().toString().split("\\.", 2)[1];
    return instrumentOf(method)
        .orElseThrow()
        .model()
        .command(path)
        .filter(command -> command.effect() == Command.Effect.READS)
        .isPresent();
  }

  private static HistoryReadResult history(String user, NodeId node, HistoryReadDetails details) {
    var what = List.of(new HistoryReadValueId(node, null, QualifiedName.NULL_VALUE, null));
    OpcUaClient milo = CLIENTS.get(user).milo();
    return TestClient.unchecked(
            () -> milo.historyRead(details, TimestampsToReturn.Both, false, what))
        .getResults()[0];
  }

  private static List<String> pastSources(String user, ReadEventDetails details) {
    var past =
        (HistoryEvent)
            history(user, NodeIds.Server, details)
                .getHistoryData()
                .decode(CLIENTS.get(user).milo().getStaticEncodingContext());
    return Arrays.stream(past.getEvents())
        .map(event -> ((NodeId) event.getEventFields()[0].value()).getIdentifier().toString())
        .toList();
  }

  @Test
  void historyIsHiddenWithItsInstrument() {
    var start = new DateTime(1);
    var end = new DateTime(Instant.now().plusSeconds(3600));
    var values = new ReadRawModifiedDetails(false, start, end, uint(0), false);
    var source =
        new SimpleAttributeOperand(
            NodeIds.BaseEventType,
            new QualifiedName[] {new QualifiedName(0, "SourceNode")},
            AttributeId.Value.uid(),
            null);
    var filter = new EventFilter(new SimpleAttributeOperand[] {source}, new ContentFilter(null));
    var events = new ReadEventDetails(uint(0), start, end, filter);
    Map.of("Dio1.Link.Connected", values, "Dio1", events)
        .forEach(
            (tag, details) -> {
              NodeId node = TestClient.id(tag);
              assertThat(history("olga", node, details).getStatusCode().isGood()).as(tag).isTrue();
              assertThat(history("boris", node, details).getStatusCode()).as(tag).isEqualTo(DENIED);
            });
    plant.awaitAudit("boris", "HistoryRead", "Bad_UserAccessDenied");

    for (String instrument : List.of("Dio1", "Box1")) {
      CLIENTS.get("erin").write(anAlarmOf(instrument) + ".Enabled", false);
      CLIENTS.get("erin").write(anAlarmOf(instrument) + ".Enabled", true);
      await()
          .until(
              () -> pastSources("olga", events).stream().anyMatch(s -> s.startsWith(instrument)));
    }
    assertThat(pastSources("boris", events)).isNotEmpty().allMatch(s -> s.startsWith("Box1"));
  }

  private static String anAlarmOf(String instrument) {
    return plant
        .application()
        .plant()
        .instrument(instrument)
        .orElseThrow()
        .model()
        .points()
        .stream()
        .map(point -> instrument + "." + point.path())
        .filter(tag -> tag.contains(".Alarms.") && tag.endsWith(".Acked"))
        .map(Names::parentOf)
        .findFirst()
        .orElseThrow();
  }

  /** Clients name these methods by their standard nodes, which the walk does not try on alarms. */
  @Test
  void alarmMethodsNeedARoleOnTheirInstrument() {
    String alarm = anAlarmOf("Dio1");
    Object[] comment = {ByteString.of(new byte[16]), LocalizedText.english("seen")};
    Map<NodeId, Object[]> methods =
        Map.of(
            NodeIds.AcknowledgeableConditionType_Acknowledge, comment,
            NodeIds.ConditionType_AddComment, comment,
            NodeIds.ConditionType_Enable, new Object[0],
            NodeIds.ConditionType_Disable, new Object[0],
            NodeIds.ShelvedStateMachineType_TimedShelve, new Object[] {60_000.0},
            NodeIds.ShelvedStateMachineType_OneShotShelve, new Object[0],
            NodeIds.ShelvedStateMachineType_Unshelve, new Object[0]);
    for (String user : List.of("boris", "olga")) {
      TestClient client = CLIENTS.get(user);
      methods.forEach(
          (method, arguments) ->
              assertThat(client.call(TestClient.id(alarm), method, arguments).getStatusCode())
                  .as("%s calls %s", user, method)
                  .isEqualTo(DENIED));
      plant.awaitAudit(user, alarm + ".Disable", "Bad_UserAccessDenied");
    }
    assertThat(CLIENTS.get("erin").read(alarm + ".Enabled").value().value()).isEqualTo(true);
    assertThat(CLIENTS.get("erin").read(alarm + ".Shelved").value().value()).isEqualTo(false);
    NodeId own = TestClient.id(anAlarmOf("Box1"));
    for (NodeId method :
        List.of(
            NodeIds.ShelvedStateMachineType_OneShotShelve,
            NodeIds.ShelvedStateMachineType_Unshelve)) {
      assertThat(CLIENTS.get("boris").call(own, method).getStatusCode()).isEqualTo(StatusCode.GOOD);
    }
  }

  @Test
  void nobodyCanSwitchOnDiagnosticsOrSeeOtherSessions() throws UaException {
    TestClient erin = CLIENTS.get("erin");
    var on = List.of(DataValue.valueOnly(new Variant(true)));
    assertThat(erin.milo().writeValues(List.of(NodeIds.Server_ServerDiagnostics_EnabledFlag), on))
        .containsExactly(new StatusCode(StatusCodes.Bad_UserAccessDenied));
    plant.awaitAudit("\"erin\"", "\"i=2294\"", "\"new\":true", "Bad_UserAccessDenied");
    for (NodeId list :
        List.of(
            NodeIds.Server_ServerDiagnostics_SubscriptionDiagnosticsArray,
            NodeIds.Server_ServerDiagnostics_SessionsDiagnosticsSummary_SessionDiagnosticsArray,
            NodeIds
                .Server_ServerDiagnostics_SessionsDiagnosticsSummary_SessionSecurityDiagnosticsArray)) {
      assertThat(CLIENTS.get("olga").read(list, AttributeId.Value).value().isNull()).isTrue();
    }
  }

  @Test
  void auditsAWriteOnceAndTellsOnlyEngineers() throws IOException {
    String[] fields = {"EventType", "ClientUserId", "OldValue", "NewValue", "Status", "SourceName"};
    EventWatch erin = EventWatch.on(CLIENTS.get("erin"), NodeIds.Server, fields);
    EventWatch otto = EventWatch.on(CLIENTS.get("otto"), NodeIds.Server, fields);
    EventWatch boris = EventWatch.on(CLIENTS.get("boris"), NodeIds.Server, fields);
    CLIENTS.get("otto").write("Box1.AO1.Raw", ubyte(7));
    CLIENTS.get("otto").awaitValue("Box1.AO1.Raw", ubyte(7));
    assertThat(CLIENTS.get("boris").write("Box1.AO1.Raw", ubyte(42)).isGood()).isTrue();
    CLIENTS.get("boris").write("Box1.Nothing", 1.5);

    assertThat(erin.awaitEvent("NewValue", ubyte(42)))
        .containsEntry("EventType", NodeIds.AuditWriteUpdateEventType)
        .containsEntry("ClientUserId", "boris")
        .containsEntry("OldValue", ubyte(7))
        .containsEntry("Status", true);
    plant.awaitAudit("ns=2;s=Box1.Nothing", "\"new\":1.5", "Bad_NodeIdUnknown");
    assertThat(plant.audit("\"new\":42"))
        .singleElement()
        .asString()
        .endsWith(
            "\"action\":\"write\",\"user\":\"boris\",\"client\":\"urn:test\",\"address\":\"127.0.0.1\","
                + "\"target\":\"Box1.AO1.Raw\",\"old\":7,\"new\":42,\"outcome\":\"Good\"}");

    for (String instrument : List.of("Dio1", "Box1")) {
      UaEvent mark =
          UaEvent.of(NodeIds.BaseEventType, Instant.now(), 1, "")
              .from(NodeIds.Server, "mark " + instrument);
      plant.application().server().events().send(mark, instrument, Role.OBSERVER);
    }
    otto.awaitEvent("SourceName", "mark Box1");
    boris.awaitEvent("SourceName", "mark Box1");
    assertThat(otto.column("SourceName")).contains("mark Dio1").doesNotContain("Attribute/Write");
    assertThat(boris.column("SourceName")).doesNotContain("mark Dio1", "Attribute/Write");
  }

  @Test
  void aSubscriptionPassesOnlyToItsOwnUser() throws UaException {
    try (TestClient first = plant.logIn("otto");
        TestClient second = plant.logIn("otto")) {
      var id =
          List.of(
              first
                  .milo()
                  .createSubscription(100, uint(100), uint(10), uint(0), true, ubyte(0))
                  .getSubscriptionId());
      assertThat(
              CLIENTS
                  .get("boris")
                  .milo()
                  .transferSubscriptions(id, true)
                  .getResults()[0]
                  .getStatusCode()
                  .value())
          .isEqualTo(StatusCodes.Bad_UserAccessDenied);
      plant.awaitAudit("boris", "TransferSubscriptions", "Bad_UserAccessDenied");
      assertThat(
              second
                  .milo()
                  .transferSubscriptions(id, true)
                  .getResults()[0]
                  .getStatusCode()
                  .isGood())
          .isTrue();
    }
  }

  @Test
  void anOpenSessionFollowsItsUser() throws IOException {
    plant.user("tom", Grants.everywhere(Role.OPERATOR));
    try (TestClient tom = plant.logIn("tom")) {
      List<DataValue> seen = tom.watch("Dio1.Manufacturer");
      assertThat(plant.application().server().security().clients())
          .filteredOn(client -> client.user().equals("tom"))
          .extracting(Client::address, Client::security, Client::subscriptions)
          .containsExactly(org.assertj.core.api.Assertions.tuple("127.0.0.1", "None", 1));

      plant.user("tom", BOX_ONLY);
      await()
          .until(
              () ->
                  seen.get(seen.size() - 1).statusCode().value()
                      == StatusCodes.Bad_UserAccessDenied);
      plant.awaitAudit("\"target\":\"tom\"", "operator on Box1, none elsewhere");

      plant.removeUser("tom");
      plant.awaitAudit("logout", "\"tom\"");
      assertThatThrownBy(() -> plant.logIn("tom")).hasMessageContaining("Bad_UserAccessDenied");
    }
  }

  @Test
  void refusesAnonymousClientsAndPasswordsInClear() {
    String url = plant.application().url();
    IdentityProvider clear =
        (endpoint, nonce) ->
            new SignedIdentityToken(
                new UserNameIdentityToken(
                    "username-Basic256Sha256",
                    "erin",
                    ByteString.of(SecurePlant.PASSWORD.getBytes(StandardCharsets.UTF_8)),
                    null),
                new SignatureData(null, null));
    assertThatThrownBy(() -> SecurePlant.connect(url, clear))
        .hasMessageContaining("Bad_IdentityTokenInvalid");
    plant.awaitAudit("login", "password unencrypted");
    for (String policy : List.of("anonymous", "username-Basic256Sha256")) {
      IdentityProvider nobody =
          (endpoint, nonce) ->
              new SignedIdentityToken(
                  new AnonymousIdentityToken(policy), new SignatureData(null, null));
      assertThatThrownBy(() -> SecurePlant.connect(url, nobody))
          .hasMessageContaining("Bad_IdentityTokenInvalid");
    }
  }
}
