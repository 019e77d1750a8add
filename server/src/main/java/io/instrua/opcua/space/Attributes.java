package io.instrua.opcua.space;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.config.Value;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Instrument;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.core.ValueRank;
import org.eclipse.milo.opcua.sdk.core.WriteMask;
import org.eclipse.milo.opcua.sdk.core.typetree.DataType;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.DataTypeDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumDefinition;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumField;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.util.annotations.Description;
import org.jspecify.annotations.Nullable;

/** Reads a node's attributes. Values come from the cache: no read ever reaches an instrument. */
record Attributes(Recording recording) {
  private static final int READ = 1;
  private static final int WRITE = 2;
  private static final int HISTORY = 4;

  DataValue read(
      Served served, ReadValueId what, Role role, TimestampsToReturn timestamps, DateTime now) {
    AttributeId attribute = AttributeId.from(what.getAttributeId()).orElse(null);
    Cell<?> cell = served.cell();
    StatusCode status = StatusCode.GOOD;
    DateTime sourceTime = null;
    Variant value;
    if (attribute == AttributeId.Value && cell != null) {
      Sample<?> sample = cell.sample();
      value = UaValues.variant(cell.point().type(), sample.value());
      status = UaValues.status(sample.status());
      sourceTime = new DateTime(sample.time());
    } else if (attribute == AttributeId.Value && served.computed() != null) {
      DataValue computed = served.computed().read();
      value = computed.value();
      status = computed.statusCode();
      sourceTime = computed.sourceTime();
    } else {
      value = attribute == null ? null : fixed(served, attribute, role);
    }
    if (value == null) {
      return new DataValue(StatusCodes.Bad_AttributeIdInvalid);
    }
    QualifiedName encoding = what.getDataEncoding();
    if (encoding != null && encoding.isNotNull() && !"Default Binary".equals(encoding.name())) {
      return new DataValue(StatusCodes.Bad_DataEncodingUnsupported);
    }
    boolean both = timestamps == TimestampsToReturn.Both;
    return within(
        what,
        new DataValue(
            value,
            status,
            both || timestamps == TimestampsToReturn.Source ? sourceTime : null,
            both || timestamps == TimestampsToReturn.Server ? now : null));
  }

  /** Cuts a value to the index range that was asked for. */
  static DataValue within(ReadValueId what, DataValue whole) {
    String range = what.getIndexRange();
    if (range == null || range.isEmpty()) {
      return whole;
    }
    try {
      NumericRange indexes = NumericRange.parse(range);
      if (whole.statusCode().isBad()) {
        return whole;
      }
      var part = new Variant(NumericRange.readFromValueAtRange(whole.value(), indexes));
      return new DataValue(part, whole.statusCode(), whole.sourceTime(), whole.serverTime());
    } catch (UaException e) {
      return new DataValue(e.getStatusCode());
    }
  }

  /** Null if a node of this class has no such attribute. */
  private @Nullable Variant fixed(Served served, AttributeId attribute, Role role) {
    Node node = served.node();
    return switch (attribute) {
      case NodeId -> new Variant(node.id());
      case NodeClass -> new Variant(node.content().nodeClass());
      case BrowseName -> new Variant(node.browseName());
      case DisplayName -> new Variant(LocalizedText.english(node.displayName()));
      case Description -> new Variant(LocalizedText.english(node.description()));
      case WriteMask, UserWriteMask -> new Variant(UInteger.MIN);
      default ->
          node.content() instanceof Node.Variable variable
              ? ofVariable(served, variable, attribute, role)
              : ofOther(served, attribute, role);
    };
  }

  private @Nullable Variant ofVariable(
      Served served, Node.Variable variable, AttributeId attribute, Role role) {
    return switch (attribute) {
      case Value -> variable.constant();
      case DataType -> new Variant(variable.dataType());
      case ValueRank -> new Variant(variable.isArray() ? 1 : -1);
      case ArrayDimensions ->
          new Variant(variable.isArray() ? new UInteger[] {uint(variable.arrayLength())} : null);
      case AccessLevel -> new Variant(accessLevel(served, Role.ENGINEER));
      case UserAccessLevel -> new Variant(accessLevel(served, role));
      case MinimumSamplingInterval -> new Variant(0.0);
      case Historizing -> new Variant(isRecorded(served));
      default -> null;
    };
  }

  private @Nullable Variant ofOther(Served served, AttributeId attribute, Role role) {
    Node.Content content = served.node().content();
    if (content instanceof Node.Folder folder && attribute == AttributeId.EventNotifier) {
      int notifier = READ | (recording.keepsEvents() ? HISTORY : 0);
      return new Variant(ubyte(folder.notifiesEvents() ? notifier : 0));
    }
    if (content instanceof Node.Method
        && (attribute == AttributeId.Executable || attribute == AttributeId.UserExecutable)) {
      Role asking = attribute == AttributeId.Executable ? Role.ENGINEER : role;
      return new Variant(served.permits(asking));
    }
    if (content instanceof Node.ObjectType type && attribute == AttributeId.IsAbstract) {
      return new Variant(type.isAbstract());
    }
    if (content instanceof Node.Enumeration enumeration) {
      return switch (attribute) {
        case IsAbstract -> new Variant(false);
        case DataTypeDefinition -> new Variant(definition(enumeration.labels()));
        default -> null;
      };
    }
    return null;
  }

  private UByte accessLevel(Served served, Role role) {
    boolean writable = served.permits(role);
    return ubyte(READ | (writable ? WRITE : 0) | (isRecorded(served) ? HISTORY : 0));
  }

  private boolean isRecorded(Served served) {
    Instrument instrument = served.instrument();
    Cell<?> cell = served.cell();
    return instrument != null && cell != null && recording.keeps(instrument, cell.point());
  }

  private static EnumDefinition definition(List<String> labels) {
    return new EnumDefinition(
        IntStream.range(0, labels.size())
            .mapToObj(
                i -> {
                  LocalizedText text = LocalizedText.english(labels.get(i));
                  return new EnumField((long) i, text, text, labels.get(i));
                })
            .toArray(EnumField[]::new));
  }
}
