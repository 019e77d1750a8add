package io.instrua.opcua.events;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.instrua.model.Event;
import io.instrua.model.Field;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.runtime.alarm.AlarmEvents;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * An event as clients see it: a type, and fields by browse path. Unlike Milo's events it has no
 * nodes, so it costs little. Fill it in with {@link #with} before it is sent, and not afterwards.
 */
public final class UaEvent {
  private final NodeId type;
  private final Map<String, Variant> fields = new HashMap<>();

  private UaEvent(NodeId type) {
    this.type = type;
  }

  /** An event of any type with a new id. Its source is the Server object, until that is changed. */
  public static UaEvent of(NodeId type, Instant time, int severity, String message) {
    return base(type, UUID.randomUUID(), time, severity, message);
  }

  /** An event of the timeline, live or from history. */
  public static UaEvent of(Event event) {
    return AlarmEvents.stateOf(event)
        .map(state -> ConditionFields.of(state, state.time()))
        .orElseGet(() -> plain(event));
  }

  private static UaEvent plain(Event event) {
    NodeId type =
        event.type().equals(AlarmEvents.TYPE)
            ? NodeIds.BaseEventType
            : Namespace.TYPES.id(event.type().name());
    UaEvent shown = base(type, event.id(), event.time(), event.severity(), event.message());
    if (!event.instrument().isEmpty()) {
      shown.from(Namespace.of(event.instrument(), ""), event.instrument());
    }
    for (Field<?> field : event.type().fields()) {
      Variant value = UaValues.variant(field.type(), event.details().byName().get(field.name()));
      shown.fields.put(pathOf(Namespace.TYPES.name(field.name())), value);
      // Many clients can only name a field, and put every name in namespace 0.
      shown.fields.putIfAbsent(field.name(), value);
    }
    return shown;
  }

  static UaEvent base(NodeId type, UUID id, Instant time, int severity, String message) {
    var stamp = new DateTime(time);
    return new UaEvent(type)
        .from(NodeIds.Server, "Server")
        .with("EventId", eventId(id))
        .with("EventType", type)
        .with("Time", stamp)
        .with("ReceiveTime", stamp)
        .with("Severity", ushort(severity))
        .with("Message", LocalizedText.english(message));
  }

  static ByteString eventId(UUID id) {
    ByteBuffer bytes = ByteBuffer.allocate(16);
    bytes.putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
    return ByteString.of(bytes.array());
  }

  /** The key of a field: its names with slashes between, each with its namespace unless 0. */
  static String pathOf(QualifiedName... names) {
    return Arrays.stream(names)
        .map(
            name ->
                name.namespaceIndex().intValue() == 0
                    ? String.valueOf(name.name())
                    : name.namespaceIndex() + ":" + name.name())
        .collect(Collectors.joining("/"));
  }

  public UaEvent from(NodeId sourceNode, String sourceName) {
    return with("SourceNode", sourceNode).with("SourceName", sourceName);
  }

  /**
   * Sets a standard field.
   *
   * @param path such as {@code ClientUserId} or {@code ActiveState/Id}
   * @param value a Variant, or what one can hold
   */
  public UaEvent with(String path, @Nullable Object value) {
    fields.put(path, value instanceof Variant variant ? variant : new Variant(value));
    return this;
  }

  public NodeId type() {
    return type;
  }

  /** The null Variant if the event has no such field. */
  public Variant field(String path) {
    return fields.getOrDefault(path, Variant.NULL_VALUE);
  }
}
