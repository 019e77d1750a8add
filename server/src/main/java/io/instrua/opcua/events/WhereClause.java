package io.instrua.opcua.events;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.events.FilterContext;
import org.eclipse.milo.opcua.sdk.server.events.OperatorContext;
import org.eclipse.milo.opcua.sdk.server.events.ValidationException;
import org.eclipse.milo.opcua.sdk.server.events.operators.Operator;
import org.eclipse.milo.opcua.sdk.server.events.operators.Operators;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElementResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.FilterOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.jspecify.annotations.Nullable;

/**
 * Decides which events pass a filter. The comparisons and conversions are Milo's operators. It
 * keeps little of the decoded filter, which can take forty times the bytes that the limits count.
 */
final class WhereClause {
  static final int MOST_ELEMENTS = 256;

  private static final Map<FilterOperator, Operator<?>> OPERATORS =
      Map.ofEntries(
          Map.entry(FilterOperator.Equals, Operators.EQUALS),
          Map.entry(FilterOperator.IsNull, Operators.IS_NULL),
          Map.entry(FilterOperator.GreaterThan, Operators.GREATER_THAN),
          Map.entry(FilterOperator.LessThan, Operators.LESS_THAN),
          Map.entry(FilterOperator.GreaterThanOrEqual, Operators.GREATER_THAN_OR_EQUAL),
          Map.entry(FilterOperator.LessThanOrEqual, Operators.LESS_THAN_OR_EQUAL),
          Map.entry(FilterOperator.Like, Operators.LIKE),
          Map.entry(FilterOperator.Not, Operators.NOT),
          Map.entry(FilterOperator.Between, Operators.BETWEEN),
          Map.entry(FilterOperator.InList, Operators.IN_LIST),
          Map.entry(FilterOperator.And, Operators.AND),
          Map.entry(FilterOperator.Or, Operators.OR),
          Map.entry(FilterOperator.Cast, Operators.CAST),
          Map.entry(FilterOperator.BitwiseAnd, Operators.BITWISE_AND),
          Map.entry(FilterOperator.BitwiseOr, Operators.BITWISE_OR),
          Map.entry(FilterOperator.OfType, Operators.OF_TYPE));

  private final EventTypes types;
  private final ContentFilterElement[] elements;
  private final List<FilterOperand[]> operands = new ArrayList<>();
  private final IdentityHashMap<SimpleAttributeOperand, FieldClause> fields =
      new IdentityHashMap<>();
  private final List<ContentFilterElementResult> results = new ArrayList<>();

  WhereClause(ContentFilterElement[] elements, EventTypes types) {
    this.types = types;
    this.elements = new ContentFilterElement[elements.length];
    for (int i = 0; i < elements.length; i++) {
      this.elements[i] = new ContentFilterElement(elements[i].getFilterOperator(), null);
      results.add(prepare(elements[i], i));
    }
  }

  boolean isValid() {
    return results.stream().allMatch(result -> result.getStatusCode().isGood());
  }

  ContentFilterResult result() {
    return new ContentFilterResult(
        results.toArray(ContentFilterElementResult[]::new), new DiagnosticInfo[0]);
  }

  boolean passes(UaEvent event) {
    try {
      return elements.length == 0 || Boolean.TRUE.equals(new Evaluation(event).valueOf(0));
    } catch (UaException undecidable) {
      return false;
    }
  }

  private ContentFilterElementResult prepare(ContentFilterElement element, int index) {
    ExtensionObject[] encoded =
        Objects.requireNonNullElse(element.getFilterOperands(), new ExtensionObject[0]);
    var decoded = new FilterOperand[encoded.length];
    var verdicts = new StatusCode[encoded.length];
    for (int i = 0; i < encoded.length; i++) {
      FilterOperand operand = decode(encoded[i]);
      if (operand instanceof SimpleAttributeOperand field) {
        operand = standInFor(field);
      }
      verdicts[i] = check(operand, index);
      if (operand != null && verdicts[i].isGood()) {
        decoded[i] = operand;
      }
    }
    operands.add(decoded);
    StatusCode status =
        Arrays.stream(verdicts).allMatch(StatusCode::isGood)
            ? check(element.getFilterOperator(), decoded)
            : new StatusCode(StatusCodes.Bad_FilterOperandInvalid);
    return new ContentFilterElementResult(status, verdicts, new DiagnosticInfo[0]);
  }

