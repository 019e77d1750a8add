package io.instrua.history;

import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Values;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;

/**
 * An event as history keeps it, readable also when its type or instrument is gone.
 *
 * @param type the name of its {@link EventType}
 * @param details in which whole numbers and enumerations are Longs
 */
public record StoredEvent(
    UUID id,
    Instant time,
    String instrument,
    String type,
    int severity,
    String message,
    Map<String, Object> details) {

  /** The event as it was raised, with those details that the type has. */
  public Event as(EventType eventType) {
    Map<String, Object> typed = new LinkedHashMap<>();
    for (Field<?> field : eventType.fields()) {
      Object value = Series.typed(details.get(field.name()), field.type());
      if (value != null) {
        typed.put(field.name(), value);
      }
    }
    return new Event(id, time, instrument, eventType, severity, message, new Values(typed));
  }
}
