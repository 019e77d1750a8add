package io.instrua.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When a point's value is an alarm.
 *
 * @param name one ASCII name, unique in its instrument
 * @param severity 1 to 1000
 * @param delay how long the trigger must hold before the alarm is active
 * @param detail a text that says more; a new one while the alarm is active raises it anew
 */
public record AlarmRule(
    String name,
    Point<?> source,
    Trigger trigger,
    int severity,
    String message,
    Duration delay,
    @Nullable Point<String> detail) {

  /** A test of a value. */
  public sealed interface Trigger {
    /** Whether the value is an alarm, given whether the one before it was. */
    boolean holds(Object value, boolean held);
  }

  /** The value equals this one. */
  public record When(Object alarming) implements Trigger {
    @Override
    public boolean holds(Object value, boolean held) {
      return alarming.equals(value);
    }
  }

  /** The value is above the limit, until it is back by the hysteresis. */
  public record High(double limit, double hysteresis) implements Trigger {
    @Override
    public boolean holds(Object value, boolean held) {
      return ((Number) value).doubleValue() > (held ? limit - hysteresis : limit);
    }
  }

  /** The value is below the limit, until it is back by the hysteresis. */
  public record Low(double limit, double hysteresis) implements Trigger {
    @Override
    public boolean holds(Object value, boolean held) {
      return ((Number) value).doubleValue() < (held ? limit + hysteresis : limit);
    }
  }

  public AlarmRule {
    Names.requirePath(name);
  }

  public static <T> AlarmRule when(
      String name, Point<T> source, T alarming, int severity, String message) {
    return new AlarmRule(name, source, new When(alarming), severity, message, Duration.ZERO, null);
  }

  public AlarmRule detailedBy(Point<String> text) {
    return new AlarmRule(name, source, trigger, severity, message, delay, text);
  }
}
