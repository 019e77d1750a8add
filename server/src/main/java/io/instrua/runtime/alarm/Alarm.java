package io.instrua.runtime.alarm;

import io.instrua.model.AlarmRule;
import io.instrua.model.Refusal;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.runtime.Broadcast;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Timers;
import io.instrua.runtime.alarm.AlarmState.Phase;
import io.instrua.runtime.alarm.AlarmState.Remark;
import io.instrua.runtime.alarm.AlarmState.Shelf;
import io.instrua.runtime.alarm.AlarmState.Shelving;
import io.instrua.runtime.alarm.AlarmState.Subject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One alarm's state machine, after OPC 10000-9. Any thread may read its state; all that changes it
 * holds the lock of its {@link Alarms}.
 */
public final class Alarm {
  public static final Duration LONGEST_SHELVING = Duration.ofDays(7);
  static final int LONGEST_COMMENT = 500;
  private static final int IDS_KEPT = 32;
  private static final Timers.Timer NO_TIMER = () -> {};

  private final Alarms owner;
  private final AlarmRule rule;
  private final Broadcast<AlarmState> changes = new Broadcast<>();

  /** The latest events since it was last raised. An older one must not acknowledge it. */
  private final Deque<UUID> ids = new ArrayDeque<>(2);

  private volatile AlarmState state;
  private String message;
  private Phase phase;
  private Shelf shelf;
  private Remark remark;
  private Sample<?> source;
  private String detail = "";
  private Timers.@Nullable Timer delay;
  private long delays;
  private Timers.Timer unshelving = NO_TIMER;

  Alarm(Alarms owner, Subject subject, AlarmRule rule, @Nullable AlarmState saved) {
    Instant now = owner.now();
    this.owner = owner;
    this.rule = rule;
    this.source = Sample.bad(Status.BAD_WAITING_FOR_INITIAL_DATA, now);
    this.message = saved != null && saved.isRetained() ? saved.message() : rule.message();
    this.phase = saved == null ? new Phase(true, false, true, now) : saved.phase();
    this.shelf = saved == null ? Shelf.NONE : saved.shelf();
    this.remark = saved == null ? new Remark("", "", now) : saved.remark();
    this.state =
        new AlarmState(
            saved == null ? UUID.randomUUID() : saved.id(),
            saved == null ? now : saved.time(),
            subject,
            rule.severity(),
            message,
            phase,
            shelf,
            source.status(),
            remark);
    ids.add(state.id());
  }

  public AlarmState state() {
    return state;
  }

  /** Hears every change until the result is run. The listener must not block. */
  public Runnable listen(Consumer<AlarmState> listener) {
    return changes.listen(listener);
  }

  /** Takes up a shelving that a restart interrupted. */
  void resume() {
    if (state.isShelved()) {
      Duration left = Duration.between(owner.now(), shelf.until());
      // The clock may have been set back meanwhile.
      endShelvingAfter(left.compareTo(LONGEST_SHELVING) > 0 ? LONGEST_SHELVING : left);
    }
  }

  void sourceChanged(Sample<?> sample) {
    source = sample;
    if (evaluate() || (state.isRetained() && sample.status() != state.quality())) {
      announce(sample.time());
    } else if (sample.status() != state.quality()) {
      // Nobody lists an alarm that is at rest, so its quality is not worth an event.
      show(state.id(), state.time());
    }
  }

  void detailChanged(String text, Instant time) {
    detail = text;
    if (phase.active() && !text.isEmpty() && !fullMessage().equals(message)) {
      raise(time);
      announce(time);
    }
  }

  void acknowledge(String eventId, String comment, Caller caller) throws Refusal {
    requireCurrent(eventId, comment);
    if (phase.acked()) {
      throw refusal(Status.BAD_CONDITION_BRANCH_ALREADY_ACKED, "is acknowledged already");
    }
    acknowledge(comment, caller);
  }

  /** Whatever its last event was. It does nothing to one that needs no acknowledgement. */
  void acknowledge(String comment, Caller caller) {
    if (!phase.acked()) {
      phase = new Phase(true, phase.active(), true, phase.since());
      remarkBy(caller, comment);
    }
  }

  void comment(String eventId, String comment, Caller caller) throws Refusal {
    requireCurrent(eventId, comment);
    remarkBy(caller, comment);
  }

  void setEnabled(boolean enabled) throws Refusal {
    if (phase.enabled() == enabled) {
      throw enabled
          ? refusal(Status.BAD_CONDITION_ALREADY_ENABLED, "is enabled already")
          : refusal(Status.BAD_CONDITION_ALREADY_DISABLED, "is disabled already");
    }
    Instant now = owner.now();
    phase = new Phase(enabled, false, true, phase.active() ? now : phase.since());
    source = enabled ? restamped(source, now) : source;
    leaveShelf();
    evaluate();
    announce(now);
  }

