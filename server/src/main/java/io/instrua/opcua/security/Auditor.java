package io.instrua.opcua.security;

import io.instrua.audit.Actor;
import io.instrua.audit.AuditLog;
import io.instrua.audit.AuditRecord;
import io.instrua.audit.AuditRecord.Action;
import io.instrua.audit.AuditRecord.Result;
import io.instrua.model.Sample;
import io.instrua.opcua.limits.Handler;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.opcua.space.InstrumentSpace;
import io.instrua.opcua.space.Served;
import io.instrua.runtime.Attempt;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Instrument;
import io.instrua.users.Login;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.AddReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteNodesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteReferencesRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.RepublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes audit records. An instrument reports the writes and calls that reach it, with the old value
 * and the reason; whatever else a request held is recorded from the response.
 */
public final class Auditor {
  private static final Logger LOG = LoggerFactory.getLogger(Auditor.class);

  /** Changing the address space or history is not offered to anyone. */
  private static final Set<Class<?>> NOT_OFFERED =
      Set.of(
          AddNodesRequest.class,
          AddReferencesRequest.class,
          DeleteNodesRequest.class,
          DeleteReferencesRequest.class,
          HistoryUpdateRequest.class);

  /** One Write or Call request: who it was passed on as, and the tags that instruments reported. */
  private record Open(List<Caller> callers, Queue<String> reported) {}

  private final AuditLog log;

  @SuppressWarnings("ThreadLocalUsage") // One auditor serves for the life of the server.
  private final ThreadLocal<Open> serving = new ThreadLocal<>();

  /** Equal callers can belong to different requests. */
  private final Map<Caller, Open> expected = Collections.synchronizedMap(new IdentityHashMap<>());

  private volatile @Nullable InstrumentSpace space;

  Auditor(AuditLog log) {
    this.log = log;
  }

  static Result result(long code) {
    return new Result(
        StatusCodes.lookup(code & 0xFFFF_0000L)
            .map(words -> words[0])
            .orElse(code == 0 ? "Good" : Long.toHexString(code)),
        code);
  }

  void serve(InstrumentSpace space) {
    this.space = space;
  }

  /** Notes that the request on this thread is about to reach an instrument as this caller. */
  Caller expect(Caller caller) {
    Open open = serving.get();
    if (open != null) {
      open.callers.add(caller);
      expected.put(caller, open);
    }
    return caller;
  }

  void attempted(Attempt attempt) {
    Caller caller = attempt.caller();
    String tag = attempt.instrument() + "." + attempt.target().path();
    Open open = expected.get(caller);
    if (open != null) {
      open.reported.add(tag);
    }
    Sample<?> before = attempt.before();
    var record =
        new AuditRecord(
            attempt.time(),
            before == null ? Action.CALL : Action.WRITE,
            new Actor(caller.user(), caller.application(), caller.address()),
            tag,
            Result.of(attempt.outcome().status()),
            attempt.outcome().message(),
            before == null ? null : before.value(),
            attempt.values(),
            1);
    if (attempt.isRoutine()) {
      log.addRoutine(record);
    } else {
      log.add(record);
    }
  }

  public void dropped(String address, long status, String reason) {
    if (log.addRefusal(
        AuditRecord.of(
            Action.REQUEST, new Actor("", "", address), "Connection", result(status), reason))) {
      LOG.warn("Closed a connection from {}. {}.", address, reason);
    }
  }

  /** Serves a request that needs no session, and records the logins among them. */
  public UaResponseMessageType watchLogin(
      OpcUaServer server, ServiceRequestContext context, UaRequestMessageType request, Handler next)
      throws UaException {
    if (!(request instanceof CreateSessionRequest || request instanceof ActivateSessionRequest)) {
      return next.handle(request);
    }
    try {
      UaResponseMessageType response = next.handle(request);
      if (request instanceof ActivateSessionRequest) {
        Session session =
            server.getSessionManager().getSession(context, request.getRequestHeader());
        log.add(
            AuditRecord.of(
                Action.LOGIN,
                Sessions.actor(session),
                session.getSessionId().toParseableString(),
                Result.GOOD,
                Sessions.security(session)));
        // A session can change its user.
        showRolesAnew(session);
      }
      return response;
    } catch (UaException e) {
      String uri =
          request instanceof CreateSessionRequest create
              ? Sessions.uri(create.getClientDescription())
              : "";
      Actor actor =
          e instanceof LoginRefused known
              ? known.actor
              : new Actor("", uri, Sessions.address(context.clientAddress()));
      String reason = Objects.requireNonNullElse(e.getMessage(), "");
      var record =
          AuditRecord.of(Action.LOGIN, actor, "", result(e.getStatusCode().value()), reason);
      if (e instanceof LoginRefused && reason.equals(Login.WRONG_PASSWORD)) {
        log.add(record);
      } else if (!log.addRefusal(record)) {
        throw e;
      }
      LOG.warn(
          "Refused a login{} from {}. {}.",
          actor.user().isEmpty() ? "" : " as " + actor.user(),
          actor.address(),
          record.message());
      throw e;
    }
  }

