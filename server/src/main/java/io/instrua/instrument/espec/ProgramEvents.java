package io.instrua.instrument.espec;

import static io.instrua.model.ValueType.UINT16;

import io.instrua.model.EventType;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns what is seen of programs into events. What runs when the server starts has not just begun.
 */
final class ProgramEvents {
  private static final Field<Integer> NUMBER =
      Field.of("ProgramNumber", UINT16, "The stored program's number; 0 for a remote program.");
  private static final Field<Integer> STEP =
      Field.of("Step", UINT16, "The step; for an end, the last that was seen.");
  private static final EventType STARTED =
      EventType.of(
          "ProgramStartedEventType",
          300,
          "A chamber began a stored or remote program.",
          NUMBER,
          STEP);
  private static final EventType STEP_CHANGED =
      EventType.of(
          "ProgramStepChangedEventType",
          100,
          "A stored program went on to another step or cycle.",
          NUMBER,
          STEP);
  private static final EventType ENDED =
      EventType.of(
          "ProgramEndedEventType", 300, "A program came to its end or was ended.", NUMBER, STEP);

  /** A place in a program. The counters are empty until the chamber has reported them. */
  record Place(int number, int step, List<Integer> counters) {
    static final Place REMOTE = new Place(0, 1, List.of());

    String name() {
      return number == 0 ? "The remote program" : "Program " + number;
    }
  }

  private final DriverContext context;

  /** After our own start the chamber may still report what ran before. */
  private final Deadline lag;

  private @Nullable Place place;
  private boolean ended;
  private boolean watching;

  ProgramEvents(Schedule schedule) {
    context = schedule.context();
    lag = schedule.deadline();
  }

  static void declare(Model.Builder model) {
    model.event(STARTED).event(STEP_CHANGED).event(ENDED);
  }

  /** The chamber has accepted a start. It may be of the same program, which no poll would show. */
  void started(Place start) {
    watching = true;
    lag.start();
    begin(start);
  }

  void sawNone(Mode mode) {
    if (!lag.isPending()) {
      end("; the mode is " + ValueType.label(mode));
      place = null;
      watching = true;
    }
  }

  void saw(Place now, boolean holding) {
    if (lag.isPending()) {
      return;
    }
    if (!watching) {
      watching = true;
      ended = holding;
    } else if (place == null || place.number() != now.number() || (ended && !holding)) {
      begin(now);
    } else if (!ended
        && (place.step() != now.step()
            || (!holding
                && !place.counters().isEmpty()
                && !place.counters().equals(now.counters())))) {
      raise(STEP_CHANGED, now, " went on to step " + now.step());
    }
    place = now;
    if (holding) {
      end(" and holds its last setpoints");
    }
  }

  private void begin(Place start) {
    end("; another begins");
    place = start;
    ended = false;
    raise(STARTED, start, start.number() == 0 ? " started" : " started at step " + start.step());
  }

  private void end(String sequel) {
    if (place != null && !ended) {
      raise(ENDED, place, " ended" + sequel);
      ended = true;
    }
  }

  private void raise(EventType type, Place at, String what) {
    context.raise(type, at.name() + what, Values.of(NUMBER, at.number()).and(STEP, at.step()));
  }
}
