package io.instrua.runtime.alarm;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.DATE_TIME;
import static io.instrua.model.ValueType.DOUBLE;
import static io.instrua.model.ValueType.STRING;

import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.runtime.alarm.AlarmState.Kind;
import io.instrua.runtime.alarm.AlarmState.Phase;
import io.instrua.runtime.alarm.AlarmState.Remark;
import io.instrua.runtime.alarm.AlarmState.Shelf;
import io.instrua.runtime.alarm.AlarmState.Shelving;
import io.instrua.runtime.alarm.AlarmState.Subject;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** An alarm's state as an event of the timeline. History stores the fields, so their names stay. */
public final class AlarmEvents {
  private static final Field<String> NAME = Field.of("Alarm", STRING, "The alarm's name.");
  private static final Field<String> KIND = Field.of("Kind", STRING, "What it is about.");
  private static final Field<String> INPUT = Field.of("Input", STRING, "What it watches.");
  private static final Field<Double> LIMIT = Field.of("Limit", DOUBLE, "Its high or low limit.");
  private static final Field<Boolean> ENABLED = Field.of("Enabled", BOOLEAN, "Whether it works.");
  private static final Field<Boolean> ACTIVE = Field.of("Active", BOOLEAN, "Whether it holds.");
  private static final Field<Boolean> ACKED = Field.of("Acked", BOOLEAN, "Whether it was seen.");
  private static final Field<Instant> SINCE = Field.of("Since", DATE_TIME, "When Active changed.");
  private static final Field<String> SHELVING = Field.of("Shelving", STRING, "How it is shelved.");
  private static final Field<Instant> UNTIL = Field.of("ShelvedUntil", DATE_TIME, "Until when.");
  private static final Field<String> QUALITY = Field.of("Quality", STRING, "Of what it watches.");
  private static final Field<String> COMMENT = Field.of("Comment", STRING, "The last comment.");
  private static final Field<String> USER = Field.of("User", STRING, "Who last handled it.");
  private static final Field<Instant> REMARKED = Field.of("CommentTime", DATE_TIME, "And when.");

  /** It is in no instrument's model: clients see these events with OPC UA's own alarm types. */
  public static final EventType TYPE =
      EventType.of(
          "AlarmEventType",
          500,
          "An alarm changed its state.",
          NAME,
          KIND,
          INPUT,
          LIMIT,
          ENABLED,
          ACTIVE,
          ACKED,
          SINCE,
          SHELVING,
          UNTIL,
          QUALITY,
          COMMENT,
          USER,
          REMARKED);

  private AlarmEvents() {}

  static Event eventOf(AlarmState state) {
    Subject subject = state.subject();
    Map<String, Object> details = new LinkedHashMap<>();
    details.put(NAME.name(), subject.name());
    details.put(KIND.name(), ValueType.label(subject.kind()));
    details.put(INPUT.name(), subject.input());
    details.put(LIMIT.name(), subject.limit());
    details.put(ENABLED.name(), state.isEnabled());
    details.put(ACTIVE.name(), state.isActive());
    details.put(ACKED.name(), state.isAcked());
    details.put(SINCE.name(), state.phase().since());
    details.put(SHELVING.name(), ValueType.label(state.shelf().mode()));
    details.put(UNTIL.name(), state.shelf().until());
    details.put(QUALITY.name(), state.quality().label());
    details.put(COMMENT.name(), state.remark().comment());
    details.put(USER.name(), state.remark().user());
    details.put(REMARKED.name(), state.remark().time());
    return new Event(
        state.id(),
        state.time(),
        subject.instrument(),
        TYPE,
        state.severity(),
        state.message(),
        new Values(details));
  }

  /** Empty for any other event, and for one whose details history could not read. */
  public static Optional<AlarmState> stateOf(Event event) {
    if (!event.type().name().equals(TYPE.name())) {
      return Optional.empty();
    }
    Values is = event.details();
    try {
      Kind kind = named(is.get(KIND), Kind.values(), ValueType::label);
      return Optional.of(
          new AlarmState(
              event.id(),
              event.time(),
              new Subject(event.instrument(), is.get(NAME), kind, is.get(INPUT), is.get(LIMIT)),
              event.severity(),
              event.message(),
              new Phase(is.get(ENABLED), is.get(ACTIVE), is.get(ACKED), is.get(SINCE)),
              new Shelf(
                  named(is.get(SHELVING), Shelving.values(), ValueType::label), is.get(UNTIL)),
              named(is.get(QUALITY), Status.values(), Status::label),
              new Remark(is.get(COMMENT), is.get(USER), is.get(REMARKED))));
    } catch (IllegalArgumentException incomplete) {
      return Optional.empty();
    }
  }

  private static <E> E named(String label, E[] constants, Function<E, String> labelOf) {
    return Arrays.stream(constants)
        .filter(constant -> labelOf.apply(constant).equals(label))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("Unknown: " + label));
  }
}
