package io.instrua.runtime;

import io.instrua.link.Endpoint;
import io.instrua.link.Line;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All running instruments, with their lines and threads. */
public final class Plant implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Plant.class);
  private static final Duration TIME_TO_STOP = Duration.ofMillis(1400);

  /** Follows the instruments as they come and go. */
  public interface Watcher {
    /** For a new instrument, this comes before its first poll. */
    void added(Instrument instrument);

    /** The instrument has stopped, and its values are marked. */
    void removed(Instrument instrument);

    /** The instrument has stopped with the whole server, and is still configured. */
    default void shutDown(Instrument instrument) {
      removed(instrument);
    }
  }

  private final Environment environment;
  private final List<Watcher> watchers = new ArrayList<>();
  private final Map<Endpoint, Line> lines = new HashMap<>();
  private final Map<String, Thread> threads = new HashMap<>();
  private volatile Map<String, Instrument> instruments = Map.of();

  public Plant(Environment environment) {
    this.environment = environment;
  }

  public Environment environment() {
    return environment;
  }

  /** In the order of the configuration. */
  public Collection<Instrument> instruments() {
    return instruments.values();
  }

  public Optional<Instrument> instrument(String name) {
    return Optional.ofNullable(instruments.get(name));
  }

  /** Tells the watcher of the present instruments, and of every later change. */
  public synchronized void watch(Watcher watcher) {
    watchers.add(watcher);
    instruments().forEach(watcher::added);
  }

  /**
   * Runs exactly these instruments. One whose settings are as before is not disturbed.
   *
   * @throws IllegalStateException if a part failed, once all the rest is done
   */
  public synchronized void apply(List<Plan> plans) {
    Map<String, Instrument> kept = new LinkedHashMap<>();
    for (Plan plan : plans) {
      instrument(plan.name())
          .filter(running -> running.plan().fingerprint().equals(plan.fingerprint()))
          .ifPresent(running -> kept.put(plan.name(), running));
    }
    List<Instrument> gone =
        instruments().stream().filter(i -> !kept.containsKey(i.name())).toList();
    stop(gone, kept.values());
    var failures = new Failures();
    gone.forEach(old -> watchers.forEach(w -> failures.guard(old.name(), () -> w.removed(old))));

    Map<String, Instrument> all = new LinkedHashMap<>();
    List<Instrument> added = new ArrayList<>();
    for (Plan plan : plans) {
      Instrument instrument = kept.get(plan.name());
      if (instrument != null) {
        all.put(plan.name(), instrument);
        continue;
      }
      failures.guard(
          plan.name(),
          () -> {
            var built = new Instrument(plan, lineOf(plan), environment);
            added.add(built);
            all.put(plan.name(), built);
          });
    }
    instruments = Collections.unmodifiableMap(all);
    added.forEach(one -> watchers.forEach(w -> failures.guard(one.name(), () -> w.added(one))));
    added.forEach(this::start);
    failures.report();
  }

  @Override
  public synchronized void close() {
    List<Instrument> all = List.copyOf(instruments());
    stop(all, List.of());
    instruments = Map.of();
    var failures = new Failures();
    all.forEach(old -> watchers.forEach(w -> failures.guard(old.name(), () -> w.shutDown(old))));
    failures.report();
  }

  private Line lineOf(Plan plan) {
    return lines.computeIfAbsent(
        plan.line(),
        endpoint ->
            new Line(
                endpoint.toString(),
                environment.network().transport(endpoint),
                plan.blueprint().dialect(),
                environment.ticker()));
  }

  private void start(Instrument instrument) {
    Thread thread = environment.threads().newThread(instrument.runner()::run);
    thread.setName(instrument.name());
    threads.put(instrument.name(), thread);
    thread.start();
  }

  private void stop(List<Instrument> gone, Collection<Instrument> kept) {
    gone.forEach(Instrument::detachFeatures);
    gone.forEach(instrument -> instrument.runner().stop());
    long deadline = System.nanoTime() + TIME_TO_STOP.toNanos();
    for (Instrument instrument : gone) {
      Thread thread = threads.remove(instrument.name());
      try {
        if (thread != null) {
          TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    // Closing its line also frees a thread that is still trying to connect.
    for (Endpoint endpoint : List.copyOf(lines.keySet())) {
      if (kept.stream().noneMatch(instrument -> instrument.plan().line().equals(endpoint))) {
        Optional.ofNullable(lines.remove(endpoint)).ifPresent(Line::close);
      }
    }
  }

  /** Keeps one failure from ending a change half-way, with instruments stopped or never started. */
  private static final class Failures {
    private final List<String> all = new ArrayList<>();

    void guard(String instrument, Runnable step) {
      try {
        step.run();
      } catch (RuntimeException e) {
        LOG.error("{}: starting or stopping it failed", instrument, e);
        all.add(instrument + " failed (" + e + ")");
      }
    }

    void report() {
      if (!all.isEmpty()) {
        throw new IllegalStateException(String.join("; ", all));
      }
    }
  }
}
