package io.instrua.opcua.history;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.history.Aggregate;
import io.instrua.history.Cursor;
import io.instrua.history.Derived;
import io.instrua.history.Series;
import io.instrua.history.Span;
import io.instrua.model.Sample;
import io.instrua.model.ValueType;
import io.instrua.opcua.limits.EncodedSize;
import io.instrua.opcua.nodes.UaValues;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.AggregateConfiguration;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;
import org.jspecify.annotations.Nullable;

/**
 * The three ways to read one variable's history.
 *
 * @param indexes the part of an array or a text that was asked for; null for all of it
 */
record ValueReads(
    Series series,
    ValueType<?> type,
    TimestampsToReturn timestamps,
    @Nullable NumericRange indexes) {
  static final int MOST_VALUES = 20_000;
  static final int MOST_TIMES = 10_000;
  static final Map<NodeId, Aggregate> AGGREGATES =
      Map.of(
          NodeIds.AggregateFunction_Interpolative, Aggregate.INTERPOLATIVE,
          NodeIds.AggregateFunction_Average, Aggregate.AVERAGE,
          NodeIds.AggregateFunction_TimeAverage, Aggregate.TIME_AVERAGE,
          NodeIds.AggregateFunction_Minimum, Aggregate.MINIMUM,
          NodeIds.AggregateFunction_Maximum, Aggregate.MAXIMUM,
          NodeIds.AggregateFunction_Count, Aggregate.COUNT);

  // The historian bits of a status code, from OPC UA Part 4.
  private static final int HAS_INFO_BITS = 0x400;
  private static final int CALCULATED = 0x01;
  private static final int INTERPOLATED = 0x02;
  private static final int PARTIAL = 0x04;
  private static final int MULTI_VALUE = 0x10;

  /** A mask, a status and two times. */
  private static final int BYTES_AROUND_VALUE = 21;

  Pager<DataValue> raw(ReadRawModifiedDetails details) throws UaException {
    Span span =
        Spans.of(details.getStartTime(), details.getEndTime(), details.getNumValuesPerNode());
    Cursor<Sample<?>> samples;
    if (details.getIsReadModified()) {
      // Nothing in history is ever modified.
      throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
    } else if (details.getReturnBounds()) {
      samples = series.rawWithBounds(span);
    } else {
      samples = series.raw(span);
    }
    return pager(
        samples.map(sample -> dataValue(type, sample, 0)),
        Pager.length(details.getNumValuesPerNode(), MOST_VALUES));
  }

  Pager<DataValue> atTimes(ReadAtTimeDetails details) throws UaException {
    DateTime[] times = details.getReqTimes();
    if (times == null || times.length == 0) {
      throw new UaException(StatusCodes.Bad_InvalidTimestampArgument);
    }
    if (times.length > MOST_TIMES) {
      throw new UaException(StatusCodes.Bad_TooManyOperations);
    }
    PrimitiveIterator.OfLong rest =
        Arrays.stream(Arrays.stream(times).mapToLong(DateTime::utcTime).toArray()).iterator();
    return pager(
            () ->
                rest.hasNext() ? dataValue(type, series.at(Spans.instant(rest.nextLong()))) : null,
            MOST_VALUES)
        .bulky();
  }

  Pager<DataValue> processed(ReadProcessedDetails details, NodeId function) throws UaException {
    Aggregate aggregate = AGGREGATES.get(function);
    if (aggregate == null) {
      throw new UaException(StatusCodes.Bad_AggregateNotSupported);
    }
    if (!aggregate.appliesTo(type)) {
      throw new UaException(StatusCodes.Bad_AggregateInvalidInputs);
    }
    if (!isOurs(details.getAggregateConfiguration())) {
      throw new UaException(StatusCodes.Bad_AggregateConfigurationRejected);
    }
    Span span = Spans.of(details.getStartTime(), details.getEndTime(), uint(0));
    double millis = details.getProcessingInterval();
    if (span.start().equals(span.end()) || !(millis == 0 || millis >= 0.001)) {
      throw new UaException(StatusCodes.Bad_InvalidArgument);
    }
    Duration interval =
        Duration.ofSeconds((long) Math.min(millis / 1000, 1e15), Math.round(millis % 1000 * 1e6));
    ValueType<?> resultType = aggregate.resultType(type);
    return pager(
        series.processed(aggregate, span, interval).map(result -> dataValue(resultType, result)),
        MOST_VALUES);
  }

  /** Any other would turn a hole into a value. Some clients send all zeros for "no wish". */
  private static boolean isOurs(@Nullable AggregateConfiguration wish) {
    if (wish == null || wish.getUseServerCapabilitiesDefaults()) {
      return true;
    }
    int good = wish.getPercentDataGood().intValue();
    int bad = wish.getPercentDataBad().intValue();
    boolean isBlank = good == 0 && bad == 0;
    boolean isSame = good == 100 && bad == 100 && wish.getTreatUncertainAsBad();
    return (isBlank || isSame) && !wish.getUseSlopedExtrapolation();
  }

  private static Pager<DataValue> pager(Cursor<DataValue> values, long pageLength) {
    return new Pager<>(
        values.map(Optional::of),
        pageLength,
        value -> BYTES_AROUND_VALUE + EncodedSize.of(value.value()),
        page -> new HistoryData(page.toArray(DataValue[]::new)));
  }

  private DataValue dataValue(ValueType<?> valueType, Derived result) {
    int origin =
        switch (result.origin()) {
          case RAW -> 0;
          case CALCULATED -> CALCULATED;
          case INTERPOLATED -> INTERPOLATED;
        };
    int bits =
        origin | (result.isPartial() ? PARTIAL : 0) | (result.isRepeated() ? MULTI_VALUE : 0);
    return dataValue(valueType, result.sample(), bits);
  }

  private DataValue dataValue(ValueType<?> valueType, Sample<?> sample, int historianBits) {
    Variant value = UaValues.variant(valueType, sample.value());
    StatusCode status =
        historianBits == 0
            ? UaValues.status(sample.status())
            : new StatusCode(sample.status().code() | HAS_INFO_BITS | historianBits);
    if (indexes != null && value.isNotNull()) {
      try {
        value = new Variant(NumericRange.readFromValueAtRange(value, indexes));
      } catch (UaException e) {
        value = Variant.NULL_VALUE;
        status = e.getStatusCode();
      }
    }
    // Values are stamped by the server on arrival, so the two times are one.
    DateTime time = Spans.dateTime(sample.time());
    return new DataValue(
        value,
        status,
        timestamps == TimestampsToReturn.Server ? null : time,
        timestamps == TimestampsToReturn.Source ? null : time);
  }
}
