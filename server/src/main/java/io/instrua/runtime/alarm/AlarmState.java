package io.instrua.runtime.alarm;

import io.instrua.model.AlarmRule;
import io.instrua.model.Status;
import io.instrua.runtime.Common;
import java.time.Instant;
import java.util.UUID;

/**
 * All that is known of an alarm at one moment.
 *
 * @param id of the last event about it
 * @param time of that event
 * @param quality of the value that the alarm watches. Unless it is Good, the phase may be old.
 */
public record AlarmState(
    UUID id,
    Instant time,
    Subject subject,
    int severity,
    String message,
    Phase phase,
    Shelf shelf,
    Status quality,
    Remark remark) {

  /** What an alarm is about. */
  public enum Kind {
    /** A value of the process is not the normal one. */
    OFF_NORMAL,
    /** The server, or its link to an instrument, is in trouble. */
    SYSTEM,
    HIGH,
    LOW;

    public boolean hasLimit() {
      return this == HIGH || this == LOW;
    }
  }

  /**
   * Which alarm it is.
   *
   * @param instrument empty for an alarm of the server itself
   * @param input the path of the variable that it watches; empty if there is none
   * @param limit 0 unless the kind has one
   */
  public record Subject(String instrument, String name, Kind kind, String input, double limit) {
    public static Subject of(String instrument, AlarmRule rule) {
      String input = instrument.isEmpty() ? "" : rule.source().path();
      if (rule.trigger() instanceof AlarmRule.High high) {
        return new Subject(instrument, rule.name(), Kind.HIGH, input, high.limit());
      }
      if (rule.trigger() instanceof AlarmRule.Low low) {
        return new Subject(instrument, rule.name(), Kind.LOW, input, low.limit());
      }
      boolean system = input.isEmpty() || rule.equals(Common.LINK_ALARM);
      return new Subject(instrument, rule.name(), system ? Kind.SYSTEM : Kind.OFF_NORMAL, input, 0);
    }

    /** The instrument's name, or {@code Server}, which no instrument may have. */
    public String owner() {
      return instrument.isEmpty() ? ServerAlarms.OWNER : instrument;
    }
  }

  /**
   * Where an alarm stands.
   *
   * @param since when it last became active or stopped being so
   */
  public record Phase(boolean enabled, boolean active, boolean acked, Instant since) {}

  /** Whether operators have put an alarm aside. */
  public enum Shelving {
    UNSHELVED,
    TIMED_SHELVED,
    /** Until it next clears. */
    ONE_SHOT_SHELVED
  }

  /** A shelving and the latest time at which it ends. */
  public record Shelf(Shelving mode, Instant until) {
    static final Shelf NONE = new Shelf(Shelving.UNSHELVED, Instant.EPOCH);
  }

  /** The last comment, and the last user who commented or acknowledged. */
  public record Remark(String comment, String user, Instant time) {}

  public boolean isActive() {
    return phase.active;
  }

  public boolean isAcked() {
    return phase.acked;
  }

  public boolean isEnabled() {
    return phase.enabled;
  }

  public boolean isShelved() {
    return shelf.mode != Shelving.UNSHELVED;
  }

  /** Whether it belongs in a list of current alarms. */
  public boolean isRetained() {
    return phase.active || !phase.acked;
  }
}
