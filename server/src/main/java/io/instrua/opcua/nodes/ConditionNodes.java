package io.instrua.opcua.nodes;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Group;
import io.instrua.model.Names;
import io.instrua.model.ValueType;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.runtime.alarm.AlarmMembers;
import io.instrua.runtime.alarm.AlarmState.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;

/** An alarm as a condition of OPC 10000-9: its object, and the standard parts under it. */
public final class ConditionNodes {
  private record Property(String name, NodeId dataType, String meaning) {}

  private static final List<Property> PROPERTIES =
      List.of(
          new Property("EventId", NodeIds.ByteString, "The id of the alarm's last event."),
          new Property("EventType", NodeIds.NodeId, "The type of its events."),
          new Property("SourceNode", NodeIds.NodeId, "The instrument, or the server."),
          new Property("SourceName", NodeIds.String, "The name of the source."),
          new Property("Time", NodeIds.UtcTime, "When its state last changed."),
          new Property("ReceiveTime", NodeIds.UtcTime, "The same as Time."),
          new Property("Message", NodeIds.LocalizedText, "What operators read."),
          new Property("Severity", NodeIds.UInt16, "From 1 to 1000."),
          new Property("ConditionClassId", NodeIds.NodeId, "Process or system."),
          new Property("ConditionClassName", NodeIds.LocalizedText, "The name of the class."),
          new Property("ConditionName", NodeIds.String, "The alarm's name."),
          new Property("BranchId", NodeIds.NodeId, "Always null: there are no branches."),
          new Property("Retain", NodeIds.Boolean, "Whether it is active or unacknowledged."),
          new Property("ClientUserId", NodeIds.String, "Who last commented or acknowledged."),
          new Property("InputNode", NodeIds.NodeId, "The variable that it watches."),
          new Property("SuppressedOrShelved", NodeIds.Boolean, "Whether it is shelved."),
          new Property("MaxTimeShelved", NodeIds.Duration, "The longest shelving, in ms."));

  private static final Map<Field<?>, NodeId> ARGUMENT_TYPES =
      Map.of(
          AlarmMembers.EVENT_ID, NodeIds.ByteString,
          AlarmMembers.COMMENT, NodeIds.LocalizedText,
          AlarmMembers.SHELVING_TIME, NodeIds.Duration);

  private final List<Node> nodes = new ArrayList<>();

  private ConditionNodes() {}

  /** The ConditionId. */
  public static NodeId id(Subject alarm) {
    return Namespace.of(alarm.owner(), AlarmMembers.pathOf(alarm.name()));
  }

  public static NodeId source(Subject alarm) {
    return alarm.instrument().isEmpty() ? NodeIds.Server : Namespace.of(alarm.instrument(), "");
  }

  public static NodeId type(Subject alarm) {
    return switch (alarm.kind()) {
      case OFF_NORMAL -> NodeIds.OffNormalAlarmType;
      case SYSTEM -> NodeIds.SystemOffNormalAlarmType;
      case HIGH, LOW -> NodeIds.ExclusiveLevelAlarmType;
    };
  }

  /** The object of one of the server's own alarms, after the folder that holds it. */
  public static List<Node> ofServer(Subject alarm, String message) {
    Group folder = AlarmMembers.FOLDER;
    return List.of(
        Node.of(
            Namespace.of(alarm.owner(), folder.path()),
            Namespace.TYPES.name(folder.path()),
            folder.description(),
            new Node.Folder(NodeIds.BaseObjectType, false),
            Link.from(NodeIds.HasComponent, NodeIds.Server)),
        object(alarm, "Alarm: " + message));
  }

  /** The alarm's scalar tags. An instrument has them in its model. */
  public static List<Node> tags(Subject alarm) {
    return MemberNodes.under(
        Namespace.of(alarm.owner(), ""), List.copyOf(AlarmMembers.tags(alarm.name())), Map.of());
  }

  /** What the standard type prescribes, each node after its parent. */
  public static List<Node> parts(Subject alarm) {
    var parts = new ConditionNodes();
    NodeId id = id(alarm);
    PROPERTIES.forEach(each -> parts.property(id, each.name, each.dataType, each.meaning));
    parts.stamped(id, "Quality", NodeIds.StatusCode, "The status of the watched variable.");
    parts.stamped(id, "LastSeverity", NodeIds.UInt16, "Always 0: the severity never changes.");
    parts.stamped(id, "Comment", NodeIds.LocalizedText, "The last comment.");
    parts.addStates(id);
    if (alarm.kind().hasLimit()) {
      String limit = ValueType.label(alarm.kind()) + "Limit";
      parts.property(id, limit, NodeIds.Double, "Beyond this the alarm is raised.");
      parts.machine(id, "LimitState", NodeIds.ExclusiveLimitStateMachineType, "The limit passed.");
    } else {
      parts.property(id, "NormalState", NodeIds.NodeId, "Always null: no node holds it.");
    }
    AlarmMembers.methods(alarm.name()).forEach(method -> parts.method(alarm, method));
    return parts.nodes;
  }

