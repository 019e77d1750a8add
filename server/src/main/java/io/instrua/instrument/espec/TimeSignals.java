package io.instrua.instrument.espec;

import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;

import io.instrua.link.LinkException;
import io.instrua.model.Model;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.Handlers;
import java.util.List;
import java.util.stream.IntStream;

/** The time signals: relay outputs that constant operation and program steps switch. */
final class TimeSignals implements Topic {
  static final int MOST = 11;

  private record Signal(int number, Point<Boolean> active, Point<Boolean> setting) {
    static Signal of(int number) {
      String path = "TimeSignals.Signal" + number;
      return new Signal(
          number,
          Point.of(path + ".Active", BOOLEAN, "Whether RELAY? lists it as on.").recorded(),
          Point.of(
                  path + ".Setting",
                  BOOLEAN,
                  "Whether it is on in constant operation No. 1, from CONSTANT SET?,RELAY and set with RELAY.")
              .writableBy(OPERATOR));
    }

    List<Point<?>> points() {
      return List.of(active, setting);
    }
  }

  private static final List<Signal> ALL =
      IntStream.rangeClosed(1, MOST).mapToObj(Signal::of).toList();
  private static final List<Point<Boolean>> SETTINGS = ALL.stream().map(Signal::setting).toList();

  private final Chamber chamber;
  private final Tags tags;
  private final Monitoring monitoring;
  private final Query inForce;
  private final Query constant;

  TimeSignals(Schedule schedule, Monitoring monitoring) {
    this.chamber = schedule.chamber();
    this.tags = schedule.tags();
    this.monitoring = monitoring;
    inForce =
        schedule
            .every(
                Schedule.Pace.OUTPUTS,
                ALL.stream().flatMap(signal -> signal.points().stream()).toList(),
                this::readInForce)
            .needs(unit -> unit.timeSignals() > 0);
    constant =
        schedule
            .every(
                Schedule.Pace.SETTINGS,
                SETTINGS,
                () -> showSettings(chamber.monitor("CONSTANT SET?,RELAY", Replies::numbers)))
            .needs(unit -> unit.timeSignals() > 0)
            .onlyWhile(() -> chamber.capabilities().isNewSeries());
  }

  static void declare(Model.Builder model) {
    model.group("TimeSignals", "The relay outputs.");
    for (Signal signal : ALL) {
      model
          .group(Names.parentOf(signal.active().path()), "Time signal " + signal.number() + ".")
          .add(signal.points());
    }
  }

  static void require(Tags tags, int number) throws Refusal {
    if (!tags.has(ALL.get(number - 1).setting())) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "This chamber has no time signal " + number);
    }
  }

  @Override
  public void bind(Handlers handlers) {
    ALL.forEach(signal -> handlers.onWrite(signal.setting(), on -> write(signal, on)));
  }

  @Override
  public void connected(Capabilities capabilities) {
    ALL.stream().skip(capabilities.timeSignals()).forEach(signal -> tags.lack(signal.points()));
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

  private void write(Signal signal, boolean on) throws LinkException, Refusal {
    require(tags, signal.number());
    // No. 1 is also refused while the panel gives its output another use, and that can change.
    List<Point<?>> missing = signal.number() > 1 ? signal.points() : List.of();
    chamber.set("RELAY," + (on ? "ON," : "OFF,") + signal.number(), () -> tags.lack(missing));
    constant.follow();
    inForce.follow();
  }

  private void readInForce() throws LinkException, Refusal {
    List<Integer> on = chamber.monitor("RELAY?", Replies::numbers);
    for (Signal signal : ALL) {
      if (on.contains(signal.number()) && !tags.has(signal.active())) {
        tags.restore(signal.points());
        constant.soon();
      }
      tags.show(signal.active(), on.contains(signal.number()));
    }
    if (!chamber.capabilities().isNewSeries()) {
      monitoring.onceConfirmed(
          inForce,
          on,
          mode -> {
            if (mode == ModeDetail.CONSTANT) {
              showSettings(on);
            } else {
              tags.keepLastKnown(SETTINGS);
            }
          });
    }
  }

  private void showSettings(List<Integer> on) {
    ALL.forEach(signal -> tags.show(signal.setting(), on.contains(signal.number())));
  }
}
