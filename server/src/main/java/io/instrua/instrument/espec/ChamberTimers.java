package io.instrua.instrument.espec;

import io.instrua.instrument.espec.TimerSetting.Action;
import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Handlers;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The quick, start and end timers of the new series. */
final class ChamberTimers implements Topic {
  private final Chamber chamber;
  private final Tags tags;
  private final Query use;
  private final Query enabled;
  private final List<Query> settings = new ArrayList<>();
  private List<Integer> defined = List.of();

  ChamberTimers(Schedule schedule) {
    chamber = schedule.chamber();
    tags = schedule.tags();
    use =
        schedule
            .every(
                Schedule.Pace.SETTINGS,
                TimerNodes.ALL.stream().map(timer -> timer.defined).toList(),
                this::readUse)
            .needs(Capabilities::isNewSeries);
    enabled =
        schedule
            .every(
                Schedule.Pace.SETTINGS,
                TimerNodes.ALL.stream().map(timer -> timer.enabled).toList(),
                this::readEnabled)
            .needs(Capabilities::isNewSeries);
    for (TimerNodes timer : TimerNodes.ALL) {
      settings.add(
          schedule
              .every(Schedule.Pace.SETTINGS, timer.settingPoints(), () -> readSetting(timer))
              .needs(Capabilities::isNewSeries)
              .onlyWhile(() -> defined.contains(timer.number) || use.isLacking()));
    }
  }

  @Override
  public void bind(Handlers handlers) {
    for (TimerNodes timer : TimerNodes.ALL) {
      handlers.onCall(timer.write, arguments -> write(timer, arguments));
      handlers.onCall(timer.erase, none -> edit(timer, "TIMER ERASE,NO" + timer.number));
      handlers.onCall(timer.enable, none -> turn(timer, "TIMER,ON,"));
      handlers.onCall(timer.disable, none -> turn(timer, "TIMER,OFF,"));
    }
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    // A timer that has acted is off.
    if (modeChanged && !defined.isEmpty()) {
      enabled.afterLag();
    }
  }

  private void readUse() throws LinkException, Refusal {
    List<Integer> before = defined;
    defined = chamber.monitor("TIMER USE?", Replies::numbers);
    for (TimerNodes timer : TimerNodes.ALL) {
      tags.show(timer.defined, defined.contains(timer.number));
      if (!defined.contains(timer.number)) {
        tags.inactive(timer.settingPoints());
      } else if (!before.contains(timer.number)) {
        settings.get(timer.number).soon();
      }
    }
  }

  private void readEnabled() throws LinkException, Refusal {
    List<Integer> on = chamber.monitor("TIMER ON?", Replies::numbers);
    TimerNodes.ALL.forEach(timer -> tags.show(timer.enabled, on.contains(timer.number)));
  }

  private void readSetting(TimerNodes timer) throws LinkException, Refusal {
    TimerSetting now =
        chamber.monitor(
            "TIMER LIST?," + timer.number, frame -> TimerSetting.parse(timer.number, frame));
    tags.show(timer.action, now.action());
    if (timer.canStart()) {
      tags.showIfAny(timer.program, now.program());
      tags.showIfAny(timer.step, now.step());
    }
    if (timer.isQuick()) {
      tags.show(timer.minutes, now.minutes());
    } else {
      tags.showIfAny(timer.repeat, now.repeat());
      tags.showIfAny(timer.date, now.date().map(LocalDate::toString));
      tags.showIfAny(timer.weekdays, now.weekdays());
      tags.show(timer.time, Words.hoursAndMinutes(now.minutes()));
    }
  }

  private void write(TimerNodes timer, Values arguments) throws LinkException, Refusal {
    tags.require(timer.defined);
    String when =
        timer.isQuick()
            ? Words.hoursAndMinutes(arguments.get(TimerNodes.MINUTES))
            : byClock(arguments);
    edit(timer, "TIMER WRITE,NO" + timer.number + "," + when + "," + action(timer, arguments));
  }

  private static String byClock(Values arguments) throws Refusal {
    LocalTime time = Words.clientTime(arguments.get(TimerNodes.TIME));
    if (time.getSecond() != 0) {
      throw Words.malformed("A timer's Time has no seconds");
    }
    String days =
        switch (arguments.get(TimerNodes.REPEAT)) {
          case ONCE -> "MODE1," + Words.date(Words.clientDate(arguments.get(TimerNodes.DATE)));
          case WEEKLY -> "MODE2," + weekdays(arguments.get(TimerNodes.WEEKDAYS));
          case DAILY -> "MODE3";
        };
    return days + "," + Words.hoursAndMinutes(time.toSecondOfDay() / 60);
  }

  private static String weekdays(String text) throws Refusal {
    List<String> named = List.of(text.strip().toUpperCase(Locale.ROOT).split("[/, ]+", 16));
    if (!TimerSetting.DAYS.containsAll(named)) {
      throw Words.malformed(
          "Weekdays must be one or more of " + String.join("/", TimerSetting.DAYS));
    }
    return TimerSetting.DAYS.stream().filter(named::contains).collect(Collectors.joining("/"));
  }

  private String action(TimerNodes timer, Values arguments) throws Refusal {
    Action action = arguments.get(TimerNodes.ACTION);
    boolean starts = action == Action.CONSTANT || action == Action.PROGRAM;
    if (starts ? !timer.canStart() : !timer.canStop()) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "This timer's Action must be " + (starts ? "Off or Standby" : "Constant or Program"));
    }
    if (action == Action.OFF) {
      chamber.capabilities().checkPanelPower();
    }
    if (action != Action.PROGRAM) {
      return action.name();
    }
    int program = arguments.get(TimerNodes.PROGRAM);
    int step = arguments.get(TimerNodes.STEP);
    chamber.capabilities().checkProgram(program, step);
    return "RUN,RAM:" + program + ",STEP" + step;
  }

  private void edit(TimerNodes timer, String command) throws LinkException, Refusal {
    tags.require(timer.defined);
    chamber.set(command);
    use.follow();
    settings.get(timer.number).follow();
    enabled.afterLag();
  }

  private void turn(TimerNodes timer, String command) throws LinkException, Refusal {
    tags.require(timer.defined);
    chamber.set(command + timer.number);
    enabled.follow();
  }
}