  /**
   * @param renewing whether a shelving of the same mode may be replaced
   */
  void shelve(Shelving mode, double millis, boolean renewing) throws Refusal {
    requireEnabled();
    if (shelf.mode() == mode && !renewing) {
      throw refusal(Status.BAD_CONDITION_ALREADY_SHELVED, "is shelved already");
    }
    if (!(millis > 0 && millis <= LONGEST_SHELVING.toMillis())) {
      throw refusal(
          Status.BAD_SHELVING_TIME_OUT_OF_RANGE,
          "can be shelved for more than 0 ms and up to " + LONGEST_SHELVING.toDays() + " days");
    }
    Duration time = Duration.ofMillis((long) Math.ceil(millis));
    Instant now = owner.now();
    shelf = new Shelf(mode, now.plus(time));
    endShelvingAfter(time);
    announce(now);
  }

  void unshelve() throws Refusal {
    requireEnabled();
    if (!state.isShelved()) {
      throw refusal(Status.BAD_CONDITION_NOT_SHELVED, "is not shelved");
    }
    leaveShelf();
    announce(owner.now());
  }

  void stop() {
    cancelDelay();
    unshelving.cancel();
  }

  /** Only a Good value raises or clears. Says whether the phase changed. */
  private boolean evaluate() {
    Object value = source.value();
    if (!phase.enabled() || value == null || !source.status().isGood()) {
      cancelDelay();
      return false;
    }
    boolean holds = rule.trigger().holds(value, phase.active());
    if (!holds) {
      cancelDelay();
    }
    if (holds == phase.active()) {
      return false;
    }
    if (!holds) {
      phase = new Phase(true, false, phase.acked(), source.time());
      if (shelf.mode() == Shelving.ONE_SHOT_SHELVED) {
        leaveShelf();
      }
    } else if (rule.delay().isZero()) {
      raise(source.time());
    } else {
      startDelay();
      return false;
    }
    return true;
  }

  private void startDelay() {
    if (delay == null) {
      long mine = ++delays;
      delay =
          owner.after(
              rule.delay(),
              () -> {
                // A timer that has begun to run is past cancelling.
                if (delay != null && delays == mine) {
                  delay = null;
                  Instant now = owner.now();
                  raise(now);
                  announce(now);
                }
              });
    }
  }

  private void cancelDelay() {
    if (delay != null) {
      delay.cancel();
      delay = null;
    }
  }

  private void raise(Instant time) {
    phase = new Phase(true, true, false, phase.active() ? phase.since() : time);
    message = fullMessage();
    // A comment on the last occurrence would pass for one on this.
    remark = new Remark("", "", time);
    ids.clear();
  }

  private String fullMessage() {
    return detail.isEmpty() ? rule.message() : rule.message() + ": " + detail;
  }

  private void endShelvingAfter(Duration time) {
    Shelf mine = shelf;
    unshelving.cancel();
    unshelving =
        owner.after(
            time,
            () -> {
              if (shelf.equals(mine)) {
                leaveShelf();
                announce(owner.now());
              }
            });
  }

  private void leaveShelf() {
    unshelving.cancel();
    shelf = Shelf.NONE;
  }

  private void remarkBy(Caller caller, String comment) {
    Instant now = owner.now();
    remark = new Remark(comment.isEmpty() ? remark.comment() : comment, caller.user(), now);
    announce(now);
  }

  private void requireEnabled() throws Refusal {
    if (!phase.enabled()) {
      throw refusal(Status.BAD_CONDITION_DISABLED, "is disabled");
    }
  }

  private void requireCurrent(String eventId, String comment) throws Refusal {
    requireEnabled();
    if (ids.stream().noneMatch(id -> id.toString().equals(eventId))) {
      throw refusal(Status.BAD_EVENT_ID_UNKNOWN, "has no such event since it was last raised");
    }
    if (comment.length() > LONGEST_COMMENT) {
      throw refusal(
          Status.BAD_OUT_OF_RANGE, "takes comments of up to " + LONGEST_COMMENT + " characters");
    }
  }

  private Refusal refusal(Status status, String predicate) {
    return new Refusal(status, "The alarm " + rule.name() + " " + predicate);
  }

  private void announce(Instant time) {
    UUID id = UUID.randomUUID();
    ids.addLast(id);
    if (ids.size() > IDS_KEPT) {
      ids.removeFirst();
    }
    show(id, time);
    owner.announce(state);
  }

  private void show(UUID id, Instant time) {
    state =
        new AlarmState(
            id,
            time,
            state.subject(),
            rule.severity(),
            message,
            phase,
            shelf,
            source.status(),
            remark);
    changes.send(state);
  }

  private static <T> Sample<T> restamped(Sample<T> sample, Instant time) {
    return new Sample<>(sample.value(), sample.status(), time);
  }
}
