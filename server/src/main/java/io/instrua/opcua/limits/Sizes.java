package io.instrua.opcua.limits;

import io.instrua.opcua.nodes.Namespace;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowsePath;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DeleteSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.SetMonitoringModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetPublishingModeRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.SetTriggeringRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TransferSubscriptionsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.TranslateBrowsePathsToNodeIdsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** The limits on a single request or response that Milo publishes, or needs, and does not check. */
final class Sizes {
  private static final int INDEX_RANGE_CHARS = 64;
  private static final int ARGUMENTS = 64;
  private static final int PATH_ELEMENTS = 32;
  private static final int SAME_NODE_BROWSES = 8;

  private Sizes() {}

  static void check(UaRequestMessageType request) throws UaException {
    if (operations(request) > Limits.OPERATIONS) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    if (request instanceof WriteRequest write) {
      for (WriteValue value : all(write.getNodesToWrite())) {
        checkValue(value.getValue());
      }
    } else if (request instanceof CallRequest call) {
      for (CallMethodRequest method : all(call.getMethodsToCall())) {
        require(
            all(method.getInputArguments()).size() <= ARGUMENTS, StatusCodes.Bad_TooManyArguments);
        checkValue(method.getInputArguments());
      }
    } else if (request instanceof CreateMonitoredItemsRequest create) {
      for (MonitoredItemCreateRequest item : all(create.getItemsToCreate())) {
        ReadValueId what = item.getItemToMonitor();
        int chars = length(what.getIndexRange()) + length(what.getDataEncoding().name());
        require(chars <= INDEX_RANGE_CHARS, StatusCodes.Bad_EncodingLimitsExceeded);
        checkFilter(item.getRequestedParameters());
      }
    } else if (request instanceof ModifyMonitoredItemsRequest modify) {
      for (MonitoredItemModifyRequest item : all(modify.getItemsToModify())) {
        checkFilter(item.getRequestedParameters());
      }
    } else if (request instanceof HistoryReadRequest read) {
      checkEventRead(read.getHistoryReadDetails());
    } else if (request instanceof TranslateBrowsePathsToNodeIdsRequest translate) {
      for (BrowsePath path : all(translate.getBrowsePaths())) {
        require(
            all(path.getRelativePath().getElements()).size() <= PATH_ELEMENTS,
            StatusCodes.Bad_QueryTooComplex);
      }
    } else if (request instanceof BrowseRequest browse) {
      // A type has thousands of references. Named once, all nodes together have a bounded number.
      Map<NodeId, Integer> times = new HashMap<>();
      for (BrowseDescription node : all(browse.getNodesToBrowse())) {
        require(
            times.merge(node.getNodeId(), 1, Integer::sum) <= SAME_NODE_BROWSES
                || !isType(node.getNodeId()),
            StatusCodes.Bad_TooManyOperations);
      }
    }
  }

  /** A short request can name one long value ten thousand times. */
  static void check(ReadResponse response) throws UaException {
    require(
        bytes(response.getResults()) <= Limits.RESPONSE_BYTES, StatusCodes.Bad_ResponseTooLarge);
  }

  /** Roughly how long a value is when it is encoded. */
  static long bytes(@Nullable Object value) {
    if (value instanceof DataValue data) {
      return 20 + bytes(data.value().value());
    }
    if (value instanceof ExtensionObject structure) {
      return bytes(structure.getBody());
    }
    if (value instanceof Object[] elements) {
      long sum = 0;
      for (Object element : elements) {
        sum += bytes(element);
      }
      return sum;
    }
    return 8L + length(value);
  }

  static <T> List<T> all(T @Nullable [] array) {
    return array == null ? List.of() : Arrays.asList(array);
  }

  /** An instrument's node has few references, and clients do browse one for each kind. */
  private static boolean isType(NodeId node) {
    return !Namespace.INSTRUMENTS.holds(node);
  }

  private static int operations(UaRequestMessageType request) {
    if (request instanceof CreateMonitoredItemsRequest create) {
      return length(create.getItemsToCreate());
    }
    if (request instanceof ModifyMonitoredItemsRequest modify) {
      return length(modify.getItemsToModify());
    }
    if (request instanceof DeleteMonitoredItemsRequest delete) {
      return length(delete.getMonitoredItemIds());
    }
    if (request instanceof SetMonitoringModeRequest mode) {
      return length(mode.getMonitoredItemIds());
    }
    if (request instanceof SetTriggeringRequest links) {
      return length(links.getLinksToAdd()) + length(links.getLinksToRemove());
    }
    if (request instanceof DeleteSubscriptionsRequest delete) {
      return length(delete.getSubscriptionIds());
    }
    if (request instanceof SetPublishingModeRequest mode) {
      return length(mode.getSubscriptionIds());
    }
    return request instanceof TransferSubscriptionsRequest transfer
        ? length(transfer.getSubscriptionIds())
        : 0;
  }

  private static void checkFilter(MonitoringParameters parameters) throws UaException {
    require(
        bytes(parameters.getFilter()) <= Limits.FILTER_BYTES,
        StatusCodes.Bad_EncodingLimitsExceeded);
  }

  /** Each continuation point keeps the filter. */
  private static void checkEventRead(@Nullable ExtensionObject details) throws UaException {
    if (details != null
        && details.getEncodingOrTypeId().equals(NodeIds.ReadEventDetails_Encoding_DefaultBinary)) {
      require(bytes(details) <= Limits.FILTER_BYTES, StatusCodes.Bad_EncodingLimitsExceeded);
    }
  }

  private static void checkValue(@Nullable Object value) throws UaException {
    require(length(value) <= Limits.VALUE_LENGTH, StatusCodes.Bad_EncodingLimitsExceeded);
    if (value instanceof DataValue data) {
      checkValue(data.value());
    } else if (value instanceof Variant variant) {
      checkValue(variant.value());
    } else if (value instanceof Matrix matrix) {
      checkValue(matrix.getElements());
    } else if (value instanceof Object[] elements) {
      for (Object element : elements) {
        checkValue(element);
      }
    }
  }

  private static int length(@Nullable Object value) {
    if (value instanceof String text) {
      return text.length();
    }
    if (value instanceof ByteString bytes) {
      return bytes.length();
    }
    if (value instanceof LocalizedText text) {
      return length(text.text());
    }
    return value != null && value.getClass().isArray() ? Array.getLength(value) : 0;
  }

  private static void require(boolean holds, long status) throws UaException {
    if (!holds) {
      throw new UaException(status);
    }
  }
}
