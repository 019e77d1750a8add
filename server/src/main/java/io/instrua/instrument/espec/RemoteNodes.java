package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.STARTS;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.DOUBLE;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import java.util.List;

/**
 * The nodes of a remote program: one step that the host gives, and that the chamber does not store.
 */
public final class RemoteNodes {
  private static final String OF_LAST = " of the running or last remote program, from RUN PRGM?.";

  static final Field<Double> FROM_TEMPERATURE =
      celsius("StartTemperature", "The setpoint at the start, in °C.");
  static final Field<Double> TO_TEMPERATURE =
      celsius("EndTemperature", "The setpoint at the end, in °C.");
  static final Field<Boolean> WITH_HUMIDITY =
      Field.of("ControlHumidity", BOOLEAN, "If false, the two humidities are not used.");
  static final Field<Double> FROM_HUMIDITY =
      Field.of("StartHumidity", DOUBLE, "The setpoint at the start, in %.")
          .measuredIn(Unit.PERCENT, 0, 100);
  static final Field<Double> TO_HUMIDITY =
      Field.of("EndHumidity", DOUBLE, "The setpoint at the end, in %.")
          .measuredIn(Unit.PERCENT, 0, 100);
  static final Field<Long> DURATION =
      Field.of("Minutes", UINT32, "How long the ramp takes.")
          .within(1, ProgramNodes.LONGEST_MINUTES);
  static final Field<Cooling> WITH_COOLING =
      Field.of("Refrigeration", Cooling.TYPE, "Automatic, Off or On.");
  static final Field<Integer> WITH_SIGNALS =
      Field.of(
              "TimeSignals",
              UINT16,
              "The signals that are on, added up: 1 for No. 1, 2 for No. 2, 4 for No. 3.")
          .within(0, (1 << TimeSignals.MOST) - 1);

  static final Command RUN_PRGM =
      Command.of(
              "RunPrgm",
              OPERATOR,
              STARTS,
              "Runs one ramp with RUN PRGM, with automatic refrigeration and time signals off. The chamber then holds the end setpoints until it is stopped."
                  + Operating.WARNING)
          .taking(
              FROM_TEMPERATURE,
              TO_TEMPERATURE,
              WITH_HUMIDITY,
              FROM_HUMIDITY,
              TO_HUMIDITY,
              DURATION);
  static final Command RUN_PRGM_WITH_OUTPUTS =
      Command.of(
              "RunPrgmWithOutputs",
              OPERATOR,
              STARTS,
              "Like RunPrgm, and also gives RUN PRGM the refrigeration and the time signals."
                  + Operating.WARNING)
          .taking(
              FROM_TEMPERATURE,
              TO_TEMPERATURE,
              WITH_HUMIDITY,
              FROM_HUMIDITY,
              TO_HUMIDITY,
              DURATION,
              WITH_COOLING,
              WITH_SIGNALS);

  public static final Point<Boolean> RUNNING =
      Point.of(
              "RemoteProgram.Running",
              BOOLEAN,
              "Whether a remote program is running, paused or holding its end setpoints, by MON?.")
          .recorded();
  public static final Point<Long> MINUTES_LEFT =
      minutes("MinutesLeft", "The time left, from RUN PRGM MON?.");
  public static final Point<Double> START_TEMPERATURE =
      Quantity.celsius("RemoteProgram.StartTemperature", "The first setpoint" + OF_LAST);
  public static final Point<Double> END_TEMPERATURE =
      Quantity.celsius("RemoteProgram.EndTemperature", "The last setpoint" + OF_LAST);
  public static final Point<Boolean> CONTROL_HUMIDITY =
      Point.of("RemoteProgram.ControlHumidity", BOOLEAN, "The humidity control" + OF_LAST);
  public static final Point<Double> START_HUMIDITY =
      percent("StartHumidity", "The first setpoint" + OF_LAST);
  public static final Point<Double> END_HUMIDITY =
      percent("EndHumidity", "The last setpoint" + OF_LAST);
  public static final Point<Long> MINUTES = minutes("Minutes", "The duration" + OF_LAST);
  static final Point<Cooling> COOLING =
      Point.of("RemoteProgram.Refrigeration", Cooling.TYPE, "The refrigeration" + OF_LAST);
  static final Point<Integer> SIGNALS =
      Point.of("RemoteProgram.TimeSignals", UINT16, "The time signals (bit 0 is No. 1)" + OF_LAST);

  /** What {@code RUN PRGM?} keeps fresh. */
  static final List<Point<?>> DATA =
      List.of(
          START_TEMPERATURE,
          END_TEMPERATURE,
          CONTROL_HUMIDITY,
          START_HUMIDITY,
          END_HUMIDITY,
          MINUTES,
          COOLING,
          SIGNALS);

  private RemoteNodes() {}

  static void declare(Model.Builder model) {
    model
        .add(RUN_PRGM, RUN_PRGM_WITH_OUTPUTS)
        .group("RemoteProgram", "The one-step program that RunPrgm starts.")
        .add(RUNNING, MINUTES_LEFT)
        .add(DATA);
  }

  private static Field<Double> celsius(String name, String description) {
    return Field.of(name, DOUBLE, description)
        .measuredIn(Unit.CELSIUS, Quantity.CELSIUS.low(), Quantity.CELSIUS.high());
  }

  private static Point<Double> percent(String name, String description) {
    return Point.of("RemoteProgram." + name, DOUBLE, description).measuredIn(Unit.PERCENT, 0, 100);
  }

  private static Point<Long> minutes(String name, String description) {
    return Point.of("RemoteProgram." + name, UINT32, description)
        .measuredIn(Unit.MINUTE, 0, ProgramNodes.LONGEST_MINUTES);
  }
}
