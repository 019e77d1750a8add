package io.instrua.instrument.espec;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;

import io.instrua.model.AlarmRule;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.runtime.DeviceHealth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The chamber's own alarms. {@code MON?} counts them, and {@code ALARM?} is sent while there are
 * any.
 */
final class ChamberAlarms implements Topic {
  private static final String GROUP = "ChamberAlarms";
  private static final String ABOUT = "The alarms that the chamber reports, by their numbers.";
  private static final Point<List<Integer>> NUMBERS =
      Point.of(
          GROUP + ".Numbers",
          UINT16.arrayOf(Replies.MOST_ALARMS),
          "The active alarms' numbers, from ALARM?.");
  private static final Point<String> TEXT =
      Point.of(
          GROUP + ".Text",
          STRING,
          "All active alarms from ALARM? in words; empty if there is none.");
  private static final Point<Boolean> OTHER =
      Point.of(
              GROUP + ".Other",
              BOOLEAN,
              "Whether ALARM? lists a number that has no text under alarm-texts.")
          .recorded();
  private static final Point<String> OTHER_TEXT =
      Point.of(
          GROUP + ".OtherText",
          STRING,
          "The numbers from ALARM? that have no text under alarm-texts.");

  private final Schedule schedule;
  private final Tags tags;
  private final Map<Integer, Settings.AlarmText> texts;
  private final Map<Integer, Point<Boolean>> flags = new TreeMap<>();
  private final Query query;
  private int count;

  ChamberAlarms(Schedule schedule, Settings settings) {
    this.schedule = schedule;
    this.tags = schedule.tags();
    this.texts = settings.alarmTexts();
    texts.forEach((number, text) -> flags.put(number, flag(number, text)));
    this.query =
        schedule
            .every(
                Schedule.Pace.ALARMS,
                points(settings),
                () -> publish(schedule.chamber().monitor("ALARM?", Replies::numbers)))
            .onlyWhile(() -> count > 0)
            .essential();
  }

  static void declare(Model.Builder model) {
    model
        .group(GROUP, ABOUT)
        .add(NUMBERS, TEXT, OTHER, OTHER_TEXT)
        .alarm(
            AlarmRule.when(
                    "ChamberAlarmOther",
                    OTHER,
                    true,
                    Settings.ALARM_SEVERITY,
                    "The chamber reports an alarm")
                .detailedBy(OTHER_TEXT));
  }

  /** A point and an alarm for each number that has a text. */
  static Model configured(Settings settings) {
    Model.Builder model = Model.builder().group(GROUP, ABOUT);
    settings
        .alarmTexts()
        .forEach(
            (number, text) -> {
              Point<Boolean> flag = flag(number, text);
              model
                  .add(flag)
                  .alarm(
                      AlarmRule.when(
                          "ChamberAlarm" + number, flag, true, text.severity(), text.text()));
            });
    return model.build();
  }

  static List<Point<?>> points(Settings settings) {
    List<Point<?>> points = new ArrayList<>(List.of(NUMBERS, TEXT, OTHER, OTHER_TEXT));
    points.addAll(configured(settings).points());
    return points;
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    if (monitor.alarms() == 0) {
      publish(List.of());
    } else if (monitor.alarms() != count) {
      query.soon();
    }
    count = monitor.alarms();
    schedule.context().health(count == 0 ? DeviceHealth.NORMAL : DeviceHealth.FAILURE);
  }

  private static Point<Boolean> flag(int number, Settings.AlarmText text) {
    return Point.of(
            GROUP + ".Alarm" + number,
            BOOLEAN,
            "Whether ALARM? lists number " + number + ": " + text.text())
        .recorded();
  }

  private void publish(List<Integer> active) {
    tags.show(NUMBERS, active);
    tags.show(TEXT, inWords(active));
    flags.forEach((number, flag) -> tags.show(flag, active.contains(number)));
    List<Integer> others = active.stream().filter(number -> !texts.containsKey(number)).toList();
    // In this order the alarm is never active without its text.
    if (others.isEmpty()) {
      tags.show(OTHER, false);
      tags.show(OTHER_TEXT, "");
    } else {
      tags.show(OTHER_TEXT, inWords(others));
      tags.show(OTHER, true);
    }
  }

  private String inWords(List<Integer> numbers) {
    return numbers.stream()
        .map(
            number -> {
              Settings.AlarmText known = texts.get(number);
              return "Alarm " + number + (known == null ? "" : ": " + known.text());
            })
        .collect(Collectors.joining("; "));
  }
}
