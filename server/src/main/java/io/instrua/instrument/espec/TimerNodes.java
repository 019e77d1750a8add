package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Command.Effect.STARTS;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.instrument.espec.TimerSetting.Action;
import io.instrua.instrument.espec.TimerSetting.Repeat;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Group;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import java.util.ArrayList;
import java.util.List;

/** The nodes of one of the chamber's three timers. Each has only those that it can use. */
final class TimerNodes {
  private static final ValueType<Action> ACTIONS =
      ValueType.enumeration("EspecTimerAction", Action.class);
  private static final ValueType<Repeat> REPEATS =
      ValueType.enumeration("EspecTimerRepeat", Repeat.class);

  static final Field<Long> MINUTES =
      Field.of("Minutes", UINT32, "The delay from Enable on.")
          .within(1, ProgramNodes.LONGEST_MINUTES);
  static final Field<Repeat> REPEAT = Field.of("Repeat", REPEATS, "Once, Weekly or Daily.");
  static final Field<String> DATE = Field.of("Date", STRING, "For Once, such as 2026-03-04.");
  static final Field<String> WEEKDAYS =
      Field.of("Weekdays", STRING, "For Weekly, such as MON/SAT.");
  static final Field<String> TIME =
      Field.of("Time", STRING, "By the chamber's clock, such as 18:00.");
  static final Field<Action> ACTION = Field.of("Action", ACTIONS, "What the chamber then does.");
  static final Field<Integer> PROGRAM =
      Field.of("ProgramNumber", UINT16, "For the action Program.");
  static final Field<Integer> STEP =
      Field.of("Step", UINT16, "For the action Program, counted from 1.");

  static final List<TimerNodes> ALL =
      List.of(
          new TimerNodes(0, "Quick", "Starts or stops the chamber after a delay."),
          new TimerNodes(1, "Start", "Starts the chamber at a time of day."),
          new TimerNodes(2, "End", "Stops the chamber at a time of day."));

  final int number;
  final Point<Boolean> defined;
  final Point<Boolean> enabled;
  final Point<Action> action;
  final Point<Integer> program;
  final Point<Integer> step;
  final Point<Long> minutes;
  final Point<Repeat> repeat;
  final Point<String> date;
  final Point<String> weekdays;
  final Point<String> time;
  final Command write;
  final Command erase;
  final Command enable;
  final Command disable;
  private final Group group;

  private TimerNodes(int number, String name, String description) {
    this.number = number;
    group = new Group("Timers." + name, description);
    String path = group.path() + ".";
    String listed = ", from TIMER LIST?.";
    defined = Point.of(path + "Defined", BOOLEAN, "Whether it has a setting, from TIMER USE?.");
    enabled = Point.of(path + "Enabled", BOOLEAN, "Whether it is on, from TIMER ON?.").recorded();
    action = Point.of(path + "Action", ACTIONS, "What it does" + listed);
    program = Point.of(path + "ProgramNumber", UINT16, "The program that it starts" + listed);
    step = Point.of(path + "Step", UINT16, "The step that it starts at" + listed);
    minutes =
        Point.of(path + "Minutes", UINT32, "Its delay" + listed)
            .measuredIn(Unit.MINUTE, 0, ProgramNodes.LONGEST_MINUTES);
    repeat = Point.of(path + "Repeat", REPEATS, "How often it acts" + listed);
    date = Point.of(path + "Date", STRING, "Its day, if it acts once" + listed);
    weekdays = Point.of(path + "Weekdays", STRING, "Its days, if it acts weekly" + listed);
    time = Point.of(path + "Time", STRING, "Its time of day" + listed);
    Command bare =
        Command.of(
            path + "Write",
            OPERATOR,
            CHANGES,
            "Sets it with TIMER WRITE, without switching it on.");
    write =
        switch (number) {
          case 0 -> bare.taking(MINUTES, ACTION, PROGRAM, STEP);
          case 1 -> bare.taking(REPEAT, DATE, WEEKDAYS, TIME, ACTION, PROGRAM, STEP);
          default -> bare.taking(REPEAT, DATE, WEEKDAYS, TIME, ACTION);
        };
    erase = Command.of(path + "Erase", OPERATOR, CHANGES, "Erases its setting, with TIMER ERASE.");
    enable =
        Command.of(
            path + "Enable",
            OPERATOR,
            canStart() ? STARTS : CHANGES,
            "Switches it on, with TIMER,ON." + (canStart() ? Operating.WARNING : ""));
    disable = Command.of(path + "Disable", OPERATOR, CHANGES, "Switches it off, with TIMER,OFF.");
  }

  static void declare(Model.Builder model) {
    model.group(
        "Timers", "The chamber's own timers, which act without the server. New series only.");
    for (TimerNodes timer : ALL) {
      model
          .add(timer.group, timer.defined, timer.enabled)
          .add(timer.settingPoints())
          .add(timer.write, timer.erase, timer.enable, timer.disable);
    }
  }

  boolean isQuick() {
    return number == 0;
  }

  boolean canStart() {
    return number != 2;
  }

  boolean canStop() {
    return number != 1;
  }

  List<Point<?>> settingPoints() {
    List<Point<?>> points = new ArrayList<>();
    points.addAll(isQuick() ? List.of(minutes) : List.of(repeat, date, weekdays, time));
    points.addAll(canStart() ? List.of(action, program, step) : List.of(action));
    return points;
  }
}
