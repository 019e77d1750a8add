package io.instrua.opcua.nodes;

import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;

/** The namespaces that this server adds. Clients hard-code their indexes, so they never move. */
public enum Namespace {
  INSTRUMENTS(2, "urn:instrua:instruments"),
  TYPES(3, "urn:instrua:types"),
  DI(4, "http://opcfoundation.org/UA/DI/");

  private final int index;
  private final String uri;

  Namespace(int index, String uri) {
    this.index = index;
    this.uri = uri;
  }

  /** Whether a node is in one of these namespaces. */
  public static boolean owns(NodeId id) {
    int index = id.getNamespaceIndex().intValue();
    return index >= INSTRUMENTS.index && index <= DI.index;
  }

  /** The NodeId of an instrument's member, or of the instrument if the path is empty. */
  public static NodeId of(String instrument, String path) {
    return INSTRUMENTS.id(path.isEmpty() ? instrument : instrument + "." + path);
  }

  public int index() {
    return index;
  }

  public String uri() {
    return uri;
  }

  public boolean holds(NodeId id) {
    return id.getNamespaceIndex().intValue() == index;
  }

  public NodeId id(String identifier) {
    return new NodeId(index, identifier);
  }

  public NodeId id(int identifier) {
    return new NodeId(index, identifier);
  }

  public QualifiedName name(String name) {
    return new QualifiedName(index, name);
  }
}
