package io.instrua.instrument.netbox;

import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;

import io.instrua.link.LinkException;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Unit;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import java.time.Duration;
import java.util.List;

/** The watchdog as it runs now. */
final class WatchdogTags {
  static final Point<Watchdog.Mode> MODE =
      Point.of(
              "Watchdog.Mode",
              Watchdog.MODE.type(),
              "Whether it runs, until the unit restarts (wdog-do-tm-get, wdog-do-tm-set).")
          .writableBy(ENGINEER)
          .recorded();
  static final Point<Integer> TIMEOUT =
      Point.of(
              "Watchdog.Timeout",
              UINT16,
              "How long it waits for a command, until the unit restarts (wdog-do-tm-get, wdog-do-tm-set).")
          .measuredIn(Unit.SECOND, 1, Watchdog.MAX_SECONDS)
          .writableBy(ENGINEER);
  static final Point<Integer> REMAINING =
      Point.of(
              "Watchdog.Remaining",
              UINT16,
              "The time left; 0 if it is off or has tripped (wdog-do-tm-get).")
          .measuredIn(Unit.SECOND, 0, Watchdog.MAX_SECONDS);
  static final Point<String> PATTERN =
      Point.of(
          "Watchdog.Pattern",
          STRING,
          "What a trip does to DO1 to DO8: 0 off, 1 on, 2 nothing (wdog-do-tm-get, wdog-do-config).");
  private static final List<Point<?>> POINTS = List.of(MODE, TIMEOUT, REMAINING, PATTERN);
  static final Model MODEL =
      Model.builder()
          .group("Watchdog", "Sets the outputs when no command has reached the unit for a time.")
          .add(POINTS)
          .build();

  private final DriverContext context;
  private final Watchdog watchdog;

  WatchdogTags(DriverContext context, Watchdog watchdog) {
    this.context = context;
    this.watchdog = watchdog;
  }

  void bind(Handlers handlers, SlowPolls polls) {
    polls.add(Duration.ofSeconds(2), POINTS, Status.BAD_NOT_SUPPORTED, this::read);
    handlers.onWrite(MODE, mode -> polls.change(POINTS, () -> set(mode, read().seconds())));
    handlers.onWrite(TIMEOUT, seconds -> polls.change(POINTS, () -> set(read().mode(), seconds)));
  }

  private void set(Watchdog.Mode mode, int seconds) throws LinkException, Refusal {
    watchdog.set(mode, seconds);
    Watchdog.State state = read();
    if (state.mode() != mode || state.seconds() != seconds) {
      throw new Refusal(Status.BAD_INVALID_STATE, "The unit took the setting but reports another");
    }
  }

  private Watchdog.State read() throws LinkException, Refusal {
    Watchdog.State state = watchdog.read();
    context.publish(MODE, state.mode());
    context.publish(TIMEOUT, state.seconds());
    context.publish(REMAINING, state.secondsLeft());
    context.publish(PATTERN, state.pattern());
    return state;
  }
}
