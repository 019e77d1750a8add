package io.instrua.sim.espec;

import static io.instrua.sim.espec.Replies.fields;
import static io.instrua.sim.espec.Replies.hoursMinutes;
import static io.instrua.sim.espec.Replies.onOff;
import static io.instrua.sim.espec.Replies.tenths;
import static io.instrua.sim.espec.Replies.whole;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The monitor commands for stored and remote programs. */
final class ProgramQueries {
  private final Controller controller;
  private final ChamberOptions options;
  private final boolean oldSeries;

  ProgramQueries(Controller controller) {
    this.controller = controller;
    options = controller.options;
    oldSeries = controller.model.oldSeries();
  }

  /** {@code PRGM MON?}. */
  String progress() {
    ProgramRun run = running(controller.storedRun());
    boolean numbered =
        oldSeries
            ? !options.has(Quirk.PRGM_MON_WITHOUT_NUMBER)
            : options.has(Quirk.PRGM_MON_WITH_NUMBER);
    return fields(
        numbered ? run.number : null,
        run.stepNumber(),
        setpoints(),
        hoursMinutes(run.minutesLeft()),
        run.repeatsLeftA(),
        oldSeries || options.has(Quirk.PRGM_MON_ONE_COUNTER) ? null : run.repeatsLeftB());
  }

  /** {@code PRGM SET?}. */
  String assignment() {
    ProgramRun run = running(controller.storedRun());
    return fields("RAM:" + run.number, run.program.name(), "END(" + run.program.end() + ")");
  }

  /** {@code PRGM USE?}. */
  String use(Parameters in) {
    if (!in.expect(",RAM").take(":")) {
      return Replies.counted(controller.programs.keySet());
    }
    StoredProgram program = controller.program(in.last(in.programNumber()));
    return fields(program.name(), Replies.date(program.written()).replace(".", ". "));
  }

  /** {@code PRGM DATA?} and {@code PRGM DATA PTC?}. */
  String data(Parameters in, boolean withSpecimen) {
    int number =
        withSpecimen ? in.expect(",RAM:").programNumber() : in.expect(",").programInMemory();
    if (in.take(",STEP")) {
      int step = in.last(in.integer(1, controller.model.stepsPerProgram()));
      StoredProgram program = controller.program(number);
      Refusal.NO_DATA.unless(step <= program.steps().size());
      return step(step, program.step(step), withSpecimen);
    }
    boolean detail = in.last(in.takeNewWord(",DETAIL"));
    return detail ? detail(controller.program(number)) : summary(controller.program(number));
  }

  /** {@code RUN PRGM MON?}. */
  String remoteProgress() {
    ProgramRun run = running(controller.remoteRun());
    return fields(
        controller.model.humidity() ? 4 : 3, setpoints(), hoursMinutes(run.minutesLeft()), 1);
  }

  /** {@code RUN PRGM?}. */
  String remoteData() {
    Refusal.NO_DATA.unless(
        controller.lastRemote().isPresent() || !options.has(Quirk.NO_REMOTE_PROGRAM_AT_FIRST));
    RemoteProgram remote = controller.lastRemote().orElse(RemoteProgram.INITIAL);
    var words = new ArrayList<String>();
    words.add("TEMP" + tenths(remote.startTemperature()));
    words.add("GOTEMP" + tenths(remote.endTemperature()));
    if (controller.model.humidity()) {
      words.add(
          remote.controlsHumidity()
              ? "HUMI" + remote.startHumidity() + " GOHUMI" + remote.endHumidity()
              : "HUMI OFF");
    }
    words.add("TIME" + hoursMinutes(remote.minutes()));
    words.add("REF" + remote.outputs().refrigeration());
    if (!remote.outputs().timeSignals().isEmpty()) {
      String word = options.has(Quirk.SPACE_IN_RELAY_ON) ? "RELAY ON," : "RELAYON,";
      words.add(word + Replies.joined(remote.outputs().timeSignals(), ","));
    }
    return String.join(" ", words);
  }

  private String setpoints() {
    return fields(
        tenths(controller.temperature().setpoint()),
        ifHumid(Replies.humiditySetpoint(controller.humidity())));
  }

  private String summary(StoredProgram program) {
    String end =
        program.end() + (program.end() == StoredProgram.End.RUN ? ":" + program.nextProgram() : "");
    return fields(
        program.steps().size(),
        oldSeries ? null : "<" + program.name() + ">",
        "COUNT",
        "A" + counter(program.counterA()),
        oldSeries ? null : "B" + counter(program.counterB()),
        "END(" + end + ")");
  }

  private String step(int number, StoredProgram.Step step, boolean withSpecimen) {
    List<Integer> signals = step.outputs().timeSignals();
    boolean showsRamp = step.controlsHumidity() || !options.has(Quirk.NO_RAMP_AFTER_HUMIDITY_OFF);
    return fields(
        number,
        "TEMP" + tenths(step.temperature()),
        "TEMP RAMP " + onOff(step.temperatureRamp()),
        withSpecimen ? "PTC OFF" : null,
        ifHumid(step.controlsHumidity() ? "HUMI" + step.humidity() : "HUMI OFF"),
        showsRamp ? ifHumid("HUMI RAMP " + onOff(step.humidityRamp())) : null,
        "TIME" + hoursMinutes(step.minutes()),
        "GRANTY " + onOff(step.guaranteedSoak()),
        "REF" + step.outputs().refrigeration(),
        signals.isEmpty() ? null : "RELAY ON" + Replies.joined(signals, "."),
        oldSeries ? null : "PAUSE " + onOff(step.pause()),
        withSpecimen ? SpecimenControl.stepDeviations() : null);
  }

  private String detail(StoredProgram program) {
    StoredProgram.Channel temperature = program.temperature();
    StoredProgram.Channel humidity = program.humidity();
    return fields(
        tenths(temperature.highLimit()),
        tenths(temperature.lowLimit()),
        ifHumid(whole(humidity.highLimit())),
        ifHumid(whole(humidity.lowLimit())),
        "TEMP" + temperature.start(),
        temperature.start() == StoredProgram.Start.SV ? tenths(temperature.startValue()) : null,
        ifHumid("HUMI" + humidity.start()),
        humidity.start() == StoredProgram.Start.SV ? whole(humidity.startValue()) : null);
  }

  private @Nullable String ifHumid(String field) {
    return controller.model.humidity() ? field : null;
  }

  private static String counter(StoredProgram.Counter counter) {
    return "(" + counter.firstStep() + ". " + counter.lastStep() + ". " + counter.cycles() + ")";
  }

  private static ProgramRun running(Optional<ProgramRun> run) {
    return run.orElseThrow(() -> new RefusedException(Refusal.WRONG_STATE));
  }
}
