package io.instrua.opcua.history;

import io.instrua.history.Archive;
import io.instrua.history.HistoryException;
import io.instrua.model.Role;
import io.instrua.model.ValueType;
import io.instrua.opcua.events.Events;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.space.InstrumentSpace;
import io.instrua.opcua.space.Served;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HistoryRead service. It replaces Milo's, which checks no role and does not pass on the wish
 * to release continuation points.
 */
public final class HistoryService {
  private static final Logger LOG = LoggerFactory.getLogger(HistoryService.class);

  /** Shared by the nodes of a request, and well within the 2 MiB of a message. */
  private static final int RESPONSE_BYTES = 1 << 20;

  private final OpcUaServer server;
  private final InstrumentSpace space;
  private final Archive archive;
  private final EventReads events;
  private final Continuations continuations;

  public HistoryService(
      OpcUaServer server, InstrumentSpace space, Events live, Plant plant, Archive archive) {
    this.server = server;
    this.space = space;
    this.archive = archive;
    this.events = new EventReads(live, space.access());
    plant.watch(events);
    this.continuations = new Continuations(limits().getMaxHistoryContinuationPoints().intValue());
    server.getSessionManager().addSessionListener(continuations);
    Capabilities.publish(server, true);
  }

  public HistoryReadResponse read(ServiceRequestContext context, HistoryReadRequest request)
      throws UaException {
    Session session = server.getSessionManager().getSession(context, request.getRequestHeader());
    var diagnostics = session.getSessionDiagnostics();
    diagnostics.getHistoryReadCount().incrementTotalCount();
    diagnostics.getTotalRequestCount().incrementTotalCount();
    try {
      return new HistoryReadResponse(
          AbstractServiceSet.createResponseHeader(request),
          new Read(session, request).results(),
          new DiagnosticInfo[0]);
    } catch (UaException e) {
      diagnostics.getHistoryReadCount().incrementErrorCount();
      diagnostics.getTotalRequestCount().incrementErrorCount();
      throw e;
    }
  }

  private OpcUaServerConfigLimits limits() {
    return server.getConfig().getLimits();
  }

  private static HistoryReadResult only(long status) {
    return new HistoryReadResult(new StatusCode(status), ByteString.NULL_VALUE, null);
  }

  /** One request. */
  private final class Read {
    private final Session session;
    private final HistoryReadRequest request;
    private final HistoryReadValueId[] nodes;
    private @Nullable Archive upToDate;

    Read(Session session, HistoryReadRequest request) throws UaException {
      HistoryReadValueId[] asked = request.getNodesToRead();
      if (asked == null || asked.length == 0) {
        throw new UaException(StatusCodes.Bad_NothingToDo);
      }
      if (asked.length > limits().getMaxNodesPerHistoryReadData().longValue()) {
        throw new UaException(StatusCodes.Bad_TooManyOperations);
      }
      this.session = session;
      this.request = request;
      this.nodes = asked;
    }

    HistoryReadResult[] results() throws UaException {
      HistoryReadDetails details = request.getReleaseContinuationPoints() ? null : details();
      var results = new HistoryReadResult[nodes.length];
      for (int i = 0; i < nodes.length; i++) {
        try {
          results[i] = details == null ? release(nodes[i]) : page(details, i);
        } catch (UaException e) {
          results[i] = only(e.getStatusCode().value());
        } catch (HistoryException e) {
          LOG.debug("A history read failed", e);
          results[i] = only(StatusCodes.Bad_DataUnavailable);
        }
      }
      return results;
    }

    private HistoryReadDetails details() throws UaException {
      ExtensionObject encoded = request.getHistoryReadDetails();
      Object decoded;
      try {
        decoded =
            encoded == null || encoded.isNull()
                ? null
                : encoded.decode(server.getStaticEncodingContext());
      } catch (UaSerializationException e) {
        throw new UaException(StatusCodes.Bad_HistoryOperationInvalid, e);
      }
      if (!(decoded instanceof HistoryReadDetails details)) {
        throw new UaException(StatusCodes.Bad_HistoryOperationInvalid);
      }
      TimestampsToReturn timestamps = request.getTimestampsToReturn();
      boolean isStamped =
          timestamps == TimestampsToReturn.Source
              || timestamps == TimestampsToReturn.Server
              || timestamps == TimestampsToReturn.Both;
      if (!isStamped && !(details instanceof ReadEventDetails)) {
        throw new UaException(StatusCodes.Bad_TimestampsToReturnInvalid);
      }
      return details;
    }

