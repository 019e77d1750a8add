package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.STARTS;
import static io.instrua.model.Command.Effect.STOPS;
import static io.instrua.model.Role.ENGINEER;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;

import io.instrua.link.LinkException;
import io.instrua.model.Command;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.Handlers;
import java.util.List;

/** Starting constant operation, stopping, panel power and key protection. */
final class Operating implements Topic {
  /** The manual's warning, for every command that starts a chamber. */
  static final String WARNING = " A remote start can injure someone who is working in the chamber.";

  private static final Command RUN_CONSTANT =
      Command.of(
          "RunConstant",
          OPERATOR,
          STARTS,
          "Starts constant operation No. 1, with MODE,CONSTANT." + WARNING);
  static final Command STOP =
      Command.of(
          "Stop", OPERATOR, STOPS, "Ends whatever runs and goes to standby, with MODE,STANDBY.");
  private static final Command POWER_ON =
      Command.of(
          "PowerOn",
          OPERATOR,
          STARTS,
          "Switches the panel on and starts constant operation No. 1, with POWER,ON." + WARNING);
  static final Command POWER_OFF =
      Command.of(
          "PowerOff",
          OPERATOR,
          STOPS,
          "Ends whatever runs and switches the panel off, with POWER,OFF.");
  private static final Point<Boolean> KEY_PROTECTION =
      Point.of(
              "KeyProtection",
              BOOLEAN,
              "Whether the panel's keys are locked, from KEYPROTECT? and set with KEYPROTECT. The chamber unlocks them on an alarm.")
          .writableBy(ENGINEER);

  private final Chamber chamber;
  private final Monitoring monitoring;
  private final Query keys;
  private int alarms;

  Operating(Schedule schedule, Monitoring monitoring) {
    this.chamber = schedule.chamber();
    this.monitoring = monitoring;
    this.keys =
        schedule.every(
            Schedule.Pace.SETTINGS,
            List.of(KEY_PROTECTION),
            () ->
                schedule
                    .tags()
                    .show(KEY_PROTECTION, chamber.monitor("KEYPROTECT?", Replies::onOff)));
  }

  static void declare(Model.Builder model) {
    model.add(KEY_PROTECTION, RUN_CONSTANT, STOP, POWER_ON, POWER_OFF);
  }

  @Override
  public void bind(Handlers handlers) {
    handlers.onCall(RUN_CONSTANT, none -> command("MODE,CONSTANT"));
    handlers.onCall(STOP, none -> command("MODE,STANDBY"));
    handlers.onCall(POWER_ON, none -> powerOn());
    handlers.onCall(
        POWER_OFF,
        none -> {
          chamber.capabilities().checkPanelPower();
          command("POWER,OFF");
        });
    handlers.onWrite(
        KEY_PROTECTION,
        on -> {
          chamber.set(on ? "KEYPROTECT,ON" : "KEYPROTECT,OFF");
          keys.follow();
        });
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    if (monitor.alarms() > alarms) {
      keys.afterLag();
    }
    alarms = monitor.alarms();
  }

  private void powerOn() throws LinkException, Refusal {
    if (!chamber.capabilities().isNewSeries() && monitoring.is(Mode.RUN)) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "On the old series POWER,ON does not end a running program. Use RunConstant.");
    }
    command("POWER,ON");
  }

  private void command(String text) throws LinkException, Refusal {
    chamber.set(text);
    monitoring.announceCommand();
  }
}
