package io.instrua.instrument.netbox;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.ValueType;
import io.instrua.runtime.DriverContext;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The tags that say whether events arrive, and what to set on the unit when they do not. */
final class EventHealth {
  /** Clients program against the order. */
  enum State {
    OFF,
    WAITING,
    RECEIVING,
    MISSING,
    CANNOT_LISTEN
  }

  static final Point<State> STATE =
      Point.of(
              "Events.State",
              ValueType.enumeration("NetboxEventState", State.class),
              "Whether the unit's SIGNAL events arrive. Off if the configuration has no events key.")
          .local(State.OFF);
  static final Point<Boolean> MISSING =
      Point.of(
              "Events.Missing",
              BOOLEAN,
              "Whether events are expected and none come. Polling goes on.")
          .local(false)
          .recorded();
  static final Point<String> ADVICE =
      Point.of("Events.Advice", STRING, "While events are missing: why, and what to set.")
          .local("");
  static final Point<String> LAST_REJECTION =
      Point.of("Events.LastRejection", STRING, "Why the last rejected datagram was dropped.")
          .local("");
  static final Point<Long> RECEIVED = counter("Received", "New events");
  static final Point<Long> LOST = counter("Lost", "Events missing from the sequence of ids");
  static final Point<Long> REPEATED = counter("Repeated", "Repeats of an event that were dropped");
  static final Point<Long> LATE = counter("Late", "Events that were older than the values shown");
  static final Point<Long> REJECTED =
      counter("Rejected", "Malformed, oversized, foreign or wrongly signed datagrams");

  static final Model MODEL =
      Model.builder()
          .group("Events", "The datagrams that the unit sends when its I/O changes.")
          .add(STATE, MISSING, ADVICE, RECEIVED, LOST, REPEATED, LATE, REJECTED, LAST_REJECTION)
          .build();

  /** Time for the unit to send an event three times. */
  private static final long GRACE = Duration.ofSeconds(3).toNanos();

  private final DriverContext context;
  private @Nullable String expectedBecause;
  private long expectedAt;
  private long quietSince;
  private int keepAliveSeconds;
  private @Nullable Long lastEventAt;
  private @Nullable String polledInputs;
  private long polledAt;

  EventHealth(DriverContext context) {
    this.context = context;
  }

  private static Point<Long> counter(String name, String what) {
    return Point.of("Events." + name, UINT32, what + " since the server started.").local(0L);
  }

  void count(Point<Long> counter, long total) {
    show(counter, total & 0xFFFF_FFFFL);
  }

  void eventArrived() {
    quietSince = context.ticker().nanos();
    lastEventAt = quietSince;
    expectedBecause = null;
    show(State.RECEIVING, "");
  }

  /** What happened while the link was down proves nothing about events. */
  void connected() {
    polledInputs = null;
    quietSince = context.ticker().nanos();
  }

  /** A change that a poll sees, on an input with a trigger, must also come as an event. */
  void polled(String inputs, long sentAt) {
    String triggers = context.sample(SettingsTable.INPUT_TRIGGERS.point()).value();
    if (polledInputs != null
        && triggers != null
        && (lastEventAt == null || lastEventAt - polledAt < 0)) {
      for (int i = 0; i < inputs.length(); i++) {
        int edge = inputs.charAt(i) == '1' ? 1 : 2;
        if (inputs.charAt(i) != polledInputs.charAt(i)
            && ((triggers.charAt(i) - '0') & edge) != 0) {
          expect("DI" + (i + 1) + " changed");
        }
      }
    }
    polledInputs = inputs;
    polledAt = sentAt;
  }

  void expect(String because) {
    if (expectedBecause == null) {
      expectedBecause = because;
      expectedAt = context.ticker().nanos();
    }
  }

  void cannotListen(String reason) {
    show(
        State.CANNOT_LISTEN,
        reason + ". Free the port, or change events.port or events.bind. Polling goes on.");
  }

  void listening() {
    State state = context.sample(STATE).value();
    if (state == State.OFF || state == State.CANNOT_LISTEN) {
      expectedBecause = null;
      connected();
      show(State.WAITING, "");
    }
  }

  /** Raises the flag if an event is overdue. */
  void review(InetSocketAddress local) {
    long now = context.ticker().nanos();
    Integer seconds = context.sample(SettingsTable.KEEP_ALIVE.point()).value();
    if (seconds != null && seconds != keepAliveSeconds) {
      keepAliveSeconds = seconds;
      quietSince = now;
    }
    if (keepAliveSeconds > 0
        && now - quietSince > Duration.ofMillis(keepAliveSeconds * 1020L).toNanos()) {
      expect("the keep-alive time of " + keepAliveSeconds + " s passed");
    }
    SettingsTable.EventMode mode = context.sample(SettingsTable.EVENT_MODE.point()).value();
    if (mode != null && mode != SettingsTable.EventMode.SIGNAL) {
      expect("events are configured");
    }
    if (expectedBecause != null && now - expectedAt > GRACE) {
      String address =
          local.getAddress().isAnyLocalAddress()
              ? "to this computer's address"
              : local.getAddress().getHostAddress();
      show(
          State.MISSING,
          "No event came, although "
              + expectedBecause
              + ". On the unit set event-mode 1 (Signal), event-ip "
              + address
              + ", event-port "
              + local.getPort()
              + " and frame-scramble 0. Let that UDP port through the firewall, and see Events.LastRejection.");
    }
  }

  <T> void show(Point<T> point, T value) {
    if (!value.equals(context.sample(point).value())) {
      context.publish(point, value);
    }
  }

  private void show(State state, String advice) {
    if (!advice.isEmpty() && !advice.equals(context.sample(ADVICE).value())) {
      context.report(advice);
    }
    show(ADVICE, advice);
    show(MISSING, !advice.isEmpty());
    show(STATE, state);
  }
}
