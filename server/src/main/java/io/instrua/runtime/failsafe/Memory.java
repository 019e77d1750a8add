package io.instrua.runtime.failsafe;

import io.instrua.runtime.Disk;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.StateFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a failsafe's state across restarts. Any thread may use it. */
final class Memory {
  private static final Logger LOG = LoggerFactory.getLogger(Memory.class);
  private static final long RETRY = Duration.ofSeconds(5).toNanos();

  /** The names are stored. */
  enum Phase {
    NEVER_ARMED,
    ARMED,
    TRIPPED,
    DISARMED
  }

  /**
   * @param frozenBeat while disarmed, the value whose repeats are no heartbeat
   */
  record State(Phase phase, @Nullable Long frozenBeat) {}

  private final Instrument instrument;
  private final StateFile file;
  private volatile String problem = "";
  private volatile @Nullable Long retryAt;

  Memory(Instrument instrument, Disk disk) {
    this.instrument = instrument;
    Path path = fileOf(instrument);
    file = new StateFile(disk, instrument.environment().timers(), path, "instrua failsafe 1");
  }

  static Path fileOf(Instrument instrument) {
    return instrument.stateDirectory().resolve("failsafe.txt");
  }

  /** A damaged file gives armed: that neither drops the protection nor stops a test by itself. */
  State load() {
    try {
      List<String> lines = file.load();
      return new State(
          lines.isEmpty() ? Phase.NEVER_ARMED : Phase.valueOf(lines.get(0)),
          lines.size() > 1 ? Long.valueOf(lines.get(1)) : null);
    } catch (IOException | IllegalArgumentException e) {
      LOG.error("{}: cannot use {}: {}", instrument.name(), file.path(), e.getMessage());
      problem =
          "The stored state was damaged, so a trip may be forgotten. Check the outputs, then call Reset";
      return new State(Phase.ARMED, null);
    }
  }

  void save(State state, Runnable then) {
    List<String> lines = new ArrayList<>(List.of(state.phase.name()));
    if (state.frozenBeat != null) {
      lines.add(state.frozenBeat.toString());
    }
    retryAt = null;
    file.save(
        lines,
        stored -> {
          problem =
              stored ? "" : "The state cannot be stored for a restart. Check the server's disk";
          retryAt = stored ? null : now() + RETRY;
          then.run();
        });
  }

  boolean wantsRetry() {
    Long due = retryAt;
    return due != null && now() - due >= 0;
  }

  Optional<String> problem() {
    return Optional.of(problem).filter(text -> !text.isEmpty());
  }

  void close() {
    file.close();
  }

  private long now() {
    return instrument.environment().ticker().nanos();
  }
}
