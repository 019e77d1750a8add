package io.instrua.instrument.netbox;

import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.link.LinkException;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import io.instrua.runtime.Common;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.List;

/** What the unit says of itself. */
final class Identity {
  /** How the unit last started. */
  enum Start {
    POWER_OR_SWITCH,
    COMMAND_OR_FAULT
  }

  static final Point<String> MAC_ADDRESS =
      Point.of("MacAddress", STRING, "Twelve hexadecimal digits. From hello.");
  static final Point<Start> STARTED_BY =
      Point.of(
          "StartedBy",
          ValueType.enumeration("NetboxStartCause", Start.class),
          "What made the unit start. From hello.");
  static final Point<Long> UPTIME =
      Point.of("Uptime", UINT32, "The CPU time since the unit started. From mix.")
          .measuredIn(Unit.SECOND, 0, Integer.MAX_VALUE);
  static final Model MODEL = Model.builder().add(MAC_ADDRESS, STARTED_BY, UPTIME).build();

  private final DriverContext context;
  private final Conversation unit;

  Identity(DriverContext context, Conversation unit) {
    this.context = context;
    this.unit = unit;
  }

  List<Point<?>> points() {
    List<Point<?>> points =
        new ArrayList<>(List.of(Common.MODEL, Common.SOFTWARE_REVISION, MAC_ADDRESS, STARTED_BY));
    if (!unit.isSerial()) {
      points.add(SettingsTable.MACHINE_NAME.point());
    }
    return points;
  }

  Hello read() throws LinkException {
    Hello hello = unit.require("hello", words -> Hello.read(words, unit.isSerial()));
    if (!hello.model().equals("GK0580A")) {
      throw new LinkException(
          LinkException.Kind.GARBLED,
          "The unit is a " + hello.model() + ", not a GK0580A. Check the line.");
    }
    if (!hello.macAddress().equals(context.sample(MAC_ADDRESS).value())
        || !hello.version().equals(context.sample(Common.SOFTWARE_REVISION).value())) {
      unit.forgetCommands();
    }
    context.publish(Common.MODEL, hello.model());
    context.publish(Common.SOFTWARE_REVISION, hello.version());
    context.publish(MAC_ADDRESS, hello.macAddress());
    context.publish(STARTED_BY, hello.byPower() ? Start.POWER_OR_SWITCH : Start.COMMAND_OR_FAULT);
    String name = hello.name();
    if (name != null) {
      context.publish(SettingsTable.MACHINE_NAME.point(), Codec.unquoted(name));
    }
    return hello;
  }
}
