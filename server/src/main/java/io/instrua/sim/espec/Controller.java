package io.instrua.sim.espec;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A chamber's true state, and how it moves between modes as time passes. */
final class Controller {
  private static final long SLICE_NANOS = Duration.ofSeconds(1).toNanos();

  /** Steps of no length can loop for ever. */
  private static final int MAX_STEPS_PER_SLICE = 100;

  private static final int MAX_ALARMS = 16;

  final ChamberOptions options;
  final ChamberModel model;
  final Climate climate = new Climate();
  final StatusRegister status = new StatusRegister();
  final SpecimenControl specimen = new SpecimenControl();
  final Timers timers = new Timers();
  final NavigableMap<Integer, StoredProgram> programs = new TreeMap<>();
  final SortedSet<Integer> alarms = new TreeSet<>();

  LocalDateTime clock;
  Target constantTemperature;
  Target constantHumidity;
  Outputs constantOutputs = Outputs.INITIAL;
  boolean keysProtected;
  boolean remoteProtected;

  /** The panel is writing a sampling log, which locks the clock. */
  boolean recording;

  private ChamberMode mode = ChamberMode.STANDBY;
  private @Nullable ProgramRun run;
  private @Nullable RemoteProgram lastRemote;
  private boolean pausedAtEndOfStep;

  Controller(ChamberOptions options) {
    this.options = options;
    model = options.model();
    clock = options.clock();
    double room =
        Math.max(
            model.minTemperature(), Math.min(model.maxTemperature(), Climate.ROOM_TEMPERATURE));
    constantTemperature = new Target(room, model.maxTemperature(), model.minTemperature(), true);
    constantHumidity = new Target(Climate.ROOM_HUMIDITY, 100, 0, model.humidity());
  }

  ChamberMode mode() {
    return mode;
  }

  Optional<ProgramRun> storedRun() {
    return Optional.ofNullable(run).filter(running -> mode.isProgram());
  }

  Optional<ProgramRun> remoteRun() {
    return Optional.ofNullable(run).filter(running -> mode.isRemote());
  }

  Optional<RemoteProgram> lastRemote() {
    return Optional.ofNullable(lastRemote);
  }

  StoredProgram program(int number) {
    return Optional.ofNullable(programs.get(number))
        .orElseThrow(() -> new RefusedException(Refusal.NO_DATA));
  }

  boolean isRunningOrReserved(int program) {
    return (run != null && run.number == program) || timers.reserves(program);
  }

  /** The setpoint and limits in force; those of constant operation while stopped. */
  Target temperature() {
    return run == null
        ? constantTemperature
        : limits(run.program.temperature(), constantTemperature)
            .withSetpoint(run.temperature(), true);
  }

  Target humidity() {
    return run == null
        ? constantHumidity
        : limits(run.program.humidity(), constantHumidity)
            .withSetpoint(run.humidity(), run.step().controlsHumidity());
  }

  Outputs outputs() {
    return run == null ? constantOutputs : run.step().outputs();
  }

  List<Integer> timeSignalsOn() {
    return mode.isStopped() ? List.of() : outputs().timeSignals();
  }

  boolean controlsSpecimen() {
    return mode == ChamberMode.CONSTANT && specimen.isEnabled();
  }

  boolean isRefrigerating() {
    return canCool()
        && !mode.isStopped()
        && (outputs().refrigeration() == 1
            || humidity().controlled()
            || temperature().setpoint() < Math.max(40, climate.temperature - 1));
  }

  /** What the heater works towards. */
  Target airTarget() {
    Target target = temperature();
    double offset =
        controlsSpecimen() ? specimen.airOffset(target.setpoint() - climate.specimen) : 0;
    return target.withSetpoint(target.setpoint() + offset, !mode.isStopped());
  }

  /** What the humidifier works towards. */
  Target moistureTarget() {
    Target target = humidity();
    return target.withSetpoint(target.setpoint(), target.controlled() && !mode.isStopped());
  }

  /** Changes to {@code OFF}, {@code STANDBY} or {@code CONSTANT}. */
  void enter(ChamberMode plainMode) {
    Refusal.NOT_FITTED.unless(plainMode != ChamberMode.OFF || model.panelPower());
    begin(plainMode, null);
  }

  void startProgram(int number, int step) {
    StoredProgram program = program(number);
    Refusal.NO_DATA.unless(step <= program.steps().size());
    begin(ChamberMode.PROGRAM, new ProgramRun(number, program, step, climate));
  }

  void startRemote(RemoteProgram remote) {
    lastRemote = remote;
    begin(ChamberMode.REMOTE, ProgramRun.of(remote, clock.toLocalDate(), climate));
  }