    private HistoryReadResult release(HistoryReadValueId node) throws UaException {
      if (isContinued(node)) {
        resume(node);
      }
      return only(StatusCode.GOOD.value());
    }

    private HistoryReadResult page(HistoryReadDetails details, int index) throws UaException {
      HistoryReadValueId node = nodes[index];
      Served served = permitted(node.getNodeId());
      Pager<?> pager = isContinued(node) ? resume(node) : begin(details, index, served);
      long clientLimit = session.getMaxResponseMessageSize().longValue() / 2;
      long bytes = clientLimit > 0 ? Math.min(clientLimit, RESPONSE_BYTES) : RESPONSE_BYTES;
      Pager.Page page = pager.next(bytes / nodes.length);
      return new HistoryReadResult(
          page.isEmpty() && !page.hasMore()
              ? new StatusCode(StatusCodes.Good_NoData)
              : StatusCode.GOOD,
          page.hasMore()
              ? continuations.keep(session, node.getNodeId(), pager)
              : ByteString.NULL_VALUE,
          ExtensionObject.encode(server.getStaticEncodingContext(), page.body()));
    }

    /** Null for one of Milo's own nodes. */
    private @Nullable Served permitted(NodeId id) throws UaException {
      Served served = space.store().find(id);
      if (served == null && server.getAddressSpaceManager().getManagedNode(id).isEmpty()) {
        throw new UaException(StatusCodes.Bad_NodeIdUnknown);
      }
      Instrument instrument = served == null ? null : served.instrument();
      if (instrument != null && space.access().role(session, instrument.name()) == Role.NONE) {
        throw new UaException(StatusCodes.Bad_UserAccessDenied);
      }
      return served;
    }

    private Pager<?> begin(HistoryReadDetails details, int index, @Nullable Served served)
        throws UaException {
      HistoryReadValueId node = nodes[index];
      if (details instanceof ReadEventDetails wanted) {
        return events.begin(archive(), session, notifier(node.getNodeId(), served), wanted);
      }
      ValueReads values = values(node, served);
      if (details instanceof ReadRawModifiedDetails raw) {
        return values.raw(raw);
      }
      if (details instanceof ReadAtTimeDetails atTimes) {
        return values.atTimes(atTimes);
      }
      if (details instanceof ReadProcessedDetails processed) {
        NodeId[] functions = processed.getAggregateType();
        if (functions == null || functions.length != nodes.length) {
          throw new UaException(StatusCodes.Bad_AggregateListMismatch);
        }
        return values.processed(processed, functions[index]);
      }
      throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
    }

    /** The instrument whose events are meant, or null for all. */
    private @Nullable String notifier(NodeId id, @Nullable Served served) throws UaException {
      if (id.equals(NodeIds.Server)) {
        return null;
      }
      Instrument instrument = served == null ? null : served.instrument();
      if (instrument == null || !id.equals(Namespace.of(instrument.name(), ""))) {
        throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
      }
      return instrument.name();
    }

    private ValueReads values(HistoryReadValueId node, @Nullable Served served) throws UaException {
      Instrument instrument = served == null ? null : served.instrument();
      Cell<?> cell = served == null ? null : served.cell();
      if (instrument == null
          || cell == null
          || !space.recording().keeps(instrument, cell.point())) {
        throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
      }
      String range = node.getIndexRange();
      ValueType<?> type = cell.point().type();
      return new ValueReads(
          archive().series(instrument.name() + "." + cell.point().path(), type),
          type,
          request.getTimestampsToReturn(),
          range == null || range.isEmpty() ? null : NumericRange.parse(range));
    }

    private Archive archive() {
      if (upToDate == null) {
        upToDate = archive.asOfNow();
      }
      return upToDate;
    }

    private Pager<?> resume(HistoryReadValueId node) throws UaException {
      return continuations
          .take(session, node.getNodeId(), node.getContinuationPoint())
          .orElseThrow(() -> new UaException(StatusCodes.Bad_ContinuationPointInvalid));
    }

    private static boolean isContinued(HistoryReadValueId node) {
      return node.getContinuationPoint() != null && node.getContinuationPoint().length() > 0;
    }
  }
}
