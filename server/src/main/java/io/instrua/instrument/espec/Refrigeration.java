package io.instrua.instrument.espec;

import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.UINT16;

import io.instrua.link.LinkException;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.runtime.Handlers;
import java.util.List;
import java.util.Optional;

/** The refrigerator's settings and state. */
final class Refrigeration implements Topic {
  private static final Point<Cooling> SETTING =
      Point.of(
              "Refrigeration.Setting",
              Cooling.TYPE,
              "The setting of constant operation No. 1, from CONSTANT SET?,REF and set with SET.")
          .writableBy(OPERATOR)
          .recorded();
  private static final Point<Cooling> ACTIVE_SETTING =
      Point.of("Refrigeration.ActiveSetting", Cooling.TYPE, "The setting in force now, from SET?.")
          .recorded();
  private static final Point<Boolean> RUNNING =
      Point.of("Refrigeration.Running", BOOLEAN, "Whether a refrigerator runs, from REF?.")
          .recorded();
  private static final Point<Integer> RUNNING_COUNT =
      Point.of("Refrigeration.RunningCount", UINT16, "How many refrigerators run, from REF?.");

  private final Chamber chamber;
  private final Tags tags;
  private final Monitoring monitoring;
  private final Query inForce;
  private final Query constant;
  private final Query running;

  Refrigeration(Schedule schedule, Monitoring monitoring) {
    this.chamber = schedule.chamber();
    this.tags = schedule.tags();
    this.monitoring = monitoring;
    inForce =
        schedule
            .every(Schedule.Pace.OUTPUTS, List.of(ACTIVE_SETTING, SETTING), this::readInForce)
            .needs(Capabilities::hasRefrigeration);
    constant =
        schedule
            .every(
                Schedule.Pace.SETTINGS,
                List.of(SETTING),
                () ->
                    tags.show(
                        SETTING, chamber.monitor("CONSTANT SET?,REF", Replies::constantCooling)))
            .needs(Capabilities::hasRefrigeration)
            .onlyWhile(() -> chamber.capabilities().isNewSeries());
    running =
        schedule
            .every(Schedule.Pace.OUTPUTS, List.of(RUNNING, RUNNING_COUNT), this::readRunning)
            .needs(Capabilities::hasRefrigeration);
  }

  static void declare(Model.Builder model) {
    model
        .group("Refrigeration", "The refrigerator.")
        .add(SETTING, ACTIVE_SETTING, RUNNING, RUNNING_COUNT);
  }

  @Override
  public void bind(Handlers handlers) {
    handlers.onWrite(
        SETTING,
        cooling -> {
          tags.require(SETTING);
          chamber.set("SET," + cooling.wordFor(chamber.capabilities()));
          constant.follow();
          inForce.follow();
          running.afterLag();
        });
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
    running.afterLag();
  }

  private void readInForce() throws LinkException, Refusal {
    Cooling now = chamber.monitor("SET?", Replies::cooling);
    if (chamber.capabilities().isNewSeries()) {
      tags.show(ACTIVE_SETTING, now);
      return;
    }
    // When stopped, the old series says REF9 whatever is set.
    monitoring.onceConfirmed(
        inForce,
        now,
        mode -> {
          tags.showIfAny(ACTIVE_SETTING, mode.isStopped() ? Optional.empty() : Optional.of(now));
          if (mode == ModeDetail.CONSTANT) {
            tags.show(SETTING, now);
          } else {
            tags.keepLastKnown(List.of(SETTING));
          }
        });
  }

  private void readRunning() throws LinkException, Refusal {
    int count = chamber.monitor("REF?", Replies::refrigerators);
    tags.show(RUNNING, count > 0);
    tags.show(RUNNING_COUNT, count);
  }
}