  void pause() {
    Refusal.WRONG_STATE.unless(isCounting());
    mode = mode.isRemote() ? ChamberMode.REMOTE_PAUSED : ChamberMode.PROGRAM_PAUSED;
  }

  void resume() {
    Refusal.WRONG_STATE.unless(
        mode == ChamberMode.PROGRAM_PAUSED || mode == ChamberMode.REMOTE_PAUSED);
    mode = mode.isRemote() ? ChamberMode.REMOTE : ChamberMode.PROGRAM;
    if (pausedAtEndOfStep) {
      skipStep();
    }
  }

  void skipStep() {
    Refusal.WRONG_STATE.unless(mode == ChamberMode.PROGRAM || mode == ChamberMode.PROGRAM_PAUSED);
    storedRun().ifPresent(this::leaveStep);
  }

  /** Ends a stored or remote program where it is. */
  void endProgram(StoredProgram.End end) {
    Refusal.NOT_FITTED.unless(end != StoredProgram.End.OFF || model.panelPower());
    Refusal.WRONG_STATE.unless(run != null);
    finish(end, 0);
  }

  void raiseAlarm(int number) {
    if (alarms.size() == MAX_ALARMS && !alarms.contains(number)) {
      throw new IllegalArgumentException("A chamber holds at most 16 alarms. Clear one first.");
    }
    if (alarms.add(number)) {
      keysProtected = false;
      remoteProtected = false;
      status.signal(StatusRegister.ALARM);
    }
  }

  void powerCycle() {
    begin(mode == ChamberMode.OFF ? ChamberMode.OFF : ChamberMode.STANDBY, null);
    lastRemote = null;
    status.clear();
    status.setMask("0");
  }

  /** Lets the chamber's own time pass. */
  void advance(long nanos) {
    for (long left = nanos; left > 0; left -= SLICE_NANOS) {
      long slice = Math.min(left, SLICE_NANOS);
      climate.advance(slice / 1e9, airTarget(), moistureTarget(), canCool());
      runProgram(slice);
      LocalDateTime before = clock;
      clock = clock.plusNanos(slice);
      timers.due(before, clock).forEach(this::perform);
    }
  }

  private void perform(Timers.Action action) {
    if (action.mode() != ChamberMode.PROGRAM) {
      enter(action.mode());
    } else if (programs.containsKey(action.program())
        && action.step() <= program(action.program()).steps().size()) {
      startProgram(action.program(), action.step());
    }
  }

  private void runProgram(long nanos) {
    long left = nanos;
    for (int steps = 0; steps < MAX_STEPS_PER_SLICE && run != null && isCounting(); steps++) {
      left = run.spend(left, climate);
      if (left < 0) {
        return;
      }
      if (run.step().pause()) {
        pause();
        pausedAtEndOfStep = true;
      } else {
        leaveStep(run);
      }
    }
  }

  private void leaveStep(ProgramRun running) {
    pausedAtEndOfStep = false;
    if (!running.nextStep(climate)) {
      if (mode.isRemote()) {
        status.signal(StatusRegister.REMOTE_STEP_ENDED);
      }
      finish(running.program.end(), running.program.nextProgram());
    }
  }

  private void finish(StoredProgram.End end, int nextProgram) {
    switch (end) {
      case OFF -> enter(ChamberMode.OFF);
      case STANDBY -> enter(ChamberMode.STANDBY);
      case CONSTANT -> enter(ChamberMode.CONSTANT);
      case HOLD ->
          begin(mode.isRemote() ? ChamberMode.REMOTE_HOLDING : ChamberMode.PROGRAM_HOLDING, run);
      case RUN -> {
        if (programs.containsKey(nextProgram)) {
          startProgram(nextProgram, 1);
        } else {
          enter(ChamberMode.STANDBY);
        }
      }
    }
  }

  private void begin(ChamberMode next, @Nullable ProgramRun nextRun) {
    if ((mode == ChamberMode.OFF) != (next == ChamberMode.OFF)) {
      status.signal(StatusRegister.PANEL_POWER_CHANGED);
    }
    mode = next;
    run = nextRun;
    pausedAtEndOfStep = false;
  }

  /** Only a stored program of the new series has limits of its own. */
  private Target limits(StoredProgram.Channel own, Target constant) {
    return mode.isProgram() && !model.oldSeries()
        ? new Target(0, own.highLimit(), own.lowLimit(), true)
        : constant;
  }

  private boolean isCounting() {
    return mode == ChamberMode.PROGRAM || mode == ChamberMode.REMOTE;
  }

  private boolean canCool() {
    return model.refrigerator() && outputs().refrigeration() != 0;
  }
}
