package io.instrua.sim.espec;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The quick, start and end timers (0, 1 and 2), and their commands. */
final class Timers {
  private static final Pattern DAY = Pattern.compile("MON|TUE|WED|THU|FRI|SAT|SUN");

  /** What a timer does. The program and step count only for {@link ChamberMode#PROGRAM}. */
  record Action(ChamberMode mode, int program, int step) {
    String text() {
      return mode == ChamberMode.PROGRAM
          ? Replies.fields("RUN", "RAM:" + program, "STEP" + step)
          : mode.name();
    }
  }

  /** When a timer strikes. */
  private interface Schedule {
    /** The time at which it would strike on a day, when switched on at {@code armedAt}. */
    Optional<LocalDateTime> on(LocalDate day, LocalDateTime armedAt);
  }

  private record Timer(String listing, Schedule schedule, boolean repeats, Action action) {}

  private final NavigableMap<Integer, Timer> timers = new TreeMap<>();
  private final NavigableMap<Integer, LocalDateTime> armed = new TreeMap<>();

  Set<Integer> defined() {
    return timers.keySet();
  }

  Set<Integer> armed() {
    return armed.keySet();
  }

  boolean reserves(int program) {
    return armed().stream().anyMatch(number -> timer(number).action().program() == program);
  }

  /** {@code TIMER LIST?}. */
  String list(Parameters in) {
    return timer(in.last(in.expect(",").integer(0, 2))).listing();
  }

  /** {@code TIMER WRITE}. */
  void write(Parameters in, Controller controller) {
    int number = in.expect(",NO").integer(0, 2);
    Timer timer = number == 0 ? quickTimer(in, controller) : calendarTimer(number, in, controller);
    Refusal.WRONG_STATE.unless(!armed.containsKey(number));
    timers.put(number, timer);
  }

  /** {@code TIMER ERASE}. */
  void erase(Parameters in) {
    int number = in.last(in.expect(",NO").integer(0, 2));
    Refusal.NO_DATA.unless(timers.remove(number) != null);
    armed.remove(number);
  }

  /** {@code TIMER}. */
  void arm(Parameters in, LocalDateTime now) {
    boolean on = in.expect(",").onOrOff();
    int number = in.last(in.expect(",").integer(0, 2));
    Refusal.NO_DATA.unless(timers.containsKey(number));
    if (on) {
      Refusal.WRONG_STATE.unless(armed.putIfAbsent(number, now) == null);
    } else {
      armed.remove(number);
    }
  }

  /** What is to be done after {@code from} and up to {@code to}, which lie close together. */
  List<Action> due(LocalDateTime from, LocalDateTime to) {
    if (armed.isEmpty()) {
      return List.of();
    }
    var actions = new ArrayList<Action>();
    new TreeMap<>(armed)
        .forEach(
            (number, armedAt) -> {
              Timer timer = timer(number);
              if (timer
                  .schedule()
                  .on(to.toLocalDate(), armedAt)
                  .filter(at -> at.isAfter(from) && !at.isAfter(to))
                  .isPresent()) {
                actions.add(timer.action());
                if (!timer.repeats()) {
                  armed.remove(number);
                }
              }
            });
    return actions;
  }

  private Timer timer(int number) {
    return Optional.ofNullable(timers.get(number))
        .orElseThrow(() -> new RefusedException(Refusal.NO_DATA));
  }

  private static Timer quickTimer(Parameters in, Controller controller) {
    int minutes = in.expect(",").minutes();
    Refusal.OUT_OF_RANGE.unless(minutes > 0);
    Action action = action(0, in, controller);
    return new Timer(
        Replies.fields(action.text(), Replies.hoursMinutes(minutes)),
        (day, armedAt) -> Optional.of(armedAt.plusMinutes(minutes)),
        false,
        action);
  }

  private static Timer calendarTimer(int number, Parameters in, Controller controller) {
    int kind = in.expect(",MODE").integer(1, 3);
    LocalDate date = kind == 1 ? in.expect(",").date() : null;
    var weekdays = new ArrayList<String>();
    if (kind == 2) {
      in.expect(",");
      do {
        weekdays.add(in.match(DAY).group());
      } while (in.take("/"));
    }
    int minute = in.expect(",").minutes();
    Refusal.OUT_OF_RANGE.unless(minute < 24 * 60);
    Action action = action(number, in, controller);
    String listing =
        Replies.fields(
            number,
            "MODE" + kind,
            date == null ? null : Replies.date(date),
            weekdays.isEmpty() ? null : String.join("/", weekdays),
            Replies.hoursMinutes(minute),
            action.text());
    Schedule schedule =
        (day, armedAt) ->
            kind == 3
                    || day.equals(date)
                    || weekdays.contains(day.getDayOfWeek().name().substring(0, 3))
                ? Optional.of(day.atStartOfDay().plusMinutes(minute))
                : Optional.empty();
    return new Timer(listing, schedule, kind != 1, action);
  }

  private static Action action(int timer, Parameters in, Controller controller) {
    if (timer != 2 && in.take(",RUN,RAM:")) {
      int program = in.programNumber();
      int step = in.last(in.expect(",STEP").integer(1, 99));
      Refusal.NO_DATA.unless(step <= controller.program(program).steps().size());
      return new Action(ChamberMode.PROGRAM, program, step);
    }
    List<ChamberMode> allowed =
        switch (timer) {
          case 1 -> List.of(ChamberMode.CONSTANT);
          case 2 -> List.of(ChamberMode.STANDBY, ChamberMode.OFF);
          default -> List.of(ChamberMode.CONSTANT, ChamberMode.STANDBY, ChamberMode.OFF);
        };
    ChamberMode mode = in.last(in.expect(",").oneOf(allowed));
    Refusal.NOT_FITTED.unless(mode != ChamberMode.OFF || controller.model.panelPower());
    return new Action(mode, 0, 0);
  }
}
