package io.instrua.runtime.commands;

import io.instrua.runtime.Disk;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.StateFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The entries of all of one instrument's commands. They share a file so that requests reach the
 * instrument in the order in which they came: a stop never passes the start that it is meant for.
 */
final class Ledger {
  private static final Logger LOG = LoggerFactory.getLogger(Ledger.class);

  private final StateFile file;
  private final Map<String, String> encoded = new TreeMap<>();

  Ledger(Instrument instrument, Disk disk, List<String> commands) {
    Path path = instrument.stateDirectory().resolve("commands.txt");
    file = new StateFile(disk, instrument.environment().timers(), path, "instrua commands 1");
    try {
      for (String line : file.load()) {
        int space = line.indexOf(' ');
        encoded.put(
            line.substring(0, Math.max(0, space)),
            Entry.decode(line.substring(space + 1)).encode());
      }
    } catch (IOException | IllegalArgumentException e) {
      LOG.error(
          "{}: cannot use {}: {}. A RequestId may now be a repeat, so at first only NextId runs a command.",
          instrument.name(),
          path,
          e.getMessage());
      commands.forEach(command -> encoded.put(command, Entry.LOST.encode()));
    }
  }

  synchronized Entry entryOf(String command) {
    return Optional.ofNullable(encoded.get(command)).map(Entry::decode).orElse(Entry.FRESH);
  }

  synchronized void save(String command, Entry entry, StateFile.Saver saver) {
    encoded.put(command, entry.encode());
    file.save(
        encoded.entrySet().stream().map(e -> e.getKey() + " " + e.getValue()).toList(), saver);
  }

  void close() {
    file.close();
  }
}
