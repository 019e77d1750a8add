package io.instrua.app;

import io.instrua.instrument.espec.ProgramNodes;
import io.instrua.instrument.espec.RemoteNodes;
import io.instrua.instrument.espec.program.Profile;
import io.instrua.instrument.espec.program.TimeLeft;
import io.instrua.model.Point;
import io.instrua.model.Sample;
import io.instrua.model.Unit;
import io.instrua.runtime.Instrument;
import io.instrua.web.ProgramCurve;
import io.instrua.web.ProgramCurve.Leg;
import io.instrua.web.ProgramCurve.Position;
import io.instrua.web.ProgramCurve.Repeat;
import io.instrua.web.ProgramCurve.Trace;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Turns a chamber's running program, stored or remote, into the status page's curve. */
final class ChamberCurves {
  private final Instrument chamber;

  private ChamberCurves(Instrument chamber) {
    this.chamber = chamber;
  }

  /**
   * Empty if no program runs, and for any other type of instrument. It asks the chamber nothing.
   */
  static Optional<ProgramCurve> of(Instrument instrument) {
    return instrument.service(Profile.Source.class).flatMap(new ChamberCurves(instrument)::running);
  }

  private Optional<ProgramCurve> running(Profile.Source source) {
    if (known(RemoteNodes.RUNNING).orElse(false)) {
      return Optional.of(remote());
    }
    return known(ProgramNodes.NUMBER).map(number -> stored(number, source));
  }

  private ProgramCurve stored(int number, Profile.Source source) {
    String title =
        "Program " + number + known(ProgramNodes.NAME).map(name -> ": " + name).orElse("");
    Optional<Position> position =
        good(ProgramNodes.STEP)
            .flatMap(
                step ->
                    good(ProgramNodes.STEP_MINUTES_LEFT)
                        .map(
                            left ->
                                new Position(
                                    state(), step, left, good(TimeLeft.MINUTES).orElse(null))));
    return curve(title, source.running(number).orElse(new Profile(List.of(), List.of())), position);
  }

  private ProgramCurve remote() {
    var temperature = course(RemoteNodes.START_TEMPERATURE, RemoteNodes.END_TEMPERATURE);
    var humidity =
        known(RemoteNodes.CONTROL_HUMIDITY).orElse(false)
            ? course(RemoteNodes.START_HUMIDITY, RemoteNodes.END_HUMIDITY)
            : new Profile.Course(null, null);
    List<Profile.Stage> stages =
        known(RemoteNodes.MINUTES).stream()
            .map(minutes -> new Profile.Stage(minutes, temperature, humidity))
            .toList();
    return curve(
        "Remote program",
        new Profile(stages, List.of()),
        good(RemoteNodes.MINUTES_LEFT).map(left -> new Position(state(), 1, left, left)));
  }

  private static ProgramCurve curve(String title, Profile profile, Optional<Position> position) {
    return new ProgramCurve(
        title,
        profile.stages().stream().map(Profile.Stage::minutes).toList(),
        Stream.of(
                trace("Temperature", Unit.CELSIUS, profile, Profile.Stage::temperature),
                trace("Humidity", Unit.PERCENT, profile, Profile.Stage::humidity))
            .filter(trace -> trace.legs().stream().anyMatch(leg -> leg.to() != null))
            .toList(),
        profile.repeats().stream()
            .map(loop -> new Repeat(loop.first(), loop.last(), loop.cycles()))
            .toList(),
        position.orElse(null));
  }

  private static Trace trace(
      String label, Unit unit, Profile profile, Function<Profile.Stage, Profile.Course> quantity) {
    return new Trace(
        label,
        unit.symbol(),
        profile.stages().stream()
            .map(quantity)
            .map(course -> new Leg(course.from(), course.to()))
            .toList());
  }

  private Profile.Course course(Point<Double> from, Point<Double> to) {
    return new Profile.Course(known(from).orElse(null), known(to).orElse(null));
  }

  private String state() {
    if (good(ProgramNodes.PAUSED).orElse(false)) {
      return "Paused";
    }
    return good(ProgramNodes.HOLDING).orElse(false) ? "Ended, holding" : "Running";
  }

  private <T> Optional<T> known(Point<T> point) {
    return Optional.ofNullable(chamber.cell(point).sample().value());
  }

  private <T> Optional<T> good(Point<T> point) {
    Sample<T> sample = chamber.cell(point).sample();
    return sample.status().isGood() ? Optional.ofNullable(sample.value()) : Optional.empty();
  }
}
