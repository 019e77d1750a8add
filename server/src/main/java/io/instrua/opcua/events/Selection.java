package io.instrua.opcua.events;

import io.instrua.model.Event;
import io.instrua.opcua.limits.EncodedSize;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;

/** A client's event filter, checked and ready for use by any thread. */
public final class Selection {
  static final int MOST_FIELDS = 1000;

  /** A field with an index range is a copy, where all others are shared between subscribers. */
  private static final int BYTES_OF_A_COPY = 64;

  private final EventTypes types;
  private final List<FieldClause> fields;
  private final int copyBytes;
  private final WhereClause where;

  /**
   * @throws UaException if the filter selects nothing or is too large
   */
  Selection(EventFilter filter, EventTypes types) throws UaException {
    SimpleAttributeOperand[] selects = filter.getSelectClauses();
    ContentFilter content = filter.getWhereClause();
    ContentFilterElement[] elements =
        content == null || content.getElements() == null
            ? new ContentFilterElement[0]
            : content.getElements();
    if (selects == null
        || selects.length == 0
        || selects.length > MOST_FIELDS
        || elements.length > WhereClause.MOST_ELEMENTS) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }
    this.types = types;
    this.fields = Arrays.stream(selects).map(select -> FieldClause.of(select, types)).toList();
    this.copyBytes =
        BYTES_OF_A_COPY * (int) fields.stream().filter(field -> field.range() != null).count();
    this.where = new WhereClause(elements, types);
  }

  /** The selected fields of the event; empty if the where clause leaves it out. */
  public Optional<Variant[]> apply(Event event) {
    return apply(UaEvent.of(event));
  }

  public Optional<Variant[]> apply(UaEvent event) {
    return where.passes(event) ? Optional.of(fieldsOf(event)) : Optional.empty();
  }

  /** Whatever the where clause says. */
  Variant[] fieldsOf(UaEvent event) {
    var values = new Variant[fields.size()];
    Arrays.setAll(values, i -> fields.get(i).valueIn(event, types));
    return values;
  }

  /** No less than what the fields take in a message, and about what they take in a queue. */
  int bytesOf(Variant[] values) {
    return EncodedSize.of(values) + copyBytes;
  }

  /** A bad select clause only gives null, but with a bad where clause nothing could be decided. */
  boolean isUsable() {
    return where.isValid();
  }

  Selection requireUsable() throws UaException {
    if (!isUsable()) {
      throw new UaException(StatusCodes.Bad_EventFilterInvalid);
    }
    return this;
  }

  /** The verdict on each clause, as the client gets it. */
  ExtensionObject result() {
    StatusCode[] verdicts = fields.stream().map(FieldClause::status).toArray(StatusCode[]::new);
    return ExtensionObject.encode(
        types.server().getStaticEncodingContext(),
        new EventFilterResult(verdicts, new DiagnosticInfo[0], where.result()));
  }
}
