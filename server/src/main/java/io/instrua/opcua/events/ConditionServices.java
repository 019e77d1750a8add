package io.instrua.opcua.events;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.opcua.nodes.ConditionNodes;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.opcua.space.Access;
import io.instrua.opcua.space.Calls;
import io.instrua.opcua.space.Fragment;
import io.instrua.runtime.Caller;
import io.instrua.runtime.alarm.AlarmMembers;
import io.instrua.runtime.alarm.AlarmState;
import io.instrua.runtime.alarm.ServerAlarms;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** Takes over the methods of conditions, and writes to the tags of the server's own alarms. */
final class ConditionServices extends Fragment {
  /** Clients may name a method by its node in the type. Paths begin at the condition. */
  private static final Map<NodeId, String> STANDARD =
      Map.of(
          NodeIds.AcknowledgeableConditionType_Acknowledge, "Acknowledge",
          NodeIds.ConditionType_AddComment, "AddComment",
          NodeIds.ConditionType_Enable, "Enable",
          NodeIds.ConditionType_Disable, "Disable",
          NodeIds.ShelvedStateMachineType_TimedShelve, "ShelvingState.TimedShelve",
          NodeIds.ShelvedStateMachineType_OneShotShelve, "ShelvingState.OneShotShelve",
          NodeIds.ShelvedStateMachineType_Unshelve, "ShelvingState.Unshelve",
          NodeIds.AlarmConditionType_ShelvingState_TimedShelve, "ShelvingState.TimedShelve",
          NodeIds.AlarmConditionType_ShelvingState_OneShotShelve, "ShelvingState.OneShotShelve",
          NodeIds.AlarmConditionType_ShelvingState_Unshelve, "ShelvingState.Unshelve");

  private final Conditions conditions;
  private final Refreshes refreshes;
  private final Access access;

  ConditionServices(Conditions conditions, Refreshes refreshes, Access access) {
    this.conditions = conditions;
    this.refreshes = refreshes;
    this.access = access;
  }

  @Override
  public boolean filterCall(OpcUaServer server, CallMethodRequest request) {
    return Refreshes.isOne(request)
        || STANDARD.containsKey(request.getMethodId())
        || conditions.around(request.getObjectId()) != null;
  }

  @Override
  public List<CallMethodResult> call(CallContext context, List<CallMethodRequest> requests) {
    Session session = context.getSession().orElseThrow();
    return requests.stream().map(request -> call(request, session)).toList();
  }

  @Override
  public boolean filterWrite(OpcUaServer server, WriteValue request) {
    return serversTag(request).isPresent();
  }

  @Override
  public List<StatusCode> write(WriteContext context, List<WriteValue> requests) {
    Caller caller = access.caller(context.getSession().orElseThrow(), "");
    return requests.stream().map(request -> write(request, caller)).toList();
  }

  private StatusCode write(WriteValue request, Caller caller) {
    String range = request.getIndexRange();
    if ((range != null && !range.isEmpty()) || !request.getValue().statusCode().isGood()) {
      return new StatusCode(StatusCodes.Bad_WriteNotSupported);
    }
    Condition condition = Objects.requireNonNull(conditions.around(request.getNodeId()));
    List<?> value = Collections.singletonList(UaValues.plain(request.getValue().value()));
    return UaValues.status(
        condition.performer().perform(serversTag(request).orElseThrow(), value, caller).status());
  }

  private Optional<Point<?>> serversTag(WriteValue request) {
    Condition condition = conditions.around(request.getNodeId());
    if (condition == null
        || condition.instrument() != null
        || !AttributeId.Value.isEqual(request.getAttributeId())) {
      return Optional.empty();
    }
    return AlarmMembers.tags(condition.subject().name()).stream()
        .filter(tag -> Namespace.of(ServerAlarms.OWNER, tag.path()).equals(request.getNodeId()))
        .findFirst();
  }

  private CallMethodResult call(CallMethodRequest request, Session session) {
    Variant[] sent = Objects.requireNonNullElse(request.getInputArguments(), new Variant[0]);
    if (Refreshes.isOne(request)) {
      return result(refreshes.run(request, sent, session));
    }
    Condition condition = conditions.around(request.getObjectId());
    if (condition == null) {
      return result(StatusCodes.Bad_NodeIdInvalid);
    }
    Command method = methodOf(condition.subject(), request).orElse(null);
    if (method == null) {
      return result(StatusCodes.Bad_MethodInvalid);
    }
    List<@Nullable Object> arguments = new ArrayList<>();
    for (int i = 0; i < sent.length; i++) {
      arguments.add(
          i < method.inputs().size()
              ? plain(method.inputs().get(i), sent[i])
              : UaValues.plain(sent[i]));
    }
    Caller caller = access.caller(session, condition.subject().instrument());
    return Calls.result(
        method, arguments, condition.performer().perform(method, arguments, caller));
  }

  /** The object of a shelving method may be the ShelvingState or the condition itself. */
  private static Optional<Command> methodOf(AlarmState.Subject alarm, CallMethodRequest request) {
    NodeId condition = ConditionNodes.id(alarm);
    String standard = STANDARD.get(request.getMethodId());
    NodeId wanted = standard == null ? request.getMethodId() : Node.childId(condition, standard);
    NodeId object = request.getObjectId();
    return AlarmMembers.methods(alarm.name()).stream()
        .filter(method -> Namespace.of(alarm.owner(), method.path()).equals(wanted))
        .filter(
            method ->
                object.equals(condition)
                    || object.equals(Namespace.of(alarm.owner(), Names.parentOf(method.path()))))
        .findFirst();
  }

  private static @Nullable Object plain(Field<?> input, Variant sent) {
    if (input.equals(AlarmMembers.EVENT_ID) && sent.value() instanceof ByteString id) {
      ByteBuffer bytes = ByteBuffer.wrap(id.bytesOrEmpty());
      return id.length() == 16 ? new UUID(bytes.getLong(), bytes.getLong()).toString() : "";
    }
    Object value = UaValues.plain(sent);
    return value == null && input.equals(AlarmMembers.COMMENT) ? "" : value;
  }

  private static CallMethodResult result(long code) {
    return new CallMethodResult(
        new StatusCode(code), new StatusCode[0], new DiagnosticInfo[0], new Variant[0]);
  }
}
