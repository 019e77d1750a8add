package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.DOUBLE;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.Unit;
import java.util.ArrayList;
import java.util.List;

/**
 * The nodes of temperature or of humidity, which are alike.
 *
 * @param word {@code TEMP} or {@code HUMI}
 */
record Quantity(
    String name,
    String word,
    int decimals,
    Unit unit,
    Point<Double> actual,
    Point<Double> activeSetpoint,
    Point<Double> activeHigh,
    Point<Double> activeLow,
    Point<Double> setpoint,
    Point<Double> high,
    Point<Double> low,
    Point<Double> heater,
    Field<Double> setpointArgument,
    Field<Double> highArgument,
    Field<Double> lowArgument) {

  /** Wide enough for every model. Each chamber's own bounds are checked on writing. */
  static final Range CELSIUS = new Range(-100, 250);

  static final Quantity TEMPERATURE = of("Temperature", "TEMP", 1, Unit.CELSIUS, CELSIUS);
  static final Quantity HUMIDITY = of("Humidity", "HUMI", 0, Unit.PERCENT, new Range(0, 100));

  static final Point<Boolean> HUMIDITY_ENABLED =
      Point.of(
              "Humidity.Enabled",
              BOOLEAN,
              "Whether constant operation No. 1 controls humidity. False sends HUMI,SOFF, and true sends the setpoint again.")
          .writableBy(OPERATOR)
          .recorded();
  static final Point<Boolean> HUMIDITY_ACTIVE_ENABLED =
      Point.of(
              "Humidity.ActiveEnabled",
              BOOLEAN,
              "Whether HUMI? reports a setpoint in force, and not OFF.")
          .recorded();

  static Point<Double> celsius(String path, String description) {
    return Point.of(path, DOUBLE, description)
        .measuredIn(Unit.CELSIUS, CELSIUS.low(), CELSIUS.high());
  }

  private static Quantity of(String name, String word, int decimals, Unit unit, Range range) {
    record Maker(String name, Unit unit, Range range) {
      Point<Double> point(String last, String description) {
        return Point.of(name + "." + last, DOUBLE, description)
            .measuredIn(unit, range.low(), range.high())
            .recorded();
      }

      Field<Double> field(String last, String what) {
        return Field.of(last, DOUBLE, what + ", in " + unit.symbol() + ".")
            .measuredIn(unit, range.low(), range.high());
      }
    }
    var make = new Maker(name, unit, range);
    String inForce = " in force now, from " + word + "?.";
    String constant = " of constant operation No. 1, set with " + word;
    return new Quantity(
        name,
        word,
        decimals,
        unit,
        make.point("Actual", "The measured value, from MON?."),
        make.point("ActiveSetpoint", "The setpoint" + inForce),
        make.point("ActiveHighLimit", "The high alarm limit" + inForce),
        make.point("ActiveLowLimit", "The low alarm limit" + inForce),
        make.point("Setpoint", "The setpoint" + constant + ",S.").writableBy(OPERATOR),
        make.point("HighLimit", "The high alarm limit" + constant + ",H.").writableBy(OPERATOR),
        make.point("LowLimit", "The low alarm limit" + constant + ",L.").writableBy(OPERATOR),
        Point.of(name + ".HeaterOutput", DOUBLE, "The output of its heater, from %?.")
            .measuredIn(Unit.PERCENT, 0, 100)
            .recorded(),
        make.field("Setpoint", "The setpoint"),
        make.field("HighLimit", "The high alarm limit"),
        make.field("LowLimit", "The low alarm limit"));
  }

  boolean isHumidity() {
    return word.equals("HUMI");
  }

  Command setWithLimits() {
    return Command.of(
            name + ".SetWithLimits",
            OPERATOR,
            CHANGES,
            "Sets the setpoint and both alarm limits of constant operation No. 1 at once, with "
                + word
                + ",S H L.")
        .taking(setpointArgument, highArgument, lowArgument);
  }

  /** The setting of constant operation No. 1, without its limits. */
  List<Point<?>> constantPoints() {
    return isHumidity() ? List.of(setpoint, HUMIDITY_ENABLED) : List.of(setpoint);
  }

  /** All that {@code TEMP?} or {@code HUMI?} can keep fresh. */
  List<Point<?>> settingPoints() {
    List<Point<?>> points = new ArrayList<>(List.of(activeSetpoint, activeHigh, activeLow));
    if (isHumidity()) {
      points.add(HUMIDITY_ACTIVE_ENABLED);
    }
    points.addAll(constantPoints());
    points.addAll(List.of(high, low));
    return points;
  }

  void declare(Model.Builder model) {
    model
        .group(name, name + " in the chamber: measurement, setpoints and alarm limits.")
        .add(actual)
        .add(settingPoints())
        .add(heater, setWithLimits());
  }
}
