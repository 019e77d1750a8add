package io.instrua.runtime.failsafe;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.model.Model;
import io.instrua.model.Values;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Extension;
import io.instrua.runtime.Feature;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import io.instrua.runtime.WatchdogOrder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Gives an instrument that has the key {@code failsafe} its heartbeat. */
public final class Failsafe implements Extension {
  private final Disk disk;

  public Failsafe(Disk disk) {
    this.disk = disk;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(Settings.KEY);
  }

  @Override
  public Optional<Feature> configure(Section settings, Blueprint blueprint, Model model) {
    return Optional.of(
        Settings.read(settings, blueprint, model)
            .<Feature>map(read -> new Configured(read, disk))
            .orElseGet(Absent::new));
  }

  /** Forgets a removed failsafe's trip, which would else act at once if the key came back. */
  private record Absent() implements Feature {
    @Override
    public Model model() {
      return Model.builder().build();
    }

    @Override
    public Runnable attach(Instrument instrument) {
      Path file = Memory.fileOf(instrument);
      try {
        Files.deleteIfExists(file);
      } catch (IOException e) {
        LoggerFactory.getLogger(Failsafe.class).warn("Cannot remove {}: {}", file, e.toString());
      }
      return () -> {};
    }
  }

  private record Configured(Settings settings, Disk disk) implements Feature {
    @Override
    public Model model() {
      return Nodes.MODEL;
    }

    @Override
    public Runnable attach(Instrument instrument) {
      var supervisor = new Supervisor(instrument, settings, disk);
      instrument.guard(supervisor::check);
      instrument.handleHeartbeat(
          Nodes.HEARTBEAT,
          (write, caller) -> {
            supervisor.beat((Long) ((Operation.Write) write).value());
            return Values.NONE;
          });
      instrument.handleDeferred(Nodes.RESET, (call, caller) -> supervisor.reset());
      instrument.handleDeferred(Nodes.DISARM, (call, caller) -> supervisor.disarm());
      settings
          .watchdog()
          .map(time -> new WatchdogOrder(time, settings.safe(), supervisor::watchdogProblem))
          .ifPresent(order -> instrument.provide(WatchdogOrder.class, order));
      supervisor.start();
      return supervisor::stop;
    }
  }
}
