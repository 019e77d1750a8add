package io.instrua.runtime.diagnostics;

import io.instrua.link.Line;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.runtime.Common;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Switches one line's trace. The instruments on the line share it, and their tags all show it. */
final class TraceSwitch {
  private static final Logger LOG = LoggerFactory.getLogger(TraceSwitch.class);

  private static final Point<Boolean> ON =
      Point.of(
              "Link.Trace",
              ValueType.BOOLEAN,
              "Whether all traffic on the instrument's line is written to a wire trace.")
          .writableBy(Role.ENGINEER)
          .local(false);
  private static final Point<String> FOLDER =
      Point.of(
              "Link.TraceFolder",
              ValueType.STRING,
              "Where the line's traces go, within the data folder.")
          .local("");

  static final List<Point<?>> POINTS = List.of(ON, FOLDER);

  private final Line line;
  private final Environment environment;
  private final String folder;
  private final List<Instrument> members = new CopyOnWriteArrayList<>();
  private final Set<Instrument> configured = new HashSet<>();
  private @Nullable TraceWriter writer;

  TraceSwitch(Instrument first) {
    line = first.port().line();
    environment = first.environment();
    String name = first.plan().line().resource().replaceAll("[^A-Za-z0-9.]+", "-");
    folder = "traces/" + name.substring(0, Math.min(name.length(), 200));
  }

  /**
   * @param traced whether the instrument's configuration asks for a trace
   */
  synchronized void join(Instrument instrument, boolean traced) {
    members.add(instrument);
    instrument.set(FOLDER, folder);
    instrument.set(ON, writer != null);
    instrument.handleLocally(ON, (operation, caller) -> write(operation));
    if (writer != null) {
      writer.remark("joined by " + describe(instrument));
    }
    if (traced) {
      configured.add(instrument);
      try {
        switchOn();
      } catch (IOException e) {
        report(e);
      }
    }
  }

  /** Returns whether any instrument is left. */
  synchronized boolean leave(Instrument instrument) {
    members.remove(instrument);
    boolean lastToAsk = configured.remove(instrument) && configured.isEmpty();
    if (lastToAsk || members.isEmpty()) {
      switchOff();
    }
    return !members.isEmpty();
  }

  private synchronized Values write(Operation operation) throws Refusal {
    if (members.isEmpty()) {
      throw new Refusal(Status.BAD_INVALID_STATE, "The instrument has stopped");
    }
    try {
      if (ON.accept(((Operation.Write) operation).value())) {
        switchOn();
      } else {
        switchOff();
      }
      return Values.NONE;
    } catch (IOException e) {
      throw new Refusal(Status.BAD_RESOURCE_UNAVAILABLE, explain(e));
    }
  }

  private void switchOn() throws IOException {
    if (writer == null) {
      var files =
          new TraceFiles(environment.data().resolve(folder), this::heading, TraceFiles.MAX_BYTES);
      var started = new TraceWriter(files, environment.ticker(), this::failed);
      started.start(line, environment.threads());
      writer = started;
      members.forEach(member -> member.set(ON, true));
      LOG.info("Tracing {} to {}", line.name(), environment.data().resolve(folder));
    }
  }

  private void switchOff() {
    if (writer != null) {
      writer.stop();
      writer = null;
      members.forEach(member -> member.set(ON, false));
    }
  }

  private synchronized void failed(TraceWriter broken, IOException cause) {
    if (broken.equals(writer)) {
      switchOff();
      report(cause);
    }
  }

  private void report(IOException cause) {
    LOG.warn("{}: {}", line.name(), explain(cause));
    members.forEach(member -> member.set(Common.LAST_ERROR, explain(cause)));
  }

  private String explain(IOException cause) {
    return "The wire trace is off, because "
        + folder
        + " in the data folder cannot be written: "
        + cause.getMessage();
  }

  /** Not the settings: they can hold a secret. */
  private List<String> heading() {
    List<String> lines = new ArrayList<>();
    members.stream().findFirst().ifPresent(first -> lines.add("line: " + first.plan().line()));
    members.forEach(member -> lines.add("instrument: " + describe(member)));
    return lines;
  }

  private static String describe(Instrument instrument) {
    OptionalInt address = instrument.plan().blueprint().address();
    return instrument.name()
        + " "
        + instrument.plan().kind().name()
        + (address.isPresent() ? " at address " + address.getAsInt() : "");
  }
}
