package io.instrua.sim.espec;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A program while it is being edited. It takes the data of table 3.9. */
final class ProgramDraft {
  private static final Duration LONGEST = Duration.ofHours(1_193_046);
  private static final Pattern NAME = Pattern.compile("[^,]{1,15}");

  private final Controller controller;
  private final ChamberModel model;
  private final List<StoredProgram.Step> steps;
  private final boolean overwriting;
  private String name;
  private StoredProgram.Counter counterA;
  private StoredProgram.Counter counterB;
  private StoredProgram.End end;
  private int nextProgram;
  private StoredProgram.Channel temperature;
  private StoredProgram.Channel humidity;

  ProgramDraft(Controller controller, int number, boolean overwriting) {
    this.controller = controller;
    this.overwriting = overwriting;
    model = controller.model;
    StoredProgram origin = overwriting ? controller.program(number) : blank(controller, number);
    steps = new ArrayList<>(origin.steps());
    name = origin.name();
    counterA = origin.counterA();
    counterB = origin.counterB();
    end = origin.end();
    nextProgram = origin.nextProgram();
    temperature = origin.temperature();
    humidity = origin.humidity();
  }

  boolean isOverwriting() {
    return overwriting;
  }

  void write(Parameters in) {
    if (in.take(",STEP")) {
      writeStep(in);
      return;
    }
    Refusal.NO_DATA.unless(!steps.isEmpty());
    if (in.take(",COUNT")) {
      writeCounters(in);
    } else if (in.take(",END,")) {
      writeEnd(in);
    } else if (in.takeNewWord(",NAME,")) {
      String given = in.last(in.match(NAME).group());
      Refusal.PARAMETER.unless(!given.contains("@@"));
      name = given;
    } else {
      Refusal.PARAMETER.unless(!model.oldSeries());
      writeDetail(in);
    }
  }

  StoredProgram finish() {
    Refusal.NO_DATA.unless(!steps.isEmpty());
    Refusal.BAD_COUNTER.unless(Math.max(counterA.lastStep(), counterB.lastStep()) <= steps.size());
    Refusal.OUT_OF_RANGE.unless(allowsSteps(temperature, false) && allowsSteps(humidity, true));
    var program =
        new StoredProgram(
            name,
            controller.clock.toLocalDate(),
            steps,
            counterA,
            counterB,
            end,
            nextProgram,
            temperature,
            humidity);
    Refusal.OUT_OF_RANGE.unless(program.duration().compareTo(LONGEST) <= 0);
    return program;
  }

  private void writeStep(Parameters in) {
    int number = in.integer(1, model.stepsPerProgram());
    Refusal.STEP_OUT_OF_ORDER.unless(
        number == steps.size() + 1 || (overwriting && number <= steps.size()));
    Refusal.PARAMETER.unless(!in.remainder().isEmpty());
    StoredProgram.Step step =
        readStep(in, number == 1 ? StoredProgram.Step.INITIAL : steps.get(number - 2));
    Refusal.SOAK_WITH_RAMP.unless(
        !step.guaranteedSoak() || !(step.temperatureRamp() || step.humidityRamp()));
    Refusal.RAMP_WITHOUT_HUMIDITY.unless(step.controlsHumidity() || !step.humidityRamp());
    if (number > steps.size()) {
      steps.add(step);
    } else {
      steps.set(number - 1, step);
    }
  }

  private StoredProgram.Step readStep(Parameters in, StoredProgram.Step before) {
    double degrees = in.take(",TEMP") ? in.temperature() : before.temperature();
    boolean ramp = in.take(",TRAMP") ? in.onOrOff() : before.temperatureRamp();
    boolean humid = model.humidity() && before.controlsHumidity();
    int percent = before.humidity();
    if (in.takeHumidityWord(",HUMI")) {
      humid = !in.take("OFF");
      percent = humid ? in.humidity() : 0;
    }
    boolean humidityRamp = in.takeHumidityWord(",HRAMP") ? in.onOrOff() : before.humidityRamp();
    int minutes = in.take(",TIME") ? in.minutes() : before.minutes();
    boolean soak = in.take(",GRANTY") ? in.onOrOff() : before.guaranteedSoak();
    Outputs outputs = in.outputs(before.outputs(), true);
    boolean pause = in.takeNewWord(",PAUSE") ? in.onOrOff() : before.pause();
    in.end();
    return new StoredProgram.Step(
        degrees, ramp, humid, percent, humidityRamp, minutes, soak, outputs, pause);
  }

