package io.instrua.opcua.security;

import java.util.Optional;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferResult;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsResponse;
import org.jspecify.annotations.Nullable;

/** Finds in a response the first operation that a role or a limit refused. */
final class Denials {
  record Denial(long status, String what) {}

  private Denials() {}

  static Optional<Denial> in(UaRequestMessageType request, UaResponseMessageType response) {
    if (request instanceof ReadRequest read && response instanceof ReadResponse answer) {
      return first(
          answer.getResults(),
          DataValue::statusCode,
          read.getNodesToRead(),
          ReadValueId::getNodeId);
    }
    if (request instanceof HistoryReadRequest read
        && response instanceof HistoryReadResponse answer) {
      return first(
          answer.getResults(),
          HistoryReadResult::getStatusCode,
          read.getNodesToRead(),
          HistoryReadValueId::getNodeId);
    }
    if (request instanceof CreateMonitoredItemsRequest create
        && response instanceof CreateMonitoredItemsResponse answer) {
      return first(
          answer.getResults(),
          MonitoredItemCreateResult::getStatusCode,
          create.getItemsToCreate(),
          item -> item.getItemToMonitor().getNodeId());
    }
    if (request instanceof TransferSubscriptionsRequest transfer
        && response instanceof TransferSubscriptionsResponse answer) {
      return first(
          answer.getResults(),
          TransferResult::getStatusCode,
          transfer.getSubscriptionIds(),
          id -> "Subscription " + id);
    }
    return Optional.empty();
  }

  private static <R, T> Optional<Denial> first(
      R @Nullable [] results,
      Function<R, StatusCode> status,
      T @Nullable [] asked,
      Function<T, Object> what) {
    for (int i = 0; results != null && asked != null && i < results.length; i++) {
      long code = status.apply(results[i]).value();
      if (code == StatusCodes.Bad_UserAccessDenied
          || code == StatusCodes.Bad_TooManyMonitoredItems) {
        Object subject = what.apply(asked[i]);
        return Optional.of(
            new Denial(
                code,
                subject instanceof NodeId node ? node.toParseableString() : subject.toString()));
      }
    }
    return Optional.empty();
  }
}
