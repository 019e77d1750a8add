package io.instrua.instrument.espec.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/** The commands for one stored program, in the spelling of the chamber's series. */
record ProgramCommands(Capacity chamber, int number) {
  static final String LIST = "PRGM USE?,RAM";

  String use() {
    return LIST + ":" + number;
  }

  String outline() {
    return "PRGM DATA?," + area();
  }

  String step(int step) {
    return outline() + ",STEP" + step;
  }

  String detail() {
    return outline() + ",DETAIL";
  }

  String erase() {
    return "PRGM ERASE," + area();
  }

  String editStart() {
    return write("EDIT START");
  }

  String editEnd() {
    return write("EDIT END");
  }

  String editCancel() {
    return write("EDIT CANCEL");
  }

  /** All that stands between the start of an edit and its end, in the order of table 3.9. */
  List<String> content(Program program) {
    List<String> data = new ArrayList<>();
    for (int step = 1; step <= program.steps().size(); step++) {
      data.add(stepData(program, step));
    }
    if (!program.loops().isEmpty()) {
      data.add(
          chamber.isOldSeries()
              ? "COUNT," + counter(program.counterA())
              : "COUNT,A" + counter(program.counterA()) + ",B" + counter(program.counterB()));
    }
    if (!program.name().isEmpty()) {
      data.add("NAME," + program.name());
    }
    Conditions temperature = program.temperature();
    Conditions humidity = program.humidity();
    temperature.high().ifPresent(limit -> data.add("HTEMP," + Notation.fixed(limit)));
    temperature.low().ifPresent(limit -> data.add("LTEMP," + Notation.fixed(limit)));
    // Every read-back has humidity limits. A dry program should not depend on their being taken.
    if (program.usesHumidity() || humidity.high().orElse(100) != 100) {
      humidity.high().ifPresent(limit -> data.add("HHUMI," + limit));
    }
    if (program.usesHumidity() || humidity.low().orElse(0) != 0) {
      humidity.low().ifPresent(limit -> data.add("LHUMI," + limit));
    }
    data.addAll(startMode("TEMP", temperature));
    data.addAll(startMode("HUMI", humidity));
    data.addAll(startValue("TSV", temperature, Notation::fixed));
    data.addAll(startValue("HSV", humidity, Integer::toString));
    End end = program.end();
    data.add("END," + (end.action() == End.Action.PROGRAM ? "RUN,PTN" + end.next() : end.action()));
    return data.stream().map(this::write).toList();
  }

  /** A field that is left out comes from the step before, so all that the chamber has is sent. */
  private String stepData(Program program, int number) {
    Step step = program.step(number);
    Step before = program.step(Math.max(1, number - 1));
    List<String> fields = new ArrayList<>();
    fields.add("STEP" + number);
    fields.add("TEMP" + Notation.fixed(step.temperature().orElseThrow()));
    fields.add("TRAMP" + onOff(step.ramp()));
    if (chamber.hasHumidity()) {
      fields.add(step.humidity().isEmpty() ? "HUMIOFF" : "HUMI" + step.humidity().getAsInt());
      // With the humidity off a ramp is an error, so it is named only to end an inherited one.
      if (step.humidity().isPresent() || before.humidityRamp()) {
        fields.add("HRAMP" + onOff(step.humidityRamp()));
      }
    }
    fields.add("TIME" + Notation.time(step.minutes()));
    fields.add("GRANTY " + onOff(step.guaranteedSoak()));
    if (chamber.refrigeration() != Capacity.Refrigeration.NONE) {
      fields.add("REF" + step.refrigeration());
    }
    if (!step.relays().isEmpty()) {
      fields.add("RELAY ON" + Notation.joined(step.relays(), "."));
    }
    // Naming a signal that is not fitted is refused, even to switch it off.
    List<Integer> ended = before.relays().stream().filter(r -> !step.relays().contains(r)).toList();
    if (!ended.isEmpty()) {
      fields.add("RELAY OFF" + Notation.joined(ended, "."));
    }
    if (!chamber.isOldSeries()) {
      fields.add("PAUSE " + onOff(step.pause()));
    }
    return String.join(",", fields);
  }

  private static List<String> startMode(String quantity, Conditions conditions) {
    return switch (conditions.start()) {
      case OFF -> List.of();
      case MEASURED -> List.of("PRE MODE," + quantity + ",PV");
      case VALUE -> List.of("PRE MODE," + quantity + ",SV");
    };
  }

  private static List<String> startValue(String word, Conditions given, IntFunction<String> shown) {
    return given.start() == Conditions.Start.VALUE
        ? List.of("PRE " + word + "," + shown.apply(given.startValue()))
        : List.of();
  }

  private static String counter(Loop loop) {
    return "(" + loop.first() + "." + loop.last() + "." + loop.cycles() + ")";
  }

  private static String onOff(boolean on) {
    return Notation.onOff(on).toUpperCase(Locale.ROOT);
  }

  private String area() {
    return (chamber.isOldSeries() ? "PGM:" : "RAM:") + number;
  }

  private String write(String data) {
    return "PRGM DATA WRITE," + (chamber.isOldSeries() ? "PGM:" : "PGM") + number + "," + data;
  }
}
