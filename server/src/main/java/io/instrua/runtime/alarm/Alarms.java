package io.instrua.runtime.alarm;

import io.instrua.model.AlarmRule;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Operation;
import io.instrua.runtime.Timers;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The alarms of one instrument, which offers them as a service, or those of the server itself. */
public final class Alarms {
  private final String instrument;
  private final Environment environment;
  private final List<Alarm> all = new CopyOnWriteArrayList<>();
  private final Map<String, AlarmState> unclaimed;
  private final AlarmFile file;
  private boolean closed;

  Alarms(String instrument, Path folder, Environment environment, Disk disk) {
    this.instrument = instrument;
    this.environment = environment;
    this.file = new AlarmFile(disk, environment.timers(), folder, instrument, this::toSave);
    this.unclaimed = new ConcurrentHashMap<>(file.read());
  }

  /** In the order of their declaration. */
  public List<Alarm> all() {
    return Collections.unmodifiableList(all);
  }

  /** The present state of each. It takes no lock. */
  public List<AlarmState> states() {
    return all.stream().map(Alarm::state).toList();
  }

  synchronized Alarm add(AlarmRule rule) {
    var subject = AlarmState.Subject.of(instrument, rule);
    var alarm = new Alarm(this, subject, rule, unclaimed.get(rule.name()));
    all.add(alarm);
    unclaimed.remove(rule.name());
    alarm.resume();
    return alarm;
  }

  /** Drops the saved state of alarms that are no longer configured. */
  void forgetTheRest() {
    if (!unclaimed.isEmpty()) {
      unclaimed.clear();
      file.changed();
    }
  }

  /** Makes a change under the lock. After {@link #close} nothing changes any more. */
  synchronized void change(Runnable change) {
    if (!closed) {
      change.run();
    }
  }

  /** Carries out a write or call of one of the alarm's members. */
  synchronized Values handle(Alarm alarm, Operation operation, Caller caller) throws Refusal {
    requireOpen();
    AlarmMembers.perform(alarm, operation, caller);
    return Values.NONE;
  }

  synchronized void acknowledgeAll(Caller caller) throws Refusal {
    requireOpen();
    all.stream()
        .filter(alarm -> !alarm.state().isShelved())
        .forEach(alarm -> alarm.acknowledge("", caller));
  }

  Instant now() {
    return environment.ticker().now();
  }

  Timers.Timer after(Duration delay, Runnable change) {
    return environment.timers().after(delay, () -> change(change));
  }

  void announce(AlarmState state) {
    file.changed();
    environment.events().send(AlarmEvents.eventOf(state));
  }

  /** Waits a little for the last state to reach the disk. */
  void close() {
    change(
        () -> {
          closed = true;
          all.forEach(Alarm::stop);
        });
    file.close();
  }

  private void requireOpen() throws Refusal {
    if (closed) {
      throw new Refusal(Status.BAD_SHUTDOWN, "The server is stopping or reloading");
    }
  }

  private Collection<AlarmState> toSave() {
    Map<String, AlarmState> states = new HashMap<>(unclaimed);
    states().forEach(state -> states.put(state.subject().name(), state));
    states
        .values()
        .removeIf(state -> state.isEnabled() && !state.isRetained() && !state.isShelved());
    return states.values();
  }
}
