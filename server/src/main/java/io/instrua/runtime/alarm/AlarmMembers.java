package io.instrua.runtime.alarm;

import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Group;
import io.instrua.model.Member;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Operation;
import io.instrua.runtime.alarm.AlarmState.Shelving;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The tags and methods under {@code Alarms.<Name>}: their declarations and what they do. */
public final class AlarmMembers {
  public static final Group FOLDER = new Group("Alarms", "Every alarm, whatever its state.");
  public static final String SHELVING = "ShelvingState";

  public static final Field<String> EVENT_ID =
      Field.of("EventId", ValueType.STRING, "An event of the alarm since it was last raised.");
  public static final Field<String> COMMENT =
      Field.of("Comment", ValueType.LOCALIZED_TEXT, "Up to 500 characters; empty keeps the last.");
  public static final Field<Double> SHELVING_TIME =
      Field.of("ShelvingTime", ValueType.DOUBLE, "For how many milliseconds.");

  private static final long MINUTE = Duration.ofMinutes(1).toMillis();

  private AlarmMembers() {}

  public static String pathOf(String alarm) {
    return FOLDER.path() + "." + alarm;
  }

  /** Whether a member is one of an alarm's own, or the alarm's object. */
  public static boolean includes(Member member) {
    return member.path().startsWith(FOLDER.path() + ".");
  }

  public static List<Point<?>> tags(String alarm) {
    String in = pathOf(alarm) + ".";
    return List.of(
        flag(in + "Active", "Whether the alarm holds. Good only while what it watches is Good."),
        flag(in + "Acked", "False from when the alarm is raised until it is acknowledged."),
        flag(in + "Ack", "Write true to acknowledge. It always reads false.").writableBy(OPERATOR),
        flag(in + "Enabled", "Whether the alarm can be raised at all.").writableBy(ENGINEER),
        flag(in + "Shelved", "Whether the alarm has been put aside for a time."),
        Point.of(
                in + "ShelveMinutes",
                ValueType.UINT16,
                "Write minutes to shelve the alarm, or 0 to unshelve it. It always reads 0.")
            .local(null)
            .writableBy(OPERATOR));
  }

  public static List<Command> methods(String alarm) {
    String in = pathOf(alarm) + ".";
    String shelf = in + SHELVING + ".";
    return List.of(
        method(in + "Acknowledge", OPERATOR, "Says that it was seen.").taking(EVENT_ID, COMMENT),
        method(in + "AddComment", OPERATOR, "Comments on the alarm.").taking(EVENT_ID, COMMENT),
        method(in + "Enable", ENGINEER, "Lets the alarm be raised again."),
        method(in + "Disable", ENGINEER, "Ends the alarm, and keeps it from being raised."),
        method(shelf + "TimedShelve", OPERATOR, "Shelves it for a time.").taking(SHELVING_TIME),
        method(shelf + "OneShotShelve", OPERATOR, "Shelves it until it next clears."),
        method(shelf + "Unshelve", OPERATOR, "Ends the shelving."));
  }

  /** What one of its {@link #tags} shows. */
  public static Sample<?> sample(Point<?> tag, AlarmState state, Instant time) {
    return switch (Names.lastOf(tag.path())) {
      case "Active" -> activity(state, time);
      case "Acked" -> Sample.good(state.isAcked(), time);
      case "Enabled" -> Sample.good(state.isEnabled(), time);
      case "Shelved" -> Sample.good(state.isShelved(), time);
      case "Ack" -> Sample.good(false, time);
      case "ShelveMinutes" -> Sample.good(0, time);
      default -> throw new IllegalArgumentException(tag.path());
    };
  }

  static void perform(Alarm alarm, Operation operation, Caller caller) throws Refusal {
    String name = Names.lastOf(operation.target().path());
    if (operation instanceof Operation.Write write) {
      write(alarm, name, write.value(), caller);
      return;
    }
    Values given = ((Operation.Call) operation).arguments();
    switch (name) {
      case "Acknowledge" -> alarm.acknowledge(given.get(EVENT_ID), given.get(COMMENT), caller);
      case "AddComment" -> alarm.comment(given.get(EVENT_ID), given.get(COMMENT), caller);
      case "Enable" -> alarm.setEnabled(true);
      case "Disable" -> alarm.setEnabled(false);
      case "TimedShelve" -> alarm.shelve(Shelving.TIMED_SHELVED, given.get(SHELVING_TIME), false);
      case "OneShotShelve" ->
          alarm.shelve(
              Shelving.ONE_SHOT_SHELVED, (double) Alarm.LONGEST_SHELVING.toMillis(), false);
      case "Unshelve" -> alarm.unshelve();
      default -> throw new IllegalArgumentException(name);
    }
  }

  /** Unlike a method, a tag takes a value that asks for what is so already: PLCs repeat writes. */
  private static void write(Alarm alarm, String tag, Object value, Caller caller) throws Refusal {
    if (value instanceof Integer minutes) {
      if (minutes > 0) {
        alarm.shelve(Shelving.TIMED_SHELVED, (double) (minutes * MINUTE), true);
      } else if (alarm.state().isShelved()) {
        alarm.unshelve();
      }
    } else if (tag.equals("Enabled")) {
      if (!value.equals(alarm.state().isEnabled())) {
        alarm.setEnabled((Boolean) value);
      }
    } else if (value.equals(true)) {
      alarm.acknowledge("", caller);
    }
  }

  /** An alarm that stands stays true, whatever becomes of its source. */
  private static Sample<Boolean> activity(AlarmState state, Instant time) {
    Status quality = state.isEnabled() ? state.quality() : Status.BAD_OUT_OF_SERVICE;
    if (!quality.isBad()) {
      return new Sample<>(state.isActive(), quality, time);
    }
    return state.isActive()
        ? new Sample<>(true, Status.UNCERTAIN_LAST_USABLE_VALUE, time)
        : Sample.bad(quality, time);
  }

  private static Point<Boolean> flag(String path, String description) {
    return Point.of(path, BOOLEAN, description).local(null);
  }

  private static Command method(String path, Role role, String description) {
    return Command.of(path, role, Command.Effect.READS, description);
  }
}
