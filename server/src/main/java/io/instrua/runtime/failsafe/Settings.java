package io.instrua.runtime.failsafe;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.config.Value;
import io.instrua.model.Command;
import io.instrua.model.Member;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Values;
import io.instrua.runtime.Actuators;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Operation;
import io.instrua.runtime.PlanReader;
import io.instrua.runtime.PointShapes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One instrument's {@code failsafe} section.
 *
 * @param grace never shorter than the timeout, or a slow heartbeat would trip it after a start
 * @param safe the calls and then the writes, each in the file's order
 */
record Settings(
    Duration timeout,
    Duration grace,
    Arming arming,
    List<Operation> safe,
    Optional<Duration> watchdog,
    Actuators actuators) {

  /** What first arms the failsafe. */
  enum Arming {
    HEARTBEAT,
    START
  }

  private static final Shape<Duration> TIME =
      Shapes.duration(Duration.ofMillis(100), Duration.ofDays(1));
  private static final Key<Duration> TIMEOUT =
      Key.required("timeout", TIME, "How long Heartbeat may keep its value, such as 5s.");
  private static final Key<Duration> GRACE =
      Key.withDefault(
          "grace",
          TIME,
          Duration.ofSeconds(60),
          "How long the heartbeat may take to come after the server starts.");
  private static final Key<Arming> ARM =
      Key.withDefault(
          "arm",
          Shapes.choice(Arming.class),
          Arming.HEARTBEAT,
          "What arms the failsafe: the first heartbeat, or the server's start.");
  private static final Key<Map<String, Value>> WRITE =
      Key.withDefault(
          "write",
          Shapes.mapOf(Shapes.unread()),
          Map.of(),
          "Safe values by the path of their output.");
  private static final Key<List<Value>> CALL =
      Key.withDefault(
          "call", Shapes.listOf(Shapes.unread()), List.of(), "Methods to call, such as Stop.");
  private static final Key<Optional<Duration>> WATCHDOG =
      Key.optional(
          "watchdog",
          TIME,
          "Arms a NetBOX's own watchdog with this time, in case the server dies.");

  static final Key<Optional<Section>> KEY =
      Key.optional(
          "failsafe",
          Shapes.section(List.of(TIMEOUT, GRACE, ARM, WRITE, CALL, WATCHDOG)),
          "What to do when the Heartbeat tag stops changing.");

  static Optional<Settings> read(Section instrument, Blueprint blueprint, Model model) {
    if (instrument.has(KEY) && blueprint.actuators().safeTargets().isEmpty()) {
      throw instrument.error(KEY, "this type of instrument has no outputs. Remove the failsafe.");
    }
    if (instrument.has(KEY) && PlanReader.isReadOnly(instrument)) {
      throw instrument.error(
          KEY, "a failsafe cannot act on a read-only instrument. Remove one of the two keys.");
    }
    return instrument.get(KEY).map(section -> of(section, instrument, blueprint, model));
  }

  /** The outputs that are held while the failsafe is tripped. */
  Set<String> heldOutputs() {
    return safe.stream()
        .flatMap(operation -> actuators.movedBy(operation).stream())
        .collect(Collectors.toUnmodifiableSet());
  }

  private static Settings of(
      Section section, Section instrument, Blueprint blueprint, Model model) {
    Actuators actuators = blueprint.actuators();
    Duration timeout = section.get(TIMEOUT);
    List<Operation> safe = new ArrayList<>();
    section.get(CALL).stream().map(name -> call(name, actuators)).distinct().forEach(safe::add);
    safe.addAll(writes(section, actuators, model));
    if (safe.isEmpty()) {
      throw section
          .place()
          .error("this failsafe would do nothing. Give it 'write' with outputs, or 'call'.");
    }
    Optional<Duration> watchdog = section.get(WATCHDOG);
    Duration poll = PlanReader.poll(instrument, blueprint);
    Duration reply = PlanReader.timeout(instrument, blueprint);
    Optional<String> objection =
        watchdog.flatMap(time -> actuators.objectionToWatchdog(time, safe, poll, reply));
    if (objection.isPresent()) {
      throw section.error(WATCHDOG, objection.get());
    }
    Duration grace = Collections.max(List.of(section.get(GRACE), timeout));
    return new Settings(timeout, grace, section.get(ARM), List.copyOf(safe), watchdog, actuators);
  }

  private static Operation call(Value name, Actuators actuators) {
    for (Member target : actuators.safeTargets()) {
      if (target instanceof Command command && command.path().equals(name.text())) {
        return new Operation.Call(command, Values.NONE);
      }
    }
    throw name.error(
        "a failsafe cannot call "
            + Spelling.quote(name.text())
            + ". "
            + remedy(name.text(), Command.class, actuators));
  }

  private static List<Operation> writes(Section section, Actuators actuators, Model model) {
    List<Operation> writes = new ArrayList<>();
    for (Value value : section.get(WRITE).values()) {
      Point<?> point = PointShapes.point(model, value.name(), value);
      if (!actuators.safeTargets().contains(point)) {
        throw value.error(
            point.path()
                + (point.writeRole() == null ? " cannot be written. " : " is not an output. ")
                + remedy(point.path(), Point.class, actuators));
      }
      var write = new Operation.Write(point, PointShapes.valueOf(point, value));
      for (Operation other : writes) {
        if (!Collections.disjoint(actuators.movedBy(write), actuators.movedBy(other))) {
          throw value.error(
              point.path() + " and " + other.target().path() + " set the same output. Remove one.");
        }
      }
      writes.add(write);
    }
    return writes;
  }

  private static String remedy(String given, Class<?> sort, Actuators actuators) {
    List<Member> targets = actuators.safeTargets();
    List<String> paths = targets.stream().filter(sort::isInstance).map(Member::path).toList();
    if (!paths.isEmpty()) {
      return Spelling.remedy(given, paths);
    }
    String other = sort.equals(Command.class) ? "write" : "call";
    return "Use '" + other + "' here, such as with " + targets.get(0).path() + ".";
  }
}
