package io.instrua.model;

import java.util.List;

/**
 * A kind of event that an instrument raises.
 *
 * @param name of the OPC UA type, such as {@code InputPulseEventType}; unique across instruments
 * @param severity 1 to 1000
 */
public record EventType(String name, int severity, String description, List<Field<?>> fields) {
  public EventType {
    Names.requirePath(name);
    fields = List.copyOf(fields);
  }

  public static EventType of(String name, int severity, String description, Field<?>... fields) {
    return new EventType(name, severity, description, List.of(fields));
  }
}
