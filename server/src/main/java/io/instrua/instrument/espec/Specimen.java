package io.instrua.instrument.espec;

import io.instrua.instrument.espec.Replies.SpecimenControl;
import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Unit;
import io.instrua.model.Values;
import io.instrua.runtime.Handlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The specimen's temperature, and control by it. */
final class Specimen implements Topic {
  private final Chamber chamber;
  private final Tags tags;
  private final Query inForce;
  private final Composite<SpecimenControl> constant;
  private final Composite<List<Double>> parameters;

  Specimen(Schedule schedule) {
    chamber = schedule.chamber();
    tags = schedule.tags();
    schedule
        .every(
            Schedule.Pace.PROGRESS,
            List.of(SpecimenNodes.TEMPERATURE),
            () ->
                tags.show(
                    SpecimenNodes.TEMPERATURE,
                    chamber.monitor("MON PTC?", Replies::specimenTemperature)))
        .needs(Capabilities::hasSpecimenSensor);
    inForce =
        schedule
            .every(
                Schedule.Pace.OUTPUTS,
                List.of(
                    SpecimenNodes.ACTIVE_ENABLED,
                    SpecimenNodes.ACTIVE_UPPER,
                    SpecimenNodes.ACTIVE_LOWER),
                this::readInForce)
            .needs(Capabilities::hasSpecimenControl);
    constant =
        new Composite<>(
            schedule,
            List.of(SpecimenNodes.ENABLED, SpecimenNodes.UPPER, SpecimenNodes.LOWER),
            this::readConstant);
    constant.query().needs(Capabilities::hasSpecimenControl);
    parameters = new Composite<>(schedule, SpecimenNodes.PARAMETERS, this::readParameters);
    parameters.query().needs(Capabilities::hasSpecimenControl);
  }

  @Override
  public void bind(Handlers handlers) {
    handlers.onWrite(
        SpecimenNodes.ENABLED,
        on -> change(now -> new SpecimenControl(on, now.upper(), now.lower())));
    handlers.onWrite(
        SpecimenNodes.UPPER,
        value ->
            change(now -> new SpecimenControl(now.enabled(), Optional.of(value), now.lower())));
    handlers.onWrite(
        SpecimenNodes.LOWER,
        value ->
            change(now -> new SpecimenControl(now.enabled(), now.upper(), Optional.of(value))));
    SpecimenNodes.PARAMETERS.forEach(point -> handlers.onWrite(point, value -> tune(point, value)));
    handlers.onCallReturning(SpecimenNodes.READ_PROGRAM_STEP, this::readProgramStep);
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    if (modeChanged) {
      commanded();
    }
  }

  @Override
  public void stepChanged() {
    inForce.soon();
  }

  @Override
  public void commanded() {
    inForce.afterLag();
  }

  private void readInForce() throws LinkException, Refusal {
    SpecimenControl now = chamber.monitor("SET PTC?", Replies::specimenControl);
    tags.show(SpecimenNodes.ACTIVE_ENABLED, now.enabled());
    tags.showIfAny(SpecimenNodes.ACTIVE_UPPER, now.upper());
    tags.showIfAny(SpecimenNodes.ACTIVE_LOWER, now.lower());
  }

  private SpecimenControl readConstant() throws LinkException, Refusal {
    SpecimenControl now =
        chamber.monitor(
            "CONSTANT SET?,PTC",
            frame -> Replies.specimenControl(frame).filter(all -> all.upper().isPresent()));
    tags.show(SpecimenNodes.ENABLED, now.enabled());
    tags.showIfAny(SpecimenNodes.UPPER, now.upper());
    tags.showIfAny(SpecimenNodes.LOWER, now.lower());
    return now;
  }

  private List<Double> readParameters() throws LinkException, Refusal {
    List<Double> now = chamber.monitor("PTC?", Replies::specimenParameters);
    for (int i = 0; i < now.size(); i++) {
      tags.show(SpecimenNodes.PARAMETERS.get(i), now.get(i));
    }
    return now;
  }

  private void change(Function<SpecimenControl, SpecimenControl> how)
      throws LinkException, Refusal {
    tags.require(SpecimenNodes.ENABLED);
    SpecimenControl next = how.apply(constant.current());
    constant.set(
        next,
        (next.enabled() ? "TEMP PTC,PTCON" : "TEMP PTC,PTCOFF")
            + (",DEVP" + Words.tenths(next.upper().orElseThrow()))
            + (",DEVN" + Words.tenths(next.lower().orElseThrow())));
    inForce.afterLag();
  }

  private void tune(Point<Double> point, double value) throws LinkException, Refusal {
    tags.require(point);
    if (Unit.CELSIUS.equals(point.unit())) {
      chamber.capabilities().checkTemperature(point.path(), Words.rounded(value, 1));
    }
    List<Double> next = new ArrayList<>(parameters.current());
    next.set(SpecimenNodes.PARAMETERS.indexOf(point), value);
    // The last two are unused, and must be zero.
    parameters.set(
        next,
        next.stream().map(Words::tenths).collect(Collectors.joining(",", "PTC,", ",0.0,0.0")));
  }

  private Values readProgramStep(Values arguments) throws LinkException, Refusal {
    tags.require(SpecimenNodes.ENABLED);
    int number = arguments.get(ProgramNodes.START_NUMBER);
    int step = arguments.get(ProgramNodes.START_STEP);
    chamber.capabilities().checkProgram(number, step);
    SpecimenControl stored =
        chamber.monitor(
            "PRGM DATA PTC?,RAM:" + number + ",STEP" + step,
            frame -> ProgramReplies.specimenStep(frame, step));
    return Values.of(SpecimenNodes.STEP_ENABLED, stored.enabled())
        .and(SpecimenNodes.STEP_UPPER, stored.upper().orElse(0.0))
        .and(SpecimenNodes.STEP_LOWER, stored.lower().orElse(0.0));
  }
}
