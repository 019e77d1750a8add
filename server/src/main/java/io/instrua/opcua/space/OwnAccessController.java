package io.instrua.opcua.space;

import io.instrua.opcua.nodes.Namespace;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAccessController;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/**
 * Lets requests for our nodes through to {@link InstrumentSpace}, which checks them itself. Milo's
 * check reads six attributes for each node, and what it refuses would miss the audit trail.
 */
public final class OwnAccessController extends DefaultAccessController {
  public OwnAccessController(OpcUaServer server) {
    super(server);
  }

  @Override
  public Map<ReadValueId, AccessResult> checkReadAccess(Session session, List<ReadValueId> all) {
    return check(all, ReadValueId::getNodeId, rest -> super.checkReadAccess(session, rest));
  }

  @Override
  public Map<WriteValue, AccessResult> checkWriteAccess(Session session, List<WriteValue> all) {
    return check(all, WriteValue::getNodeId, rest -> super.checkWriteAccess(session, rest));
  }

  @Override
  public Map<CallMethodRequest, AccessResult> checkCallAccess(
      Session session, List<CallMethodRequest> all) {
    return check(all, CallMethodRequest::getObjectId, rest -> super.checkCallAccess(session, rest));
  }

  @SuppressWarnings("IdentityHashMapUsage") // Milo looks up the very objects that it passed.
  private static <T> Map<T, AccessResult> check(
      List<T> all, Function<T, NodeId> node, Function<List<T>, Map<T, AccessResult>> milo) {
    List<T> others = all.stream().filter(each -> !Namespace.owns(node.apply(each))).toList();
    Map<T, AccessResult> verdicts = others.isEmpty() ? Map.of() : milo.apply(others);
    Map<T, AccessResult> results = new IdentityHashMap<>(all.size());
    for (T each : all) {
      results.put(
          each, Namespace.owns(node.apply(each)) ? AccessResult.ALLOWED : verdicts.get(each));
    }
    return results;
  }
}