  /** The manual does not show the old series' one counter: it may come with or without its A. */
  private void writeCounters(Parameters in) {
    StoredProgram.Counter a = in.take(",A(") || in.take(",(") ? readCounter(in) : counterA;
    boolean hasB = in.takeNewWord(",B(") || in.takeNewWord(",COUNT,B(");
    counterB = in.last(hasB ? readCounter(in) : counterB);
    counterA = a;
  }

  private StoredProgram.Counter readCounter(Parameters in) {
    int first = in.integer(0, model.stepsPerProgram());
    int last = in.expect(".").integer(0, model.stepsPerProgram());
    int cycles = in.expect(".").integer(0, model.maxCycles());
    in.expect(")");
    Refusal.BAD_COUNTER.unless(!model.oldSeries() || (cycles > 0 && last <= steps.size()));
    Refusal.BAD_COUNTER.unless(cycles == 0 || (first >= 1 && first <= last));
    return cycles == 0 ? StoredProgram.Counter.OFF : new StoredProgram.Counter(first, last, cycles);
  }

  private void writeEnd(Parameters in) {
    StoredProgram.End given = in.oneOf(List.of(StoredProgram.End.values()));
    boolean chains = given == StoredProgram.End.RUN;
    Refusal.PARAMETER.unless(!model.oldSeries() || !(chains || given == StoredProgram.End.STANDBY));
    Refusal.NOT_FITTED.unless(given != StoredProgram.End.OFF || model.panelPower());
    nextProgram = in.last(chains ? in.expect(",PTN").programNumber() : 0);
    end = given;
  }

  private void writeDetail(Parameters in) {
    if (in.take(",HTEMP,")) {
      temperature = limited(temperature, in.last(in.temperature()), temperature.lowLimit(), false);
    } else if (in.take(",LTEMP,")) {
      temperature = limited(temperature, temperature.highLimit(), in.last(in.temperature()), false);
    } else if (in.takeHumidityWord(",HHUMI,")) {
      humidity = limited(humidity, in.last(in.humidity()), humidity.lowLimit(), true);
    } else if (in.takeHumidityWord(",LHUMI,")) {
      humidity = limited(humidity, humidity.highLimit(), in.last(in.humidity()), true);
    } else if (in.take(",PREMODE,TEMP,")) {
      temperature = started(temperature, in);
    } else if (in.takeHumidityWord(",PREMODE,HUMI,")) {
      humidity = started(humidity, in);
    } else if (in.takeHumidityWord(",PREHSV,")) {
      humidity = startedAt(humidity, in.last(in.humidity()));
    } else {
      temperature = startedAt(temperature, in.last(in.expect(",PRETSV,").temperature()));
    }
  }

  private StoredProgram.Channel limited(
      StoredProgram.Channel old, double high, double low, boolean ofHumidity) {
    var channel = new StoredProgram.Channel(high, low, old.start(), old.startValue());
    Refusal.OUT_OF_RANGE.unless(high >= low && allowsSteps(channel, ofHumidity));
    return channel;
  }

  private boolean allowsSteps(StoredProgram.Channel channel, boolean ofHumidity) {
    return steps.stream()
        .allMatch(
            step ->
                ofHumidity
                    ? !step.controlsHumidity() || channel.allows(step.humidity())
                    : channel.allows(step.temperature()));
  }

  private static StoredProgram.Channel started(StoredProgram.Channel old, Parameters in) {
    StoredProgram.Start start = in.last(in.oneOf(List.of(StoredProgram.Start.values())));
    return new StoredProgram.Channel(old.highLimit(), old.lowLimit(), start, old.startValue());
  }

  private static StoredProgram.Channel startedAt(StoredProgram.Channel old, double value) {
    Refusal.PARAMETER_SPACED.unless(old.start() == StoredProgram.Start.SV);
    return new StoredProgram.Channel(old.highLimit(), old.lowLimit(), old.start(), value);
  }

  private static StoredProgram blank(Controller controller, int number) {
    ChamberModel model = controller.model;
    boolean nameless = model.oldSeries() || controller.options.has(Quirk.EMPTY_PROGRAM_NAME);
    return new StoredProgram(
        nameless ? "" : "PGM-" + number,
        controller.clock.toLocalDate(),
        List.of(),
        StoredProgram.Counter.OFF,
        StoredProgram.Counter.OFF,
        model.panelPower() ? StoredProgram.End.OFF : StoredProgram.End.STANDBY,
        0,
        new StoredProgram.Channel(
            model.maxTemperature(), model.minTemperature(), StoredProgram.Start.OFF, 0),
        new StoredProgram.Channel(100, 0, StoredProgram.Start.OFF, 0));
  }
}