  static Node object(Subject alarm, String description) {
    return Node.of(
            id(alarm),
            Namespace.TYPES.name(alarm.name()),
            description,
            new Node.Folder(type(alarm), false),
            Link.from(
                NodeIds.HasComponent, Namespace.of(alarm.owner(), AlarmMembers.FOLDER.path())))
        .with(Link.from(NodeIds.HasCondition, source(alarm)));
  }

  private void addStates(NodeId id) {
    NodeId enabled = twoState(id, "EnabledState", "Whether the alarm can be raised.");
    Link whileEnabled = Link.from(NodeIds.HasTrueSubState, enabled);
    twoState(id, "AckedState", "Whether it has been acknowledged.", whileEnabled);
    NodeId active = twoState(id, "ActiveState", "Whether it holds.", whileEnabled);
    property(active, "TransitionTime", NodeIds.UtcTime, "When it was last raised or cleared.");
    NodeId shelving =
        machine(
            id,
            AlarmMembers.SHELVING,
            NodeIds.ShelvedStateMachineType,
            "How it is shelved.",
            whileEnabled);
    property(shelving, "UnshelveTime", NodeIds.Duration, "Milliseconds until it is unshelved.");
  }

  private NodeId twoState(NodeId parent, String name, String meaning, Link... more) {
    var content = variable(NodeIds.TwoStateVariableType, NodeIds.LocalizedText);
    NodeId id = add(NodeIds.HasComponent, parent, name, meaning, content, more);
    property(id, "Id", NodeIds.Boolean, meaning);
    return id;
  }

  private void stamped(NodeId parent, String name, NodeId dataType, String meaning) {
    var content = variable(NodeIds.ConditionVariableType, dataType);
    NodeId id = add(NodeIds.HasComponent, parent, name, meaning, content);
    property(id, "SourceTimestamp", NodeIds.UtcTime, "The time of the value.");
  }

  private NodeId machine(NodeId parent, String name, NodeId type, String meaning, Link... more) {
    NodeId id =
        add(NodeIds.HasComponent, parent, name, meaning, new Node.Folder(type, false), more);
    var content = variable(NodeIds.FiniteStateVariableType, NodeIds.LocalizedText);
    NodeId current = add(NodeIds.HasComponent, id, "CurrentState", meaning, content);
    property(current, "Id", NodeIds.NodeId, "The state's node in the type.");
    return id;
  }

  private void method(Subject alarm, Command command) {
    NodeId parent = Namespace.of(alarm.owner(), Names.parentOf(command.path()));
    String name = Names.lastOf(command.path());
    add(NodeIds.HasComponent, parent, name, command.description(), new Node.Method(command));
    if (!command.inputs().isEmpty()) {
      Argument[] arguments =
          command.inputs().stream().map(ConditionNodes::argument).toArray(Argument[]::new);
      Node method = nodes.get(nodes.size() - 1);
      nodes.add(method.property("InputArguments", NodeIds.Argument, arguments, "What it takes."));
    }
  }

  private static Argument argument(Field<?> field) {
    NodeId type = Objects.requireNonNull(ARGUMENT_TYPES.get(field));
    return new Argument(field.name(), type, -1, null, LocalizedText.english(field.description()));
  }

  private void property(NodeId parent, String name, NodeId dataType, String meaning) {
    add(NodeIds.HasProperty, parent, name, meaning, variable(NodeIds.PropertyType, dataType));
  }

  private static Node.Variable variable(NodeId typeDefinition, NodeId dataType) {
    return new Node.Variable(typeDefinition, dataType, -1, Variant.NULL_VALUE, null);
  }

  private NodeId add(
      NodeId reference,
      NodeId parent,
      String name,
      String meaning,
      Node.Content content,
      Link... more) {
    Node node =
        Node.of(
            Node.childId(parent, name),
            new QualifiedName(0, name),
            meaning,
            content,
            Link.from(reference, parent));
    for (Link link : more) {
      node = node.with(link);
    }
    nodes.add(node);
    return node.id();
  }
}
