package io.instrua.opcua.nodes;

import static io.instrua.opcua.nodes.Namespace.TYPES;

import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Member;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.ValueType;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.runtime.Common;
import io.instrua.runtime.InstrumentKind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** The nodes of {@code urn:instrua:types}: instrument types, event types and enumerations. */
public final class TypeNodes {
  public static final NamespaceNodes.Edition EDITION =
      new NamespaceNodes.Edition(TYPES, "1.0.0", Instant.parse("2026-12-24T00:00:00Z"));

  public static final NodeId INSTRUMENT_TYPE = TYPES.id("InstrumentType");
  public static final NodeId EVENT_TYPE = TYPES.id("InstrumentEventType");

  private TypeNodes() {}

  /** All types of these kinds, each node once and after its parent. */
  public static List<Node> of(List<InstrumentKind> kinds) {
    NodeId metadata = TYPES.id("Namespace");
    List<Node> nodes =
        new ArrayList<>(
            NamespaceNodes.of(EDITION, metadata, false, (i, name) -> Node.childId(metadata, name)));
    nodes.add(type("InstrumentEventType", NodeIds.BaseEventType, true, "An instrument's event."));
    List<Member> common =
        Common.ALL.members().stream().filter(member -> !Common.NAMEPLATE.contains(member)).toList();
    Node base = type("InstrumentType", DiNodes.DEVICE_TYPE, true, "What every instrument has.");
    addType(nodes, base, Common.ALL, common);
    for (InstrumentKind kind : kinds) {
      InstrumentKind.Type type = kind.type();
      Node node = type(type.name(), INSTRUMENT_TYPE, false, type.description());
      addType(nodes, node, type.model(), type.model().members());
    }
    return distinct(nodes);
  }

  /** The enumerations and event types that a model uses. Settings can add to those of its kind. */
  public static List<Node> usedBy(Model model) {
    Stream<Field<?>> fields =
        Stream.of(
                model.commands().stream().flatMap(command -> command.inputs().stream()),
                model.commands().stream().flatMap(command -> command.outputs().stream()),
                model.events().stream().flatMap(event -> event.fields().stream()))
            .flatMap(stream -> stream);
    List<Node> nodes = new ArrayList<>();
    Stream.<ValueType<?>>concat(model.points().stream().map(Point::type), fields.map(Field::type))
        .filter(type -> type.kind() == ValueType.Kind.ENUMERATION)
        .distinct()
        .filter(type -> TYPES.holds(UaValues.dataType(type)))
        .forEach(
            type -> {
              NodeId id = UaValues.dataType(type);
              NodeId strings = Node.childId(id, "EnumStrings");
              nodes.addAll(enumeration(id, TYPES.name(type.name()), type.labels(), strings));
            });
    model.events().forEach(event -> addEvent(nodes, event));
    return distinct(nodes);
  }

  /** Drops the later ones of nodes that have the same NodeId. */
  public static List<Node> distinct(List<Node> nodes) {
    Map<NodeId, Node> byId = new LinkedHashMap<>();
    nodes.forEach(node -> byId.putIfAbsent(node.id(), node));
    return List.copyOf(byId.values());
  }

  static List<Node> enumeration(
      NodeId id, QualifiedName name, List<String> labels, NodeId strings) {
    Node type =
        Node.of(
            id,
            name,
            "Numbered from 0: " + String.join(", ", labels) + ".",
            new Node.Enumeration(labels),
            Link.from(NodeIds.HasSubtype, NodeIds.Enumeration));
    LocalizedText[] texts =
        labels.stream().map(LocalizedText::english).toArray(LocalizedText[]::new);
    var stringsName = new QualifiedName(0, "EnumStrings");
    return List.of(
        type, type.property(strings, stringsName, NodeIds.LocalizedText, texts, "The names."));
  }

  private static void addType(
      List<Node> nodes, Node type, Model model, Collection<Member> members) {
    nodes.addAll(usedBy(model));
    Node generating = type;
    for (EventType event : model.events()) {
      generating = generating.with(Link.to(NodeIds.GeneratesEvent, TYPES.id(event.name())));
    }
    nodes.add(generating);
    MemberNodes.under(type.id(), members, Map.of()).forEach(node -> nodes.add(node.mandatory()));
  }

  private static void addEvent(List<Node> nodes, EventType event) {
    Node type = type(event.name(), EVENT_TYPE, false, event.description());
    nodes.add(type);
    for (Field<?> field : event.fields()) {
      var variable =
          new Node.Variable(
              NodeIds.PropertyType,
              UaValues.dataType(field.type()),
              field.type().isArray() ? field.type().maxLength() : -1,
              Variant.NULL_VALUE,
              null);
      nodes.add(
          Node.of(
                  Node.childId(type.id(), field.name()),
                  TYPES.name(field.name()),
                  field.description(),
                  variable,
                  Link.from(NodeIds.HasProperty, type.id()))
              .mandatory());
    }
  }

  private static Node type(String name, NodeId base, boolean isAbstract, String description) {
    return Node.of(
        TYPES.id(name),
        TYPES.name(name),
        description,
        new Node.ObjectType(isAbstract),
        Link.from(NodeIds.HasSubtype, base));
  }
}
