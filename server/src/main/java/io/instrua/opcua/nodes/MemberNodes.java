package io.instrua.opcua.nodes;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.model.AlarmRule;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Member;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.runtime.Common;
import io.instrua.runtime.Plan;
import io.instrua.runtime.alarm.AlarmMembers;
import io.instrua.runtime.alarm.AlarmState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;

/** Turns a model's members into nodes, under an instrument or under its type. */
public final class MemberNodes {
  private static final String UNECE_UNITS = "http://www.opcfoundation.org/UA/units/un/cefact";
  private static final Node.Folder GROUP = new Node.Folder(NodeIds.BaseObjectType, false);

  private MemberNodes() {}

  /** An instrument with everything under it, each node after its parent. */
  public static List<Node> of(Plan plan) {
    List<Node> nodes = new ArrayList<>(stored(plan));
    conditions(plan).values().forEach(alarm -> nodes.addAll(ConditionNodes.parts(alarm)));
    return nodes;
  }

  /** The same without the standard parts of conditions, which the server makes on demand. */
  public static List<Node> stored(Plan plan) {
    NodeId root = Namespace.of(plan.name(), "");
    List<Node> nodes = new ArrayList<>();
    nodes.add(
        Node.of(
                root,
                Namespace.INSTRUMENTS.name(plan.name()),
                plan.kind().type().description(),
                new Node.Folder(Namespace.TYPES.id(plan.kind().type().name()), true),
                Link.from(NodeIds.HasComponent, DiNodes.DEVICE_SET))
            .with(Link.from(NodeIds.HasNotifier, NodeIds.Server)));
    Map<String, AlarmState.Subject> conditions = conditions(plan);
    for (Member member : plan.model().members()) {
      AlarmState.Subject alarm = conditions.get(member.path());
      if (alarm != null) {
        String label = plan.labels().getOrDefault(member.path(), alarm.name());
        nodes.add(ConditionNodes.object(alarm, member.description()).labelled(label));
      } else if (member instanceof Point<?> || !AlarmMembers.includes(member)) {
        nodes.addAll(under(root, List.of(member), plan.labels()));
      }
    }
    return nodes;
  }

  /** By the path of their object. */
  private static Map<String, AlarmState.Subject> conditions(Plan plan) {
    Map<String, AlarmState.Subject> conditions = new LinkedHashMap<>();
    for (AlarmRule rule : plan.model().alarms()) {
      String path = AlarmMembers.pathOf(rule.name());
      if (plan.model().member(path).isPresent()) {
        conditions.put(path, AlarmState.Subject.of(plan.name(), rule));
      }
    }
    return conditions;
  }

  static List<Node> under(NodeId root, Collection<Member> members, Map<String, String> labels) {
    List<Node> nodes = new ArrayList<>();
    for (Member member : members) {
      Node node = nodeOf(root, member);
      nodes.add(node.labelled(labels.getOrDefault(member.path(), node.displayName())));
      if (member instanceof Point<?> point) {
        addScale(nodes, node, point);
      } else if (member instanceof Command command) {
        addArguments(nodes, node, "InputArguments", command.inputs(), "What the method takes.");
        addArguments(nodes, node, "OutputArguments", command.outputs(), "What the method returns.");
      }
    }
    return nodes;
  }

  private static Node nodeOf(NodeId root, Member member) {
    String parentPath = Names.parentOf(member.path());
    NodeId parent = parentPath.isEmpty() ? root : Node.childId(root, parentPath);
    boolean nameplate = Common.NAMEPLATE.contains(member);
    Namespace names =
        nameplate || Common.DEVICE_HEALTH.equals(member) ? Namespace.DI : Namespace.TYPES;
    Node.Content content = GROUP;
    if (member instanceof Point<?> point) {
      NodeId plain = point.range() == null ? NodeIds.BaseDataVariableType : NodeIds.AnalogItemType;
      ValueType<?> type = point.type();
      content =
          new Node.Variable(
              nameplate ? NodeIds.PropertyType : plain,
              UaValues.dataType(type),
              type.isArray() ? type.maxLength() : -1,
              Variant.NULL_VALUE,
              point);
    } else if (member instanceof Command command) {
      content = new Node.Method(command);
    }
    return Node.of(
        Node.childId(root, member.path()),
        names.name(Names.lastOf(member.path())),
        member.description(),
        content,
        Link.from(nameplate ? NodeIds.HasProperty : NodeIds.HasComponent, parent));
  }

  private static void addScale(List<Node> nodes, Node variable, Point<?> point) {
    io.instrua.model.Range range = point.range();
    if (range != null) {
      var limits = new Range(range.low(), range.high());
      nodes.add(variable.property("EURange", NodeIds.Range, limits, "The range of the value."));
    }
    Unit unit = point.unit();
    if (unit != null) {
      // OPC 10000-8: the number of a unit is its common code, read as big-endian bytes.
      int number = unit.code().isEmpty() ? -1 : unit.code().chars().reduce(0, (n, c) -> n << 8 | c);
      var information =
          new EUInformation(
              UNECE_UNITS,
              number,
              LocalizedText.english(unit.symbol()),
              LocalizedText.english(unit.name()));
      nodes.add(
          variable.property(
              "EngineeringUnits", NodeIds.EUInformation, information, "The unit of the value."));
    }
  }

  private static void addArguments(
      List<Node> nodes, Node method, String name, List<Field<?>> fields, String meaning) {
    if (!fields.isEmpty()) {
      Argument[] arguments = fields.stream().map(MemberNodes::argument).toArray(Argument[]::new);
      nodes.add(method.property(name, NodeIds.Argument, arguments, meaning));
    }
  }

  private static Argument argument(Field<?> field) {
    ValueType<?> type = field.type();
    return new Argument(
        field.name(),
        UaValues.dataType(type),
        type.isArray() ? 1 : -1,
        // 0 is any length. With the limit here, UaExpert would ask for exactly that many values.
        type.isArray() ? new UInteger[] {uint(0)} : null,
        LocalizedText.english(field.description()));
  }
}
