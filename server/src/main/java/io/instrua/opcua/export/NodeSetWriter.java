package io.instrua.opcua.export;

import io.instrua.model.Point;
import io.instrua.opcua.nodes.DiNodes;
import io.instrua.opcua.nodes.MemberNodes;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.NamespaceNodes.Edition;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.Node.Link;
import io.instrua.opcua.nodes.TypeNodes;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plan;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** Writes nodes as NodeSet2 XML (OPC 10000-6, annex F). DI is required, not included. */
public final class NodeSetWriter {
  private final Xml xml;
  private final List<Namespace> namespaces;
  private final Map<NodeId, List<Link>> children = new HashMap<>();

  private NodeSetWriter(PrintWriter out, List<Namespace> namespaces) {
    this.xml = new Xml(out);
    this.namespaces = namespaces;
  }

  /** The types alone. */
  public static void writeTypes(List<InstrumentKind> kinds, PrintWriter out) {
    new NodeSetWriter(out, List.of(Namespace.TYPES, Namespace.DI)).write(TypeNodes.of(kinds));
  }

  /** The configured instruments, with the types that they use. */
  public static void writePlant(List<Plan> plans, PrintWriter out) {
    List<Node> nodes =
        new ArrayList<>(TypeNodes.of(plans.stream().map(Plan::kind).distinct().toList()));
    plans.forEach(plan -> nodes.addAll(TypeNodes.usedBy(plan.model())));
    plans.forEach(plan -> nodes.addAll(MemberNodes.of(plan)));
    new NodeSetWriter(out, List.of(Namespace.values())).write(TypeNodes.distinct(nodes));
  }

  private void write(List<Node> nodes) {
    // Some importers follow forward references only, and others inverse ones only.
    for (Node node : nodes) {
      children
          .computeIfAbsent(node.parent(), id -> new ArrayList<>())
          .add(Link.to(node.links().get(0).type(), node.id()));
    }
    xml.element(
        "UANodeSet",
        () -> {
          xml.element(
              "NamespaceUris", () -> namespaces.forEach(each -> xml.text("Uri", each.uri())));
          xml.element("Models", this::models);
          nodes.forEach(this::node);
        },
        "xmlns",
        "http://opcfoundation.org/UA/2011/03/UANodeSet.xsd",
        "xmlns:uax",
        "http://opcfoundation.org/UA/2008/02/Types.xsd");
  }

  private void models() {
    Edition types = TypeNodes.EDITION;
    model(types, List.of(DiNodes.EDITION));
    if (namespaces.contains(Namespace.INSTRUMENTS)) {
      var plant = new Edition(Namespace.INSTRUMENTS, types.version(), types.published());
      model(plant, List.of(DiNodes.EDITION, types));
    }
  }

  private void model(Edition edition, List<Edition> required) {
    xml.element(
        "Model",
        () -> {
          xml.text(
              "RequiredModel",
              "",
              attributes("http://opcfoundation.org/UA/", "1.04", "2019-05-01T00:00:00Z"));
          required.forEach(each -> xml.text("RequiredModel", "", attributes(each)));
        },
        attributes(edition));
  }

  private static String[] attributes(Edition edition) {
    return attributes(edition.namespace().uri(), edition.version(), edition.published().toString());
  }

  private static String[] attributes(String uri, String version, String date) {
    return new String[] {"ModelUri", uri, "Version", version, "PublicationDate", date};
  }

  private void node(Node node) {
    xml.element(
        "UA" + node.content().nodeClass().name(),
        () -> {
          xml.text("DisplayName", node.displayName());
          xml.text("Description", node.description());
          xml.element("References", () -> references(node));
          body(node);
        },
        attributes(node).toArray(String[]::new));
  }

  private List<String> attributes(Node node) {
    List<String> all = new ArrayList<>(List.of("NodeId", id(node.id()), "BrowseName", name(node)));
    if (!node.links().get(0).type().equals(NodeIds.HasSubtype)) {
      Collections.addAll(all, "ParentNodeId", id(node.parent()));
    }
    if (node.content() instanceof Node.ObjectType type && type.isAbstract()) {
      Collections.addAll(all, "IsAbstract", "true");
    } else if (node.content() instanceof Node.Folder folder && folder.notifiesEvents()) {
      Collections.addAll(all, "EventNotifier", "1");
    } else if (node.content() instanceof Node.Variable variable) {
      Collections.addAll(all, "DataType", id(variable.dataType()));
      if (variable.isArray()) {
        Collections.addAll(all, "ValueRank", "1", "ArrayDimensions", "" + variable.arrayLength());
      }
      Point<?> point = variable.point();
      if (point != null && point.writeRole() != null) {
        Collections.addAll(all, "AccessLevel", "3", "UserAccessLevel", "3");
      }
    }
    return all;
  }

  private void references(Node node) {
    List<Link> links = new ArrayList<>(node.allLinks());
    links.addAll(children.getOrDefault(node.id(), List.of()));
    for (Link link : links) {
      String type = id(link.type());
      if (link.isForward()) {
        xml.text("Reference", id(link.target()), "ReferenceType", type);
      } else {
        xml.text("Reference", id(link.target()), "ReferenceType", type, "IsForward", "false");
      }
    }
  }

  private void body(Node node) {
    if (node.content() instanceof Node.Variable variable) {
      Object value = variable.constant().value();
      if (value != null) {
        xml.element("Value", () -> new XmlValues(xml, this::id).write(value));
      }
    } else if (node.content() instanceof Node.Enumeration enumeration) {
      List<String> labels = enumeration.labels();
      xml.element(
          "Definition",
          () -> {
            for (int i = 0; i < labels.size(); i++) {
              xml.text("Field", "", "Name", labels.get(i), "Value", Integer.toString(i));
            }
          },
          "Name",
          name(node));
    }
  }

  private String name(Node node) {
    int index = indexInFile(node.browseName().namespaceIndex().intValue());
    return (index == 0 ? "" : index + ":") + node.browseName().name();
  }

  private String id(NodeId id) {
    int index = indexInFile(id.getNamespaceIndex().intValue());
    return id.withNamespaceIndex(UShort.valueOf(index)).toParseableString();
  }

  /** A file numbers its namespaces by its own list, from 1. */
  private int indexInFile(int indexInServer) {
    return namespaces.stream().map(Namespace::index).toList().indexOf(indexInServer) + 1;
  }
}
