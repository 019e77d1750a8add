package io.instrua.web;

import io.instrua.runtime.Instrument;
import io.instrua.runtime.alarm.AlarmState;
import io.instrua.runtime.alarm.Alarms;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * An alarm that is active, or has cleared and waits for an acknowledgement.
 *
 * @param input the path of the point that it watches; empty for an alarm of the server
 * @param confirmed false while that point is not Good, so that the state may be old
 * @param since in milliseconds since 1970
 */
record ActiveAlarm(
    String instrument,
    String input,
    int severity,
    String message,
    boolean active,
    boolean acknowledged,
    boolean shelved,
    boolean confirmed,
    long since) {

  private static final Comparator<ActiveAlarm> WORST_FIRST =
      Comparator.comparing((ActiveAlarm alarm) -> alarm.active && !alarm.shelved)
          .thenComparingInt(ActiveAlarm::severity)
          .thenComparingLong(ActiveAlarm::since)
          .reversed();

  static List<ActiveAlarm> seenIn(View view) {
    Stream<Alarms> own = view.seesServer() ? Stream.of(view.sources().serverAlarms()) : Stream.of();
    return in(
        Stream.concat(
            own, view.instruments().stream().flatMap(each -> each.service(Alarms.class).stream())));
  }

  static List<ActiveAlarm> of(Instrument instrument) {
    return in(instrument.service(Alarms.class).stream());
  }

  private static List<ActiveAlarm> in(Stream<Alarms> owners) {
    return owners
        .flatMap(alarms -> alarms.states().stream())
        .filter(state -> state.isEnabled() && state.isRetained())
        .map(ActiveAlarm::from)
        .sorted(WORST_FIRST)
        .toList();
  }

  private static ActiveAlarm from(AlarmState state) {
    return new ActiveAlarm(
        state.subject().owner(),
        state.subject().input(),
        state.severity(),
        state.message(),
        state.isActive(),
        state.isAcked(),
        state.isShelved(),
        state.quality().isGood(),
        state.phase().since().toEpochMilli());
  }
}
