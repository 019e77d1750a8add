package io.instrua.opcua.nodes;

import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.runtime.Common;
import java.lang.reflect.Array;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UNumber;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.jspecify.annotations.Nullable;

/** Converts between the model's values and OPC UA's. */
public final class UaValues {
  private UaValues() {}

  public static NodeId dataType(ValueType<?> type) {
    if (type.kind() != ValueType.Kind.ENUMERATION) {
      return builtin(type).getNodeId();
    }
    return type.equals(Common.DEVICE_HEALTH.type())
        ? DiNodes.HEALTH_ENUMERATION
        : Namespace.TYPES.id(type.name());
  }

  public static StatusCode status(Status status) {
    return status.isGood() ? StatusCode.GOOD : new StatusCode(status.code());
  }

  /** With the sample's time as both the source's and the server's. */
  public static DataValue dataValue(ValueType<?> type, Sample<?> sample) {
    var time = new DateTime(sample.time());
    return new DataValue(variant(type, sample.value()), status(sample.status()), time, time);
  }

  public static Variant variant(ValueType<?> type, @Nullable Object value) {
    if (value == null) {
      return Variant.NULL_VALUE;
    }
    if (!(value instanceof List<?> elements)) {
      return new Variant(scalar(type, value));
    }
    Object array = Array.newInstance(builtin(type).getBackingClass(), elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Array.set(array, i, scalar(type, elements.get(i)));
    }
    return new Variant(array);
  }

  /** What a client sent, as {@link ValueType#accept} takes it. What fits no type is left alone. */
  public static @Nullable Object plain(@Nullable Object sent) {
    if (sent instanceof Variant variant) {
      return plain(variant.value());
    }
    if (sent instanceof UNumber number) {
      return sent instanceof ULong ? number.toBigInteger() : (Object) number.longValue();
    }
    if (sent instanceof DateTime time) {
      return time.getJavaInstant();
    }
    if (sent instanceof ByteString bytes) {
      return plain(bytes.uBytesOrEmpty());
    }
    if (sent != null && sent.getClass().isArray()) {
      List<@Nullable Object> elements = new ArrayList<>();
      for (int i = 0; i < Array.getLength(sent); i++) {
        elements.add(plain(Array.get(sent, i)));
      }
      return elements;
    }
    return sent instanceof LocalizedText text ? text.text() : sent;
  }

  private static Object scalar(ValueType<?> type, Object value) {
    return switch (type.kind()) {
      case BOOLEAN, INT32, DOUBLE, STRING -> value;
      case BYTE -> UByte.valueOf(((Number) value).intValue());
      case UINT16 -> UShort.valueOf(((Number) value).intValue());
      case UINT32 -> UInteger.valueOf(((Number) value).longValue());
      case LOCALIZED_TEXT -> LocalizedText.english((String) value);
      case DATE_TIME -> new DateTime((Instant) value);
      case ENUMERATION ->
          value instanceof Enum<?> constant ? constant.ordinal() : ((Number) value).intValue();
    };
  }

  private static OpcUaDataType builtin(ValueType<?> type) {
    return switch (type.kind()) {
      case BOOLEAN -> OpcUaDataType.Boolean;
      case BYTE -> OpcUaDataType.Byte;
      case UINT16 -> OpcUaDataType.UInt16;
      case UINT32 -> OpcUaDataType.UInt32;
      case INT32, ENUMERATION -> OpcUaDataType.Int32;
      case DOUBLE -> OpcUaDataType.Double;
      case STRING -> OpcUaDataType.String;
      case LOCALIZED_TEXT -> OpcUaDataType.LocalizedText;
      case DATE_TIME -> OpcUaDataType.DateTime;
    };
  }
}
