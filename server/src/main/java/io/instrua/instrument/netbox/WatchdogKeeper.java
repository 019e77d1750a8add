package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Poll;
import io.instrua.runtime.WatchdogOrder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Keeps the unit's watchdog armed for as long as the server runs, if the failsafe asks for that.
 */
final class WatchdogKeeper {
  private final DriverContext context;
  private final Watchdog watchdog;
  private boolean armed;

  WatchdogKeeper(DriverContext context, Watchdog watchdog) {
    this.context = context;
    this.watchdog = watchdog;
  }

  /** The unit forgets the setting when it restarts, and a watchdog that has tripped stays still. */
  Poll poll() {
    return new Poll(Duration.ofSeconds(2), List.of(), this::keep)
        .onlyWhile(() -> order().isPresent());
  }

  void start() {
    if (order().isPresent()) {
      context.setWritable(WatchdogTags.MODE, false);
      context.setWritable(WatchdogTags.TIMEOUT, false);
    }
  }

  /** Left armed, it would move the outputs, and an orderly shutdown must not. */
  void leave() throws LinkException {
    try {
      disarm();
    } catch (Refusal refusal) {
      context.report("The watchdog is still armed, and will trip: " + refusal.getMessage());
    }
  }

  private Optional<WatchdogOrder> order() {
    return context.service(WatchdogOrder.class);
  }

  private void keep() throws LinkException {
    WatchdogOrder order = order().orElseThrow();
    try {
      arm(order);
      order.problem().accept("");
    } catch (Refusal refusal) {
      String problem = "The unit's watchdog is not armed: " + refusal.getMessage();
      context.report(problem);
      order.problem().accept(problem);
    }
  }

  private void arm(WatchdogOrder order) throws LinkException, Refusal {
    String pattern = NetboxActuators.Levels.of(order.safe()).pattern();
    int seconds = (int) order.timeout().toSeconds();
    Watchdog.State state = watchdog.read();
    if (!state.pattern().equals(pattern)) {
      disarm();
      throw new Refusal(
          Status.BAD_CONFIGURATION_ERROR,
          "its pattern is "
              + state.pattern()
              + ", but the failsafe needs "
              + pattern
              + ". Set it with wdog-do-config on RS-232C");
    }
    boolean ours = state.mode() == Watchdog.Mode.ONCE && state.seconds() == seconds;
    if (ours && state.secondsLeft() == 0) {
      context.report("The unit's watchdog has tripped, and has set the outputs to " + pattern);
    }
    // Before the command, which may take effect although its reply is lost.
    armed = true;
    if (!ours || state.secondsLeft() == 0) {
      watchdog.set(Watchdog.Mode.ONCE, seconds);
    }
  }

  private void disarm() throws LinkException, Refusal {
    if (!armed) {
      return;
    }
    int seconds = (int) order().orElseThrow().timeout().toSeconds();
    try {
      watchdog.set(Watchdog.Mode.OFF, seconds);
    } catch (LinkException e) {
      // One lost datagram must not cost the outputs, and this setting is safe to repeat.
      watchdog.set(Watchdog.Mode.OFF, seconds);
    }
    armed = false;
  }
}
