package io.instrua.opcua.history;

import io.instrua.history.Archive;
import io.instrua.history.Span;
import io.instrua.history.StoredEvent;
import io.instrua.model.EventType;
import io.instrua.model.Role;
import io.instrua.opcua.events.Events;
import io.instrua.opcua.events.Selection;
import io.instrua.opcua.events.UaEvent;
import io.instrua.opcua.limits.EncodedSize;
import io.instrua.opcua.space.Access;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import io.instrua.runtime.alarm.AlarmEvents;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.jspecify.annotations.Nullable;

/** Shows stored events as subscribers saw them. It learns their types from the instruments. */
final class EventReads implements Plant.Watcher {
  static final int MOST_EVENTS = 2000;

  private final Events events;
  private final Access access;
  private final Map<String, EventType> types = new ConcurrentHashMap<>();

  EventReads(Events events, Access access) {
    this.events = events;
    this.access = access;
    types.put(AlarmEvents.TYPE.name(), AlarmEvents.TYPE);
  }

  @Override
  public void added(Instrument instrument) {
    instrument.model().events().forEach(type -> types.put(type.name(), type));
  }

  /** Its types stay in the address space, and its events in history. */
  @Override
  public void removed(Instrument instrument) {}

  /**
   * @param instrument null for all that the user may see
   */
  Pager<Variant[]> begin(
      Archive archive, Session session, @Nullable String instrument, ReadEventDetails details)
      throws UaException {
    if (details.getClass() != ReadEventDetails.class) {
      // The subtypes ask for modified or sorted events.
      throw new UaException(StatusCodes.Bad_HistoryOperationUnsupported);
    }
    Span span =
        Spans.of(details.getStartTime(), details.getEndTime(), details.getNumValuesPerNode());
    Selection selection = events.selection(details.getFilter());
    return new Pager<Variant[]>(
            archive
                .events(instrument, span)
                .map(
                    event ->
                        access.role(session, event.instrument()).includes(Role.OBSERVER)
                            ? selection.apply(shown(event))
                            : Optional.empty()),
            Pager.length(details.getNumValuesPerNode(), MOST_EVENTS),
            EncodedSize::of,
            EventReads::body)
        .bulky();
  }

  private UaEvent shown(StoredEvent event) {
    EventType type = types.get(event.type());
    if (type != null) {
      return UaEvent.of(event.as(type));
    }
    // No instrument has this type any more, so only the fields of every event are left.
    UaEvent bare = UaEvent.of(event.as(EventType.of(event.type(), event.severity(), "")));
    UaEvent base =
        UaEvent.of(NodeIds.BaseEventType, event.time(), event.severity(), event.message());
    List.of("EventId", "SourceNode", "SourceName")
        .forEach(name -> base.with(name, bare.field(name)));
    return base;
  }

  private static HistoryEvent body(List<Variant[]> page) {
    return new HistoryEvent(
        page.stream().map(HistoryEventFieldList::new).toArray(HistoryEventFieldList[]::new));
  }
}