  /** Serves a session's request, and records its writes, calls and refusals. */
  public UaResponseMessageType watch(Session session, UaRequestMessageType request, Handler next)
      throws UaException {
    try {
      if (NOT_OFFERED.contains(request.getClass())) {
        throw new UaException(StatusCodes.Bad_ServiceUnsupported);
      }
      if (request instanceof WriteRequest || request instanceof CallRequest) {
        return watchChanges(session, request, next);
      }
      UaResponseMessageType response = next.handle(request);
      Denials.in(request, response)
          .ifPresent(denial -> refused(session, request, denial.status(), denial.what()));
      return response;
    } catch (UaException e) {
      // A client that asks again for what it may have missed is not being refused.
      if (!(request instanceof RepublishRequest)) {
        refused(session, request, e.getStatusCode().value(), "");
      }
      throw e;
    }
  }

  /** Makes a session's monitored items show what its present roles allow. */
  void showRolesAnew(Session session) {
    for (Subscription subscription : session.getSubscriptionManager().getSubscriptions()) {
      Objects.requireNonNull(space)
          .onDataItemsModified(
              subscription.getMonitoredItems().values().stream()
                  .filter(DataItem.class::isInstance)
                  .map(DataItem.class::cast)
                  .toList());
    }
  }

  private UaResponseMessageType watchChanges(
      Session session, UaRequestMessageType request, Handler next) throws UaException {
    var open = new Open(new ArrayList<>(), new ConcurrentLinkedQueue<>());
    UaResponseMessageType response;
    serving.set(open);
    try {
      response = next.handle(request);
    } finally {
      serving.remove();
      open.callers.forEach(expected::remove);
    }
    Map<String, Integer> reported = new HashMap<>();
    open.reported.forEach(tag -> reported.merge(tag, 1, Integer::sum));
    Predicate<String> isUnreported = target -> reported.merge(target, -1, Integer::sum) < 0;
    if (request instanceof WriteRequest write && response instanceof WriteResponse answer) {
      WriteValue[] values = Objects.requireNonNull(write.getNodesToWrite());
      for (int i = 0; i < values.length; i++) {
        String target = name(values[i].getNodeId());
        boolean ofValue = AttributeId.Value.isEqual(values[i].getAttributeId());
        if (!ofValue || isUnreported.test(target)) {
          String note = ofValue ? "" : "Attribute " + values[i].getAttributeId();
          add(
              session,
              Action.WRITE,
              target,
              Objects.requireNonNull(answer.getResults())[i],
              note,
              values[i].getValue().value());
        }
      }
    } else if (request instanceof CallRequest call && response instanceof CallResponse answer) {
      CallMethodRequest[] methods = Objects.requireNonNull(call.getMethodsToCall());
      for (int i = 0; i < methods.length; i++) {
        String target = name(methods[i]);
        if (isUnreported.test(target)) {
          StatusCode status = Objects.requireNonNull(answer.getResults())[i].getStatusCode();
          Variant[] arguments =
              Objects.requireNonNullElse(methods[i].getInputArguments(), new Variant[0]);
          add(
              session,
              Action.CALL,
              target,
              status,
              "On " + name(methods[i].getObjectId()),
              arguments);
        }
      }
    }
    return response;
  }

  private void add(
      Session session,
      Action action,
      String target,
      StatusCode status,
      String note,
      Variant... sent) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Variant each : sent) {
      boolean bytes = each.value() instanceof ByteString || each.value() instanceof ByteString[];
      values.add(bytes ? each.value() : UaValues.plain(each));
    }
    var record =
        AuditRecord.of(action, Sessions.actor(session), target, result(status.value()), note)
            .carrying(values);
    if (status.isBad()) {
      log.addRefusal(record);
    } else {
      log.add(record);
    }
  }

  private void refused(Session session, UaRequestMessageType request, long status, String what) {
    String service = request.getClass().getSimpleName().replace("Request", "");
    log.addRefusal(
        AuditRecord.of(Action.REQUEST, Sessions.actor(session), service, result(status), what));
  }

  /** A client may name the method in the instrument's type; the record names the instrument's. */
  private String name(CallMethodRequest call) {
    Served method = find(call.getMethodId());
    Served object = find(call.getObjectId());
    Instrument instrument = object == null ? null : object.instrument();
    return instrument != null
            && method != null
            && method.node().content() instanceof Node.Method own
        ? instrument.name() + "." + own.command().path()
        : name(call.getMethodId());
  }

  private String name(NodeId node) {
    return Namespace.INSTRUMENTS.holds(node) && find(node) != null
        ? node.getIdentifier().toString()
        : node.toParseableString();
  }

  private @Nullable Served find(NodeId node) {
    return Objects.requireNonNull(space).store().find(node);
  }
}