  private SimpleAttributeOperand standInFor(SimpleAttributeOperand field) {
    var standIn =
        new SimpleAttributeOperand(NodeId.NULL_VALUE, null, AttributeId.Value.uid(), null);
    fields.put(standIn, FieldClause.of(field, types));
    return standIn;
  }

  private @Nullable FilterOperand decode(@Nullable ExtensionObject encoded) {
    try {
      return encoded != null
              && !encoded.isNull()
              && encoded.decode(types.server().getStaticEncodingContext())
                  instanceof FilterOperand operand
          ? operand
          : null;
    } catch (UaSerializationException e) {
      return null;
    }
  }

  private StatusCode check(@Nullable FilterOperand operand, int element) {
    if (operand instanceof SimpleAttributeOperand field) {
      return Objects.requireNonNull(fields.get(field)).status();
    }
    if (operand instanceof ElementOperand other) {
      long index = other.getIndex().longValue();
      return index != element && index < elements.length
          ? StatusCode.GOOD
          : new StatusCode(StatusCodes.Bad_FilterElementInvalid);
    }
    return operand instanceof LiteralOperand literal && isSingle(literal.getValue().value())
        ? StatusCode.GOOD
        : new StatusCode(StatusCodes.Bad_FilterOperandInvalid);
  }

  private static boolean isSingle(@Nullable Object value) {
    return !(value instanceof Matrix
        || value instanceof DataValue
        || (value != null && value.getClass().isArray()));
  }

  private StatusCode check(@Nullable FilterOperator name, FilterOperand[] given) {
    if (name == null) {
      return new StatusCode(StatusCodes.Bad_FilterOperatorInvalid);
    }
    try {
      Operator<?> operator = OPERATORS.get(name);
      if (operator == null) {
        return new StatusCode(StatusCodes.Bad_FilterOperatorUnsupported);
      }
      operator.validate(new Context(), given);
      return StatusCode.GOOD;
    } catch (ValidationException e) {
      return e.getStatusCode();
    }
  }

  private class Context implements FilterContext {
    @Override
    public OpcUaServer getServer() {
      return types.server();
    }

    @Override
    public Optional<Session> getSession() {
      return Optional.empty();
    }
  }

  /** Works out each element at most once, so that neither shared elements nor a loop can stall. */
  private final class Evaluation extends Context implements OperatorContext {
    private final UaEvent event;
    private final Map<Integer, Optional<Object>> known = new HashMap<>();

    Evaluation(UaEvent event) {
      this.event = event;
    }

    @Nullable Object valueOf(int index) throws UaException {
      Optional<Object> value = known.putIfAbsent(index, Optional.empty());
      if (value == null) {
        value =
            Optional.ofNullable(apply(elements[index].getFilterOperator(), operands.get(index)));
        known.put(index, value);
      }
      return value.orElse(null);
    }

    /** But for OfType, Milo's operators only hand the event's node back to {@link #resolve}. */
    @SuppressWarnings("NullAway")
    private @Nullable Object apply(FilterOperator name, FilterOperand[] given) throws UaException {
      return name == FilterOperator.OfType
          ? (Object)
              (resolve(given[0], null) instanceof NodeId type && types.isA(event.type(), type))
          : OPERATORS.getOrDefault(name, Operators.UNSUPPORTED).apply(this, null, given);
    }

    @Override
    public ContentFilterElement[] getElements() {
      return elements;
    }

    @Override
    public @Nullable Object resolve(FilterOperand operand, @Nullable BaseEventTypeNode none)
        throws UaException {
      if (operand instanceof SimpleAttributeOperand field) {
        return Objects.requireNonNull(fields.get(field)).valueIn(event, types).value();
      }
      return operand instanceof ElementOperand other
          ? valueOf(other.getIndex().intValue())
          : ((LiteralOperand) operand).getValue().value();
    }
  }
}
