package io.instrua.sim.espec;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;

/**
 * One simulated chamber: its true state, whatever it reports on the wire, and what a person at its
 * panel can do. Temperatures are in °C and humidities in percent.
 */
public final class Chamber {
  /** A request without its address, and the reply, both without delimiters. */
  public record Exchange(String request, String reply) {}

  final ChamberPort port;
  final ChamberGpib gpib;

  private final int address;
  private final Controller controller;
  private final Interpreter interpreter;
  private double speed;

  Chamber(int address, ChamberOptions options) {
    this.address = address;
    controller = new Controller(options);
    interpreter = new Interpreter(controller);
    port = new ChamberPort(options, interpreter);
    gpib = new ChamberGpib(port, address, controller.status);
    speed = options.speed();
  }

  public int address() {
    return address;
  }

  public ChamberOptions options() {
    return controller.options;
  }

  public ChamberMode mode() {
    return controller.mode();
  }

  public double temperature() {
    return controller.climate.temperature;
  }

  public double humidity() {
    return controller.climate.humidity;
  }

  public double specimenTemperature() {
    return controller.climate.specimen;
  }

  /** The setting of constant operation No. 1. */
  public Target constantTemperature() {
    return controller.constantTemperature;
  }

  public Target constantHumidity() {
    return controller.constantHumidity;
  }

  public Outputs constantOutputs() {
    return controller.constantOutputs;
  }

  /** What is in force now; the setting of constant operation while the chamber is stopped. */
  public Target activeTemperature() {
    return controller.temperature();
  }

  public Target activeHumidity() {
    return controller.humidity();
  }

  public Outputs activeOutputs() {
    return controller.outputs();
  }

  public Optional<StoredProgram> program(int number) {
    return Optional.ofNullable(controller.programs.get(number));
  }

  /** The number of the stored program that runs, or 0. */
  public int runningProgram() {
    return controller.storedRun().map(run -> run.number).orElse(0);
  }

  /** Its step, or 0. */
  public int runningStep() {
    return controller.storedRun().map(ProgramRun::stepNumber).orElse(0);
  }

  /** The remote program that runs, or ran last. */
  public Optional<RemoteProgram> remoteProgram() {
    return controller.lastRemote();
  }

  /** Whether a program edit was started and neither ended nor cancelled. */
  public boolean isEditing() {
    return interpreter.editor.isEditing();
  }

  public List<Integer> alarms() {
    return List.copyOf(controller.alarms);
  }

  public boolean isKeyProtected() {
    return controller.keysProtected;
  }

  public boolean isRemoteProtected() {
    return controller.remoteProtected;
  }

  public LocalDateTime clock() {
    return controller.clock;
  }

  /** The last 10,000 settings that were taken, in upper case and without spaces or address. */
  public List<String> carriedOut() {
    return List.copyOf(interpreter.carriedOut);
  }

  /** The last 10,000 requests that were heard, monitor commands and refused ones included. */
  public List<Exchange> exchanges() {
    return List.copyOf(interpreter.exchanges);
  }

  /** How many requests came before the pause after the previous reply was over. */
  public long pauseViolations() {
    return port.violations();
  }

  /** Raises an alarm, which lifts key and remote protection. The chamber keeps running. */
  public void raiseAlarm(int number) {
    controller.raiseAlarm(number);
  }

  public void clearAlarm(int number) {
    controller.alarms.remove(number);
  }

  public void setRemoteProtected(boolean on) {
    controller.remoteProtected = on;
  }

  /** While the panel records a sampling log, the clock cannot be set. */
  public void setRecording(boolean on) {
    controller.recording = on;
  }

  /** Moves the air, and the specimen with it, at once. */
  public void setTemperature(double degrees) {
    controller.climate.temperature = degrees;
    controller.climate.specimen = degrees;
  }

  public void setHumidity(double percent) {
    controller.climate.humidity = percent;
  }

  public void setSpeed(double factor) {
    speed = ChamberOptions.checkSpeed(factor);
  }

  /** A dead chamber runs on, but hears nothing: its cable is out. */
  public void setDead(boolean dead) {
    port.setDead(dead);
  }

  /**
   * Makes a setting at the panel, where remote protection does not apply. It is written as a
   * command, such as {@code MODE,CONSTANT}, and is not recorded as one.
   *
   * @throws IllegalArgumentException if the chamber refuses it
   */
  public void atPanel(String setting) {
    Request request =
        Request.parse(setting)
            .orElseThrow(
                () -> new IllegalArgumentException("Write a setting such as MODE,CONSTANT."));
    boolean wasProtected = controller.remoteProtected;
    controller.remoteProtected = false;
    try {
      new SettingCommands(controller, interpreter.editor)
          .carryOut(request.command(), new Parameters(request.parameters(), options()));
    } catch (RefusedException e) {
      throw new IllegalArgumentException(
          "The chamber refuses " + setting + " with " + e.refusal().reply(options()) + ".", e);
    } finally {
      controller.remoteProtected = wasProtected;
    }
  }

  /**
   * Stops the chamber and silences it for a while. It loses an open edit, its remote program, its
   * status and its mask, and keeps its settings and stored programs.
   */
  public void powerCycle() {
    controller.powerCycle();
    interpreter.powerCycle();
    port.powerCycle();
    gpib.clear();
  }

  void advance(long nanos) {
    port.advance(nanos);
    controller.advance(Math.round(nanos * speed));
  }
}
