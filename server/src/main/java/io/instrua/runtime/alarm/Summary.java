package io.instrua.runtime.alarm;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;

import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Role;
import io.instrua.model.ValueType;
import io.instrua.runtime.Instrument;
import java.util.Comparator;
import java.util.List;

/** The tags that sum up an instrument's alarms, for a lamp, a horn and one line of text. */
final class Summary {
  static final Point<Boolean> ACK =
      tag("Ack", BOOLEAN, "Write true to acknowledge all of them. It always reads false.")
          .local(false)
          .writableBy(Role.OPERATOR);
  private static final Point<Boolean> ACTIVE = tag("Active", BOOLEAN, "Whether any is active.");
  private static final Point<Boolean> ACKED =
      tag("Acked", BOOLEAN, "Whether all have been acknowledged.");
  private static final Point<Integer> ACTIVE_COUNT =
      tag("ActiveCount", UINT16, "How many are active.");
  private static final Point<Integer> UNACKED_COUNT =
      tag("UnackedCount", UINT16, "How many wait to be acknowledged, active or not.");
  private static final Point<Integer> SEVERITY =
      tag("Severity", UINT16, "The highest severity among the active ones, or 0.");
  private static final Point<String> MESSAGE =
      tag("Message", STRING, "The message of the most severe active one; of equals, the earliest.");

  static final Model MODEL =
      Model.builder()
          .group("AlarmSummary", "The instrument's alarms taken together, but for shelved ones.")
          .add(ACTIVE, ACKED, ACTIVE_COUNT, UNACKED_COUNT, SEVERITY, MESSAGE, ACK)
          .build();

  private static final Comparator<AlarmState> WORST_FIRST =
      Comparator.<AlarmState>comparingInt(state -> -state.severity())
          .thenComparing(state -> state.phase().since());

  private Summary() {}

  static void show(Instrument instrument, List<AlarmState> all) {
    List<AlarmState> shown = all.stream().filter(state -> !state.isShelved()).toList();
    List<AlarmState> active =
        shown.stream().filter(AlarmState::isActive).sorted(WORST_FIRST).toList();
    int unacked = (int) shown.stream().filter(state -> !state.isAcked()).count();
    update(instrument, ACTIVE_COUNT, active.size());
    update(instrument, UNACKED_COUNT, unacked);
    update(instrument, SEVERITY, active.isEmpty() ? 0 : active.get(0).severity());
    update(instrument, MESSAGE, active.isEmpty() ? "" : active.get(0).message());
    update(instrument, ACKED, unacked == 0);
    update(instrument, ACTIVE, !active.isEmpty());
  }

  private static <T> void update(Instrument instrument, Point<T> tag, T value) {
    if (!value.equals(instrument.cell(tag).sample().value())) {
      instrument.set(tag, value);
    }
  }

  private static <T> Point<T> tag(String name, ValueType<T> type, String description) {
    return Point.of("AlarmSummary." + name, type, description).local(null);
  }
}
