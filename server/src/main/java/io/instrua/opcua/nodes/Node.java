package io.instrua.opcua.nodes;

import io.instrua.model.Command;
import io.instrua.model.Point;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/**
 * The description of one node, with no server behind it. It is a small fraction of the size of
 * Milo's own nodes, which counts with hundreds of instruments.
 *
 * @param links its references, each given once, by either of its ends; the first is to its parent
 */
public record Node(
    NodeId id,
    QualifiedName browseName,
    String displayName,
    String description,
    Content content,
    List<Link> links) {

  /** A reference from this node. */
  public record Link(NodeId type, NodeId target, boolean isForward) {
    public static Link to(NodeId type, NodeId target) {
      return new Link(type, target, true);
    }

    public static Link from(NodeId type, NodeId source) {
      return new Link(type, source, false);
    }
  }

  /** What depends on the node's class. */
  public sealed interface Content {
    NodeClass nodeClass();
  }

  public record Folder(NodeId typeDefinition, boolean notifiesEvents) implements Content {
    @Override
    public NodeClass nodeClass() {
      return NodeClass.Object;
    }
  }

  /**
   * @param arrayLength the most elements; -1 for a scalar
   * @param constant the value, unless a point gives it
   */
  public record Variable(
      NodeId typeDefinition,
      NodeId dataType,
      int arrayLength,
      Variant constant,
      @Nullable Point<?> point)
      implements Content {
    @Override
    public NodeClass nodeClass() {
      return NodeClass.Variable;
    }

    public boolean isArray() {
      return arrayLength >= 0;
    }
  }

  public record Method(Command command) implements Content {
    @Override
    public NodeClass nodeClass() {
      return NodeClass.Method;
    }
  }

  public record ObjectType(boolean isAbstract) implements Content {
    @Override
    public NodeClass nodeClass() {
      return NodeClass.ObjectType;
    }
  }

  public record Enumeration(List<String> labels) implements Content {
    @Override
    public NodeClass nodeClass() {
      return NodeClass.DataType;
    }
  }

  /** A node whose display name is its browse name. */
  public static Node of(
      NodeId id, QualifiedName browseName, String description, Content content, Link parent) {
    return new Node(
        id, browseName, String.valueOf(browseName.name()), description, content, List.of(parent));
  }

  /** The NodeId of a child of a node that has a string NodeId. */
  public static NodeId childId(NodeId parent, String name) {
    return new NodeId(parent.getNamespaceIndex(), parent.getIdentifier() + "." + name);
  }

  /** A standard property of this node, with a value that never changes. */
  public Node property(String name, NodeId dataType, Object value, String meaning) {
    return property(childId(id, name), new QualifiedName(0, name), dataType, value, meaning);
  }

  public Node property(
      NodeId propertyId,
      QualifiedName name,
      NodeId dataType,
      @Nullable Object value,
      String meaning) {
    int length = value instanceof Object[] array ? array.length : -1;
    var variable = new Variable(NodeIds.PropertyType, dataType, length, new Variant(value), null);
    return of(propertyId, name, meaning, variable, Link.from(NodeIds.HasProperty, id));
  }

  public NodeId parent() {
    return links.get(0).target();
  }

  /** Its links, with the one to its type definition. */
  public List<Link> allLinks() {
    if (content instanceof Folder folder) {
      return with(Link.to(NodeIds.HasTypeDefinition, folder.typeDefinition())).links;
    }
    if (content instanceof Variable variable) {
      return with(Link.to(NodeIds.HasTypeDefinition, variable.typeDefinition())).links;
    }
    return links;
  }

  public Node with(Link link) {
    List<Link> more = new ArrayList<>(links);
    more.add(link);
    return new Node(id, browseName, displayName, description, content, List.copyOf(more));
  }

  /** As a part of a type that every instance has. */
  public Node mandatory() {
    return with(Link.to(NodeIds.HasModellingRule, NodeIds.ModellingRule_Mandatory));
  }

  public Node labelled(String label) {
    return new Node(id, browseName, label, description, content, links);
  }
}
