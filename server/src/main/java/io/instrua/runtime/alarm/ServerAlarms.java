package io.instrua.runtime.alarm;

import io.instrua.model.AlarmRule;
import io.instrua.model.Command;
import io.instrua.model.Member;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.runtime.Attempt;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Operation;
import io.instrua.runtime.Outcome;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Alarms of the server itself, such as a full disk. They behave as an instrument's do. */
public final class ServerAlarms implements AutoCloseable {
  /** Stands where an instrument's name would: in NodeIds, the audit trail and the data folder. */
  public static final String OWNER = "Server";

  private static final Point<Boolean> TROUBLE = Point.of("Trouble", ValueType.BOOLEAN, "");

  /** Raises and clears one alarm. Any thread may use it, with any lock held: it never blocks. */
  public interface Switch {
    /**
     * @param detail follows the alarm's message; a new one raises an active alarm anew
     */
    void set(boolean active, String detail);
  }

  private final Environment environment;
  private final Alarms alarms;
  private final List<Consumer<Alarm>> watchers = new ArrayList<>();

  public ServerAlarms(Environment environment) {
    this(environment, Disk.REAL);
  }

  ServerAlarms(Environment environment, Disk disk) {
    this.environment = environment;
    this.alarms =
        new Alarms("", environment.data().resolve("state").resolve(OWNER), environment, disk);
  }

  public Alarms alarms() {
    return alarms;
  }

  /** Until it is first set, the alarm is as the last run left it, and its quality is not Good. */
  public synchronized Switch declare(String name, int severity, String message) {
    Alarm alarm = alarms.add(AlarmRule.when(name, TROUBLE, true, severity, message));
    watchers.forEach(watcher -> watcher.accept(alarm));
    return (active, detail) -> {
      Instant now = alarms.now();
      alarms.after(
          Duration.ZERO,
          () -> {
            alarm.detailChanged(active ? detail : "", now);
            alarm.sourceChanged(Sample.good(active, now));
          });
    };
  }

  /** Tells the watcher of the alarms that are declared, and of every later one. */
  public synchronized void watch(Consumer<Alarm> watcher) {
    watchers.add(watcher);
    alarms.all().forEach(watcher);
  }

  /** Whether the role may write this tag of an alarm, or call this method. */
  public static boolean permits(Role role, Member member) {
    Role needed = member instanceof Command command ? command.role() : null;
    if (member instanceof Point<?> tag) {
      needed = tag.writeRole();
    }
    return needed != null && role.includes(needed);
  }

  /** Writes a tag or calls a method, with the same checks and record as an instrument has. */
  public Outcome perform(Alarm alarm, Member member, List<?> values, Caller caller) {
    Instant now = alarms.now();
    Sample<?> before =
        member instanceof Point<?> tag ? AlarmMembers.sample(tag, alarm.state(), now) : null;
    Outcome outcome;
    try {
      outcome = Outcome.done(alarms.handle(alarm, check(member, values, caller.role()), caller));
    } catch (Refusal refusal) {
      outcome = Outcome.of(refusal);
    }
    environment
        .attempts()
        .send(new Attempt(now, OWNER, member, values, before, caller, outcome, false));
    return outcome;
  }

  @Override
  public void close() {
    alarms.close();
  }

  private static Operation check(Member member, List<?> values, Role role) throws Refusal {
    if (!permits(Role.ENGINEER, member)) {
      throw new Refusal(Status.BAD_NOT_WRITABLE, member.path() + " cannot be written");
    }
    if (!permits(role, member)) {
      throw new Refusal(Status.BAD_USER_ACCESS_DENIED, member.path() + " needs a higher role");
    }
    return member instanceof Point<?> tag
        ? new Operation.Write(tag, tag.accept(values.get(0)))
        : new Operation.Call((Command) member, ((Command) member).accept(values));
  }
}
