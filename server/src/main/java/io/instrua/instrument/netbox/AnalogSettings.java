package io.instrua.instrument.netbox;

import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.DOUBLE;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Spelling;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.Unit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The ranges and linear scales that the configuration gives, by channel name such as AI1. */
record AnalogSettings(Map<String, InputRange> ranges, Map<String, Scale> scales) {
  /** The two ends of a scale, in either order. */
  record Span(double first, double second) {
    double mapTo(Span other, double value) {
      return other.first + (value - first) * (other.second - other.first) / (second - first);
    }
  }

  /** A straight line from volts or raw counts to the user's unit. */
  record Scale(Point<Double> point, boolean fromVolts, Span signal, Span scaled) {
    double toScaled(double value) {
      return signal.mapTo(scaled, value);
    }

    int toRaw(double value) {
      return (int) Math.round(scaled.mapTo(signal, value));
    }
  }

  private static final Shape<Span> SPAN =
      Shapes.listOf(Shapes.number())
          .then(
              (ends, place) -> {
                if (ends.size() != 2 || ends.get(0) - ends.get(1) == 0) {
                  throw place.error(
                      place.name() + " must be two different numbers, such as [0, 10].");
                }
                return new Span(ends.get(0), ends.get(1));
              });
  private static final Key<Optional<InputRange>> RANGE =
      Key.optional(
          "range",
          Shapes.choice(List.of(InputRange.values()), InputRange::word),
          "The input's range as set on the unit, which only RS-232C can read.");
  private static final Key<Optional<Span>> SCALED =
      Key.optional("scaled", SPAN, "The two ends of the scale, in your unit.");
  private static final Key<Optional<Span>> VOLTS =
      Key.optional("volts", SPAN, "The voltages at those ends.");
  private static final Key<Optional<Span>> RAW =
      Key.optional(
          "raw",
          SPAN,
          "The converter counts at those ends. By default, the converter's whole span.");
  private static final Key<Optional<String>> UNIT =
      Key.optional("unit", Shapes.text(), "The symbol of your unit, such as bar.");

  static final Key<Map<String, Section>> KEY =
      Key.withDefault(
          "analog",
          Shapes.mapOf(Shapes.section(List.of(RANGE, SCALED, VOLTS, RAW, UNIT))),
          Map.of(),
          "Ranges and linear scales of AI1 to AI8, AO1 and AO2.");

  static AnalogSettings read(Section instrument, boolean unitReportsRanges) {
    List<String> names =
        Stream.concat(
                IoPoints.ANALOG_INPUTS.stream().map(IoPoints.AnalogInput::name),
                IoPoints.ANALOG_OUTPUTS.stream().map(IoPoints.AnalogOutput::name))
            .toList();
    Map<String, InputRange> ranges = new HashMap<>();
    Map<String, Scale> scales = new LinkedHashMap<>();
    instrument
        .get(KEY)
        .forEach(
            (name, channel) -> {
              if (!names.contains(name)) {
                throw channel
                    .place()
                    .error(
                        "there is no analogue channel "
                            + Spelling.quote(name)
                            + ". "
                            + Spelling.remedy(name, names));
              }
              boolean isOutput = name.startsWith("AO");
              check(channel, isOutput, unitReportsRanges);
              channel.get(RANGE).ifPresent(range -> ranges.put(name, range));
              channel
                  .get(SCALED)
                  .ifPresent(ends -> scales.put(name, scale(name, channel, ends, isOutput)));
            });
    return new AnalogSettings(ranges, scales);
  }

  List<Point<Double>> points() {
    return scales.values().stream().map(Scale::point).toList();
  }

  private static void check(Section channel, boolean isOutput, boolean unitReportsRanges) {
    for (Key<?> key : List.of(RANGE, VOLTS)) {
      if (isOutput && channel.has(key)) {
        throw channel.error(key, "an output's voltage is not documented. Use raw and scaled.");
      }
    }
    for (Key<?> key : List.of(VOLTS, RAW, UNIT)) {
      if (channel.has(key) && !channel.has(SCALED)) {
        throw channel.error(key, key.name() + " is part of a scale. Add scaled, such as [0, 10].");
      }
    }
    if (channel.has(VOLTS) && channel.has(RAW)) {
      throw channel.error(RAW, "a scale starts from volts or from raw counts. Remove one of them.");
    }
    if (channel.has(VOLTS) && !channel.has(RANGE) && !unitReportsRanges) {
      throw channel.error(
          VOLTS, "the LAN cannot read the input's range. Add it, such as range: 6V.");
    }
  }

  private static Scale scale(String name, Section channel, Span scaled, boolean isOutput) {
    var converter = new Range(0, isOutput ? 255 : 65_535);
    Span raw = channel.get(RAW).orElse(new Span(0, converter.high()));
    if (!converter.contains(raw.first) || !converter.contains(raw.second)) {
      throw channel.error(RAW, "raw counts of " + name + " must be " + converter + ".");
    }
    Point<Double> point =
        Point.of(
                name + ".Scaled",
                DOUBLE,
                "On the configured linear scale. From mix" + (isOutput ? ", set with aout." : "."))
            .measuredIn(
                channel.get(UNIT).map(AnalogSettings::unit).orElse(Unit.ONE),
                Math.min(scaled.first, scaled.second),
                Math.max(scaled.first, scaled.second))
            .recorded();
    return new Scale(
        isOutput ? point.writableBy(OPERATOR) : point,
        channel.has(VOLTS),
        channel.get(VOLTS).orElse(raw),
        scaled);
  }

  private static Unit unit(String symbol) {
    return Stream.of(Unit.CELSIUS, Unit.PERCENT, Unit.VOLT, Unit.HERTZ)
        .filter(known -> known.symbol().equals(symbol))
        .findFirst()
        .orElse(Unit.named(symbol));
  }
}
