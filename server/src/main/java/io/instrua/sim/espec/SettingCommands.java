package io.instrua.sim.espec;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The commands of table 3.2. Each reads all its parameters before it changes anything. */
final class SettingCommands {
  private static final Pattern MASK = Pattern.compile("[01]{8}");
  private static final Pattern WEEKDAY = Pattern.compile("(\\.(MON|TUE|WED|THU|FRI|SAT|SUN))?");
  private static final Pattern POINT_ZERO = Pattern.compile("\\.0(?!\\d)");

  private final Controller controller;
  private final ChamberModel model;
  private final ProgramEditor editor;

  SettingCommands(Controller controller, ProgramEditor editor) {
    this.controller = controller;
    this.editor = editor;
    model = controller.model;
  }

  void carryOut(String command, Parameters in) {
    Consumer<Parameters> action =
        switch (command) {
          case "DATE" -> this::date;
          case "TIME" -> this::time;
          case "MASK" -> this::mask;
          case "SRQ" -> this::resetStatus;
          case "TIMERWRITE" -> data -> controller.timers.write(data, controller);
          case "TIMERERASE" -> controller.timers::erase;
          case "TIMER" -> data -> controller.timers.arm(data, controller.clock);
          case "KEYPROTECT" -> this::protectKeys;
          case "POWER" -> this::power;
          case "TEMP" -> this::temperature;
          case "HUMI" -> this::humidity;
          case "SET" -> this::refrigeration;
          case "RELAY" -> this::timeSignals;
          case "MODE" -> this::mode;
          case "PRGM" -> this::controlProgram;
          case "PRGMDATAWRITE" -> editor::write;
          case "PRGMERASE" -> editor::erase;
          case "RUNPRGM" -> this::runRemote;
          case "TEMPPTC" -> data -> specimen().set(data);
          case "PTC" -> data -> specimen().tune(data);
          default -> throw new RefusedException(Refusal.COMMAND);
        };
    Refusal.PROTECTED.unless(!controller.remoteProtected);
    action.accept(in);
  }

  private void date(Parameters in) {
    LocalDate date = in.expect(",").date();
    in.match(WEEKDAY);
    setClock(in.last(date.atTime(controller.clock.toLocalTime())));
  }

  private void time(Parameters in) {
    var time =
        LocalTime.of(
            in.expect(",").integer(0, 23),
            in.expect(":").integer(0, 59),
            in.expect(":").integer(0, 59));
    setClock(in.last(controller.clock.with(time)));
  }

  private void setClock(LocalDateTime time) {
    Refusal.WRONG_STATE.unless(
        !controller.mode().isProgram()
            && controller.timers.armed().isEmpty()
            && !controller.recording);
    controller.clock = time;
  }

  private void mask(Parameters in) {
    controller.status.setMask(in.last(in.expect(",").match(MASK).group()));
  }

  private void resetStatus(Parameters in) {
    in.expect(",RESET").end();
    controller.status.clear();
  }

  private void protectKeys(Parameters in) {
    boolean on = in.last(in.expect(",").onOrOff());
    Refusal.PANEL_OFF.unless(controller.mode() != ChamberMode.OFF);
    controller.keysProtected = on;
  }

  private void power(Parameters in) {
    boolean on = in.last(in.expect(",").onOrOff());
    boolean inProgram = controller.mode().isProgram() || controller.mode().isRemote();
    Refusal.WRONG_STATE.unless(!(on && inProgram && model.oldSeries()));
    controller.enter(on ? ChamberMode.CONSTANT : ChamberMode.OFF);
  }

  private void temperature(Parameters in) {
    Refusal.PARAMETER_SPACED.unless(
        !controller.options.has(Quirk.REFUSES_POINT_ZERO)
            || !POINT_ZERO.matcher(in.remainder()).find());
    controller.constantTemperature = target(in, controller.constantTemperature, false);
  }

  private void humidity(Parameters in) {
    Refusal.NOT_FITTED.unless(model.humidity());
    controller.constantHumidity = target(in, controller.constantHumidity, true);
  }

