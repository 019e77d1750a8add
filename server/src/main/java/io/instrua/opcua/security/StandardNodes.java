package io.instrua.opcua.security;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.sdk.server.diagnostics.SessionDiagnostics;
import org.eclipse.milo.opcua.sdk.server.methods.MethodInvocationHandler;
import org.eclipse.milo.opcua.sdk.server.model.objects.ServerTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaMethodNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/**
 * Closes the nodes that Milo brings. It lets anyone write some of them, among them the switch for
 * diagnostics that show every session, and marks methods as executable that it does not have.
 */
final class StandardNodes {
  /** Served by the conditions, which check roles themselves. */
  private static final Set<String> CONDITION_METHODS =
      Set.of(
          "ConditionRefresh",
          "ConditionRefresh2",
          "Acknowledge",
          "AddComment",
          "Enable",
          "Disable",
          "TimedShelve",
          "OneShotShelve",
          "Unshelve");

  private StandardNodes() {}

  static void close(OpcUaServer server) {
    var root =
        (ServerTypeNode)
            server.getAddressSpaceManager().getManagedNode(NodeIds.Server).orElseThrow();
    root.setAuditing(true);
    stopListingSessions(server.getSessionManager());
    for (UaNode node : server.getOpcUaNamespace().getNodeManager().getNodes()) {
      node.setUserWriteMask(UInteger.MIN);
      if (node instanceof UaVariableNode variable) {
        int writing = AccessLevel.CurrentWrite.getValue() | AccessLevel.HistoryWrite.getValue();
        variable.setUserAccessLevel(ubyte(variable.getUserAccessLevel().intValue() & ~writing));
      } else if (node instanceof UaMethodNode method
          && method.getInvocationHandler().equals(MethodInvocationHandler.NOT_IMPLEMENTED)
          && !CONDITION_METHODS.contains(String.valueOf(method.getBrowseName().name()))) {
        method.setUserExecutable(false);
      }
    }
  }

  /**
   * Even with diagnostics off, Milo makes a tree of nodes for each session, under its name, for all
   * to browse. It has no switch for that, so its listener is taken away.
   */
  private static void stopListingSessions(SessionManager sessions) {
    try {
      Field listeners = SessionManager.class.getDeclaredField("sessionListeners");
      listeners.setAccessible(true);
      String diagnostics = SessionDiagnostics.class.getPackageName();
      ((List<?>) listeners.get(sessions))
          .removeIf(listener -> listener.getClass().getName().startsWith(diagnostics));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of Milo keeps its session listeners elsewhere", e);
    }
  }
}
