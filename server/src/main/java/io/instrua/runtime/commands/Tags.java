package io.instrua.runtime.commands;

import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes of one method. They stand under {@code Commands} at the method's own whole path. */
final class Tags {
  static final String ROOT = "Commands";

  final Command command;
  final List<Point<?>> arguments;
  final List<Point<?>> outputs;
  final Point<Long> requestId;
  final Point<Long> ackId;
  final Point<Long> nextId;
  final Point<Boolean> busy;
  final Point<Long> result;
  final Point<String> message;

  private final String path;

  Tags(Command command) {
    this.command = command;
    path = ROOT + "." + command.path();
    arguments = command.inputs().stream().<Point<?>>map(this::argument).toList();
    outputs = command.outputs().stream().<Point<?>>map(this::output).toList();
    requestId =
        tag("RequestId", UINT32, 0L, "A new number runs the command once. 0 forgets the numbers.")
            .writableBy(Role.OPERATOR);
    ackId = tag("AckId", UINT32, 0L, "The RequestId that Result and Message belong to.");
    nextId = tag("NextId", UINT32, 1L, "A number that RequestId takes as new.");
    busy = tag("Busy", BOOLEAN, false, "Whether a request still waits for its result.");
    result = tag("Result", UINT32, 0L, "The OPC UA status code of the last request; 0 is Good.");
    message = tag("Message", STRING, "", "Why the last request failed; empty if it did not.");
  }

  void declare(Model.Builder model) {
    declareParent(model, Names.parentOf(command.path()));
    model
        .group(path, command.description())
        .add(arguments)
        .add(requestId, ackId, nextId, busy, result, message);
    if (!outputs.isEmpty()) {
      model
          .group(path + ".Outputs", "What the last request returned, if it was Good.")
          .add(outputs);
    }
  }

  private static void declareParent(Model.Builder model, String parent) {
    if (!parent.isEmpty()) {
      declareParent(model, Names.parentOf(parent));
      model.group(ROOT + "." + parent, "The operator methods of " + parent + ", as tags.");
    }
  }

  private <T> Point<T> tag(String name, ValueType<T> type, @Nullable T initial, String meaning) {
    return Point.of(path + "." + name, type, meaning).local(initial);
  }

  private <T> Point<T> argument(Field<T> field) {
    Point<T> point =
        tag(field.name(), field.type(), blank(field), field.description())
            .writableBy(Role.OPERATOR);
    Range range = field.range();
    if (range == null) {
      return point;
    }
    Unit unit = field.unit();
    return unit == null
        ? point.within(range.low(), range.high())
        : point.measuredIn(unit, range.low(), range.high());
  }

  private <T> Point<T> output(Field<T> field) {
    return tag("Outputs." + field.name(), field.type(), null, field.description());
  }

  /** Never run with. It is there because many HMIs will not write a tag whose quality is Bad. */
  private static <T> T blank(Field<T> field) {
    Range range = field.range();
    Object blank =
        switch (field.type().kind()) {
          case BOOLEAN -> false;
          case STRING, LOCALIZED_TEXT -> "";
          case DATE_TIME -> Instant.EPOCH;
          case BYTE, UINT16, UINT32, INT32, DOUBLE, ENUMERATION ->
              range == null || range.contains(0) ? 0L : (long) Math.ceil(range.low());
        };
    try {
      return field.type().accept(field.name(), blank);
    } catch (Refusal refusal) {
      throw new IllegalArgumentException(refusal);
    }
  }
}
