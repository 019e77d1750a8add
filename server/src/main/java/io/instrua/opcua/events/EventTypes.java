package io.instrua.opcua.events;

import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.space.NodeStore;
import io.instrua.opcua.space.Served;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The hierarchy of object types: ours, and Milo's standard ones above them. */
record EventTypes(OpcUaServer server, NodeStore store) {
  /** Whether a type is the other, or derives from it. */
  boolean isA(NodeId type, NodeId ancestor) {
    if (type.equals(ancestor)) {
      return true;
    }
    if (!Namespace.owns(type)) {
      return server.getObjectTypeTree().isSubtypeOf(type, ancestor);
    }
    Served served = store.find(type);
    return served != null
        && served.node().content() instanceof Node.ObjectType
        && isA(served.node().parent(), ancestor);
  }
}
