package io.instrua.opcua.nodes;

import io.instrua.opcua.nodes.Node.Link;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/** The objects under Server/Namespaces that say which edition of a model is served. */
public final class NamespaceNodes {
  /** A model as a NodeSet names it. */
  public record Edition(Namespace namespace, String version, Instant published) {}

  private record Property(String name, NodeId dataType, Object value, String meaning) {}

  private NamespaceNodes() {}

  /**
   * @param propertyId gives each property its NodeId, from its position and its name
   */
  static List<Node> of(
      Edition edition, NodeId id, boolean subset, BiFunction<Integer, String, NodeId> propertyId) {
    String uri = edition.namespace().uri();
    Node object =
        Node.of(
            id,
            edition.namespace().name(uri),
            "About this namespace.",
            new Node.Folder(NodeIds.NamespaceMetadataType, false),
            Link.from(NodeIds.HasComponent, NodeIds.Server_Namespaces));
    var date = new DateTime(edition.published());
    Integer[] idTypes = {id.getType().getValue()};
    List<Property> properties =
        List.of(
            new Property("NamespaceUri", NodeIds.String, uri, "The namespace."),
            new Property("NamespaceVersion", NodeIds.String, edition.version(), "Its version."),
            new Property("NamespacePublicationDate", NodeIds.DateTime, date, "Its date."),
            new Property(
                "IsNamespaceSubset", NodeIds.Boolean, subset, "Whether nodes are left out."),
            new Property(
                "StaticNodeIdTypes", NodeIds.IdType, idTypes, "The kinds of fixed NodeId."),
            new Property(
                "StaticNumericNodeIdRange", NodeIds.NumericRange, new String[0], "Unused."),
            new Property("StaticStringNodeIdPattern", NodeIds.String, "", "Unused."));
    List<Node> nodes = new ArrayList<>(List.of(object));
    for (int i = 0; i < properties.size(); i++) {
      Property each = properties.get(i);
      nodes.add(
          object.property(
              propertyId.apply(i, each.name),
              new QualifiedName(0, each.name),
              each.dataType,
              each.value,
              each.meaning));
    }
    return nodes;
  }
}
