package io.instrua.runtime;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import io.instrua.config.Value;
import io.instrua.model.AlarmRule;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.ValueType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads an instrument's {@code alarms} into rules. */
final class AlarmKeys {
  private static final Key<Optional<Value>> WHEN =
      Key.optional("when", Shapes.unread(), "The value that is an alarm.");
  private static final Key<Optional<Double>> HIGH =
      Key.optional("high", Shapes.number(), "A value above this is an alarm.");
  private static final Key<Optional<Double>> LOW =
      Key.optional("low", Shapes.number(), "A value below this is an alarm.");
  private static final Key<Double> HYSTERESIS =
      Key.withDefault(
          "hysteresis",
          Shapes.number(0, Integer.MAX_VALUE),
          0.0,
          "How far the value must come back before the alarm clears.");
  private static final Key<Duration> DELAY =
      Key.withDefault(
          "delay",
          Shapes.duration(Duration.ZERO, Duration.ofDays(1)),
          Duration.ZERO,
          "How long the condition must last before it is an alarm.");
  private static final Key<Integer> SEVERITY =
      Key.withDefault("severity", Shapes.integer(1, 1000), 500, "From 1 to 1000.");
  private static final Key<Optional<String>> MESSAGE =
      Key.optional("message", Shapes.text(), "What operators read.");

  static final Key<Map<String, Section>> ALARMS =
      Key.withDefault(
          "alarms",
          Shapes.mapOf(
              Shapes.section(List.of(WHEN, HIGH, LOW, HYSTERESIS, DELAY, SEVERITY, MESSAGE))),
          Map.of(),
          "Alarms by the path of their variable.");

  private AlarmKeys() {}

  static Model read(Section settings, Model model, Map<String, String> labels) {
    Model.Builder rules = Model.builder();
    settings
        .get(ALARMS)
        .forEach(
            (path, alarm) -> {
              Point<?> source = PointShapes.point(model, path, alarm.place());
              check(alarm, source);
              addRules(rules, model, alarm, source, labels.getOrDefault(path, path));
            });
    return rules.build();
  }

  private static void check(Section alarm, Point<?> source) {
    boolean limits = alarm.has(HIGH) || alarm.has(LOW);
    if (limits == alarm.has(WHEN)) {
      throw alarm.place().error("an alarm takes either 'when', or 'high' or 'low' or both.");
    }
    if (limits && !source.type().isNumber()) {
      throw alarm.place().error(source.path() + " is not a number. Use 'when' for its alarm.");
    }
    if (!limits && alarm.has(HYSTERESIS)) {
      throw alarm.error(HYSTERESIS, "hysteresis goes with 'high' or 'low'. Remove it.");
    }
    if (alarm.get(LOW).orElse(-Double.MAX_VALUE) >= alarm.get(HIGH).orElse(Double.MAX_VALUE)) {
      throw alarm.error(LOW, "low must be below high.");
    }
  }

  private static void addRules(
      Model.Builder rules, Model model, Section alarm, Point<?> source, String label) {
    double hysteresis = alarm.get(HYSTERESIS);
    var rule = new RuleMaker(model, alarm, source, label);
    alarm
        .get(WHEN)
        .map(written -> PointShapes.valueOf(source, written))
        .map(value -> rule.make("", new AlarmRule.When(value), "is " + words(value)))
        .ifPresent(rules::alarm);
    alarm
        .get(HIGH)
        .map(at -> rule.make("High", new AlarmRule.High(at, hysteresis), "is above " + words(at)))
        .ifPresent(rules::alarm);
    alarm
        .get(LOW)
        .map(at -> rule.make("Low", new AlarmRule.Low(at, hysteresis), "is below " + words(at)))
        .ifPresent(rules::alarm);
  }

  private static String words(Object value) {
    if (value instanceof Enum<?> constant) {
      return ValueType.label(constant);
    }
    return value instanceof Double number ? Range.plain(number) : value.toString();
  }

  private record RuleMaker(Model model, Section alarm, Point<?> source, String label) {
    AlarmRule make(String suffix, AlarmRule.Trigger trigger, String state) {
      String name = source.path().replace(".", "") + suffix;
      if (model.alarms().stream().anyMatch(builtIn -> builtIn.name().equals(name))) {
        throw alarm.place().error(source.path() + " always has an alarm. Remove this one.");
      }
      return new AlarmRule(
          name,
          source,
          trigger,
          alarm.get(SEVERITY),
          alarm.get(MESSAGE).orElse(label + " " + state),
          alarm.get(DELAY),
          null);
    }
  }
}
