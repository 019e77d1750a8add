package io.instrua.opcua.events;

import java.util.Arrays;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.jspecify.annotations.Nullable;

/**
 * One field that a filter names. An event that lacks it gives null.
 *
 * @param status Bad if no event can ever have the field
 * @param type null if events of any type will do
 * @param path null if the clause asks for something that events do not have
 */
record FieldClause(
    StatusCode status, @Nullable NodeId type, @Nullable String path, @Nullable NumericRange range) {
  /** The path of a condition's own NodeId, which clients call the ConditionId. */
  static final String CONDITION_ID = "";

  /** Those of an array of texts. Each takes far more memory than its two characters. */
  private static final int MOST_DIMENSIONS = 2;

  static FieldClause of(SimpleAttributeOperand operand, EventTypes types) {
    NodeId type = operand.getTypeDefinitionId();
    boolean anyType = type == null || type.isNull() || type.equals(NodeIds.BaseEventType);
    if (!anyType && !types.isA(type, NodeIds.BaseEventType)) {
      return bad(StatusCodes.Bad_TypeDefinitionInvalid);
    }
    QualifiedName[] names =
        Objects.requireNonNullElse(operand.getBrowsePath(), new QualifiedName[0]);
    if (Arrays.stream(names).anyMatch(name -> name == null || name.isNull())) {
      return bad(StatusCodes.Bad_BrowseNameInvalid);
    }
    if (!AttributeId.isValid(operand.getAttributeId())) {
      return bad(StatusCodes.Bad_AttributeIdInvalid);
    }
    AttributeId kept = names.length == 0 ? AttributeId.NodeId : AttributeId.Value;
    String indexes = operand.getIndexRange();
    if (indexes != null && indexes.chars().filter(c -> c == ',').count() >= MOST_DIMENSIONS) {
      return bad(StatusCodes.Bad_IndexRangeInvalid);
    }
    try {
      return new FieldClause(
          StatusCode.GOOD,
          anyType ? null : type,
          kept.isEqual(operand.getAttributeId()) ? UaEvent.pathOf(names) : null,
          indexes == null || indexes.isEmpty() ? null : NumericRange.parse(indexes));
    } catch (UaException e) {
      return bad(StatusCodes.Bad_IndexRangeInvalid);
    }
  }

  private static FieldClause bad(long code) {
    return new FieldClause(new StatusCode(code), null, null, null);
  }

  Variant valueIn(UaEvent event, EventTypes types) {
    Variant value = path == null ? Variant.NULL_VALUE : event.field(path);
    if (value.isNull() || (type != null && !types.isA(event.type(), type))) {
      return Variant.NULL_VALUE;
    }
    try {
      return range == null ? value : new Variant(NumericRange.readFromValueAtRange(value, range));
    } catch (UaException outsideTheValue) {
      return Variant.NULL_VALUE;
    }
  }
}
