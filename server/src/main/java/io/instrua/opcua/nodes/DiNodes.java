package io.instrua.opcua.nodes;

import static io.instrua.opcua.nodes.Namespace.DI;

import io.instrua.model.Point;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.runtime.Common;
import io.instrua.runtime.DeviceHealth;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** The few nodes of OPC UA for Devices (OPC 10000-100) that we use, under their own NodeIds. */
public final class DiNodes {
  public static final NodeId DEVICE_SET = DI.id(5001);
  public static final NodeId DEVICE_TYPE = DI.id(1002);
  public static final NodeId HEALTH_ENUMERATION = DI.id(6244);

  /** The first edition with ComponentType. What we use has not changed since. */
  public static final NamespaceNodes.Edition EDITION =
      new NamespaceNodes.Edition(DI, "1.02", Instant.parse("2019-05-01T00:00:00Z"));

  private static final Map<String, Integer> NAMEPLATE_IDS =
      Map.of(
          "SerialNumber", 6001,
          "RevisionCounter", 6002,
          "Manufacturer", 6003,
          "Model", 6004,
          "DeviceManual", 6005,
          "DeviceRevision", 6006,
          "SoftwareRevision", 6007,
          "HardwareRevision", 6008);

  private DiNodes() {}

  public static List<Node> all() {
    Node element = type(1001, "TopologyElementType", NodeIds.BaseObjectType, "A part of a plant.");
    Node component = type(15063, "ComponentType", element.id(), "A part that has a nameplate.");
    Node device = type(1002, "DeviceType", component.id(), "The base of all devices.");
    List<Node> nodes = new ArrayList<>(List.of(element, component, device));
    for (Point<?> point : Common.NAMEPLATE) {
      NodeId id = DI.id(Objects.requireNonNull(NAMEPLATE_IDS.get(point.path())));
      NodeId dataType = UaValues.dataType(point.type());
      nodes.add(
          device
              .property(id, DI.name(point.path()), dataType, null, "From the nameplate.")
              .mandatory());
    }
    nodes.addAll(health());
    nodes.add(
        Node.of(
            DEVICE_SET,
            DI.name("DeviceSet"),
            "All instruments.",
            new Node.Folder(NodeIds.BaseObjectType, false),
            Link.from(NodeIds.Organizes, NodeIds.ObjectsFolder)));
    nodes.addAll(NamespaceNodes.of(EDITION, DI.id(15001), true, (i, name) -> DI.id(15002 + i)));
    return nodes;
  }

  private static List<Node> health() {
    // DI writes these labels in capitals.
    List<String> labels = Arrays.stream(DeviceHealth.values()).map(Enum::name).toList();
    List<Node> nodes =
        new ArrayList<>(
            TypeNodes.enumeration(
                HEALTH_ENUMERATION, DI.name("DeviceHealthEnumeration"), labels, DI.id(6450)));
    var variable =
        new Node.Variable(
            NodeIds.BaseDataVariableType, HEALTH_ENUMERATION, -1, Variant.NULL_VALUE, null);
    nodes.add(
        Node.of(
                DI.id(6208),
                DI.name("DeviceHealth"),
                "The state after NAMUR NE 107.",
                variable,
                Link.from(NodeIds.HasComponent, DEVICE_TYPE))
            .with(Link.to(NodeIds.HasModellingRule, NodeIds.ModellingRule_Optional)));
    return nodes;
  }

  private static Node type(int id, String name, NodeId base, String description) {
    return Node.of(
        DI.id(id),
        DI.name(name),
        description,
        new Node.ObjectType(true),
        Link.from(NodeIds.HasSubtype, base));
  }
}
