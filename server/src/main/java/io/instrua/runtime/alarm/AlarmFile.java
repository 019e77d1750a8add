package io.instrua.runtime.alarm;

import io.instrua.model.Event;
import io.instrua.model.Field;
import io.instrua.model.Names;
import io.instrua.model.Values;
import io.instrua.runtime.Disk;
import io.instrua.runtime.StateFile;
import io.instrua.runtime.Timers;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the last event of each alarm that is not at rest, without ever waiting for the disk. */
final class AlarmFile {
  private static final Logger LOG = LoggerFactory.getLogger(AlarmFile.class);

  /** Between writes, so that a chattering contact does not wear the disk out. */
  private static final Duration PAUSE = Duration.ofMillis(200);

  private static final Duration RETRY = Duration.ofSeconds(5);

  private final Disk disk;
  private final Timers timers;
  private final StateFile file;
  private final String instrument;
  private final Supplier<Collection<AlarmState>> states;

  /** From the start of a write to the end of the pause after it. */
  private boolean busy;

  private boolean dirty;
  private boolean closed;

  AlarmFile(
      Disk disk,
      Timers timers,
      Path folder,
      String instrument,
      Supplier<Collection<AlarmState>> states) {
    this.disk = disk;
    this.timers = timers;
    this.file = new StateFile(disk, timers, folder.resolve("alarms.txt"), "instrua alarms 1");
    this.instrument = instrument;
    this.states = states;
  }

  /** By name. A file that cannot be understood is set aside, and the alarms start afresh. */
  Map<String, AlarmState> read() {
    try {
      var saved = new Properties();
      saved.load(new StringReader(String.join("\n", file.load())));
      Map<String, AlarmState> byName = new HashMap<>();
      for (String key : saved.stringPropertyNames()) {
        if (key.endsWith(".EventId")) {
          byName.put(Names.parentOf(key), stateOf(saved, Names.parentOf(key) + "."));
        }
      }
      return byName;
    } catch (IOException | IllegalArgumentException | DateTimeException e) {
      LOG.error("Alarms start afresh: cannot use {}: {}", file.path(), e.getMessage());
      setAside();
      return Map.of();
    }
  }

  synchronized void changed() {
    dirty = true;
    if (!busy && !closed) {
      busy = true;
      dirty = false;
      file.save(lines(), this::saved);
    }
  }

  /** Waits a little for the last state to reach the disk. */
  void close() {
    synchronized (this) {
      if (dirty && !closed) {
        file.save(lines(), stored -> {});
      }
      closed = true;
    }
    file.close();
  }

  private synchronized void saved(boolean stored) {
    dirty |= !stored;
    timers.after(stored ? PAUSE : RETRY, this::resume);
  }

  private synchronized void resume() {
    busy = false;
    if (dirty) {
      changed();
    }
  }

  private List<String> lines() {
    var saved = new Properties();
    for (AlarmState state : states.get()) {
      Map<String, Object> values = new HashMap<>(AlarmEvents.eventOf(state).details().byName());
      values.put("EventId", state.id());
      values.put("Time", state.time());
      values.put("Severity", state.severity());
      values.put("Message", state.message());
      values.forEach(
          (key, value) -> saved.setProperty(state.subject().name() + "." + key, value.toString()));
    }
    var text = new StringWriter();
    try {
      saved.store(text, null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().lines().filter(line -> !line.startsWith("#")).sorted().toList();
  }

  private AlarmState stateOf(Properties saved, String prefix) throws IOException {
    Map<String, Object> details = new HashMap<>();
    for (Field<?> field : AlarmEvents.TYPE.fields()) {
      String text = required(saved, prefix + field.name());
      details.put(
          field.name(),
          switch (field.type().kind()) {
            case BOOLEAN -> Boolean.valueOf(text);
            case DOUBLE -> Double.valueOf(text);
            case DATE_TIME -> Instant.parse(text);
            default -> text;
          });
    }
    var event =
        new Event(
            UUID.fromString(required(saved, prefix + "EventId")),
            Instant.parse(required(saved, prefix + "Time")),
            instrument,
            AlarmEvents.TYPE,
            Integer.parseInt(required(saved, prefix + "Severity")),
            required(saved, prefix + "Message"),
            new Values(details));
    return AlarmEvents.stateOf(event).orElseThrow(() -> new IOException("a state is unknown"));
  }

  private static String required(Properties saved, String key) throws IOException {
    String value = saved.getProperty(key);
    if (value == null) {
      throw new IOException(key + " is missing");
    }
    return value;
  }

  private void setAside() {
    Path aside = file.path().resolveSibling("alarms.damaged");
    try {
      disk.write(aside, disk.read(file.path()).orElse(new byte[0]));
    } catch (IOException e) {
      LOG.error("Cannot keep a copy as {}: {}", aside, e.toString());
    }
  }
}