  /** One of S, H and L, or all three in that order. */
  private static Target target(Parameters in, Target old, boolean ofHumidity) {
    Supplier<Double> value = () -> ofHumidity ? in.humidity() : in.temperature();
    boolean hasSetpoint = in.expect(",").take("S");
    boolean off = hasSetpoint && ofHumidity && in.take("OFF");
    double setpoint = hasSetpoint && !off ? value.get() : old.setpoint();
    boolean hasHigh = in.take("H");
    double high = hasHigh ? value.get() : old.highLimit();
    boolean hasLow = in.take("L");
    double low = hasLow ? value.get() : old.lowLimit();
    in.end();
    // True for one or three of them.
    Refusal.PARAMETER.unless(hasSetpoint ^ hasHigh ^ hasLow);
    var target = new Target(setpoint, high, low, hasSetpoint ? !off : old.controlled());
    Refusal.OUT_OF_RANGE.unless(target.allows(setpoint));
    return target;
  }

  private void refrigeration(Parameters in) {
    Refusal.NO_REFRIGERATOR.unless(model.refrigerator());
    controller.constantOutputs =
        controller.constantOutputs.withRefrigeration(in.last(in.expect(",REF").refrigeration()));
  }

  private void timeSignals(Parameters in) {
    boolean on = in.expect(",").onOrOff();
    controller.constantOutputs =
        controller.constantOutputs.switched(in.last(in.expect(",").timeSignals(",")), on);
  }

  private void mode(Parameters in) {
    if (in.expect(",").take("RUN")) {
      controller.startProgram(in.last(in.programNumber()), 1);
    } else {
      controller.enter(
          in.last(in.oneOf(List.of(ChamberMode.OFF, ChamberMode.STANDBY, ChamberMode.CONSTANT))));
    }
  }

  private void controlProgram(Parameters in) {
    switch (in.remainder()) {
      case ",PAUSE" -> controller.pause();
      case ",CONTINUE" -> controller.resume();
      case ",ADVANCE" -> controller.skipStep();
      case ",END,HOLD" -> controller.endProgram(StoredProgram.End.HOLD);
      case ",END,OFF" -> controller.endProgram(StoredProgram.End.OFF);
      case ",END,STANDBY" -> controller.endProgram(StoredProgram.End.STANDBY);
      case ",END,CONST" -> controller.endProgram(StoredProgram.End.CONSTANT);
      default ->
          controller.startProgram(
              in.expect(",RUN,RAM:").programNumber(), in.last(in.expect(",STEP").integer(1, 99)));
    }
  }

  private void runRemote(Parameters in) {
    RemoteProgram before = controller.lastRemote().orElse(RemoteProgram.INITIAL);
    double from = in.expect(",TEMP").temperature();
    double to = in.take("GOTEMP") ? in.temperature() : from;
    boolean humid = before.controlsHumidity();
    int fromHumidity = before.startHumidity();
    if (in.takeHumidityWord("HUMI")) {
      humid = !in.take("OFF");
      fromHumidity = humid ? in.humidity() : 0;
    }
    boolean ramps = in.takeHumidityWord("GOHUMI");
    Refusal.RAMP_WITHOUT_HUMIDITY.unless(humid || !ramps);
    int toHumidity = ramps ? in.humidity() : fromHumidity;
    int minutes = in.expect("TIME").minutes();
    Outputs outputs = in.last(in.outputs(before.outputs(), false));
    // A remote program runs under the alarm limits of constant operation.
    Target degrees = controller.constantTemperature;
    Target percent = controller.constantHumidity;
    Refusal.OUT_OF_RANGE.unless(degrees.allows(from) && degrees.allows(to));
    Refusal.OUT_OF_RANGE.unless(
        !humid || (percent.allows(fromHumidity) && percent.allows(toHumidity)));
    controller.startRemote(
        new RemoteProgram(from, to, humid, fromHumidity, toHumidity, minutes, outputs));
  }

  private SpecimenControl specimen() {
    Refusal.NOT_FITTED.unless(controller.options.specimen().controls());
    return controller.specimen;
  }
}
