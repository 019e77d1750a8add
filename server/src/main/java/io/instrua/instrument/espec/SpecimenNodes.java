package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.READS;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.DOUBLE;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import java.util.List;
import java.util.stream.Stream;

/** The nodes of the specimen temperature option (PTC). */
final class SpecimenNodes {
  private static final String IN_FORCE = " now, from SET PTC?.";
  private static final String CONSTANT =
      " in constant operation No. 1, from CONSTANT SET?,PTC and set with TEMP PTC.";
  private static final String PARAMETER = " of specimen control, from PTC? and set with PTC.";

  static final Point<Double> TEMPERATURE =
      Quantity.celsius("Specimen.Temperature", "The specimen's temperature, from MON PTC?.")
          .recorded();
  static final Point<Boolean> ACTIVE_ENABLED =
      Point.of(
              "Specimen.ActiveEnabled",
              BOOLEAN,
              "Whether the chamber controls by the specimen" + IN_FORCE)
          .recorded();
  static final Point<Double> ACTIVE_UPPER =
      deviation("ActiveUpperDeviation", "The upper deviation" + IN_FORCE, 0, 50);
  static final Point<Double> ACTIVE_LOWER =
      deviation("ActiveLowerDeviation", "The lower deviation" + IN_FORCE, -50, 0);
  static final Point<Boolean> ENABLED =
      Point.of(
              "Specimen.Enabled",
              BOOLEAN,
              "Whether the chamber controls by the specimen" + CONSTANT)
          .writableBy(OPERATOR)
          .recorded();
  static final Point<Double> UPPER =
      deviation("UpperDeviation", "The upper deviation" + CONSTANT, 0, 50).writableBy(OPERATOR);
  static final Point<Double> LOWER =
      deviation("LowerDeviation", "The lower deviation" + CONSTANT, -50, 0).writableBy(OPERATOR);

  /** In the order of {@code PTC?}. */
  static final List<Point<Double>> PARAMETERS =
      Stream.of(
              Quantity.celsius("Specimen.HighLimit", "The upper limit" + PARAMETER),
              Quantity.celsius("Specimen.LowLimit", "The lower limit" + PARAMETER),
              tuning("Proportional", "The P parameter", 100),
              tuning("Filter", "The filter value", 1000),
              tuning("Integral", "The I parameter", 1000))
          .map(point -> point.writableBy(ENGINEER))
          .toList();

  static final Field<Boolean> STEP_ENABLED =
      Field.of("Enabled", BOOLEAN, "Whether the step controls by the specimen.");
  static final Field<Double> STEP_UPPER =
      Field.of("UpperDeviation", DOUBLE, "In °C; 0 for a step without control.");
  static final Field<Double> STEP_LOWER =
      Field.of("LowerDeviation", DOUBLE, "In °C; 0 for a step without control.");
  static final Command READ_PROGRAM_STEP =
      Command.of(
              "Specimen.ReadProgramStep",
              OPERATOR,
              READS,
              "Reads the specimen settings of a stored program's step, with PRGM DATA PTC?.")
          .taking(ProgramNodes.START_NUMBER, ProgramNodes.START_STEP)
          .returning(STEP_ENABLED, STEP_UPPER, STEP_LOWER);

  private SpecimenNodes() {}

  static void declare(Model.Builder model) {
    model
        .group("Specimen", "The specimen temperature option (PTC) of new SH and SU chambers.")
        .add(TEMPERATURE, ACTIVE_ENABLED, ACTIVE_UPPER, ACTIVE_LOWER, ENABLED, UPPER, LOWER)
        .add(PARAMETERS)
        .add(READ_PROGRAM_STEP);
  }

  private static Point<Double> deviation(String name, String description, int low, int high) {
    return Point.of("Specimen." + name, DOUBLE, description).measuredIn(Unit.CELSIUS, low, high);
  }

  private static Point<Double> tuning(String name, String what, int most) {
    return Point.of("Specimen." + name, DOUBLE, what + PARAMETER).measuredIn(Unit.ONE, 0, most);
  }
}
