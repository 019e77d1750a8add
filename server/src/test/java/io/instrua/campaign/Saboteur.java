package io.instrua.campaign;

import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Brings about one fault at a time, and ends it. */
final class Saboteur {
  private static final Duration LONG_FREEZE = Duration.ofSeconds(20);
  private static final Duration LONGEST_BACKLOG = Duration.ofMinutes(2);
  private static final Duration TIME_TO_STRIKE = Duration.ofSeconds(3);

  private final Stage stage;
  private final Wiring wiring;
  private final FaultySimulation faults;
  private final Rig rig;
  private final Oracle oracle;
  private final Random random;
  private final Duration timeout;
  private final Consumer<String> announce;

  Saboteur(
      Stage stage,
      Wiring wiring,
      Rig rig,
      Oracle oracle,
      Random random,
      Duration timeout,
      Consumer<String> announce) {
    this.stage = stage;
    this.wiring = wiring;
    this.faults = wiring.faults();
    this.rig = rig;
    this.oracle = oracle;
    this.random = random;
    this.timeout = timeout;
    this.announce = announce;
  }

  /** Returns once the instruments answer again: true if the fault found something to strike. */
  boolean cause(Trouble trouble) {
    announce.accept(trouble.name());
    return switch (trouble) {
      case HALF_OPEN -> {
        boolean[] struck = {false};
        ambush(() -> struck[0] = wiring.leaveHalfOpen());
        yield struck[0];
      }
      case UNPLUG -> {
        stage.pass(timeouts(0, 1));
        wiring.unplug();
        stage.pass(timeouts(0, 8));
        wiring.plugIn();
        yield true;
      }
      case POWER_CYCLE -> {
        ambush(faults::powerCycle);
        stage.pass(rig.powerUp());
        yield true;
      }
      case DEAD_ADDRESS -> cutOffOne();
      case LATE_START -> false;
      default -> spoil(trouble.fault);
    };
  }

  private boolean cutOffOne() {
    if (rig.specimens().size() == 1) {
      return false;
    }
    Specimen victim = rig.specimens().get(random.nextInt(rig.specimens().size()));
    ambush(() -> victim.setCutOff(true));
    stage.pass(timeouts(1, 20));
    stage.run(() -> victim.setCutOff(false));
    return true;
  }

  private boolean spoil(Fault fault) {
    boolean held = fault != Fault.FREEZE && random.nextInt(3) == 0;
    // One fault in five comes on a line that also echoes, or that splits every reply.
    Fault companion = random.nextBoolean() ? Fault.ECHO : Fault.SPLIT;
    boolean accompanied = random.nextInt(5) == 0 && companion != fault;
    Duration time = timeOf(fault);
    announce.accept(
        "%s %s %s ms%s"
            .formatted(
                fault,
                held ? "held" : "once",
                time.toMillis(),
                accompanied ? " with " + companion : ""));
    long before = faults.strikes(fault);
    ambush(
        () -> {
          openWindows(fault, time, held);
          if (accompanied) {
            faults.hold(companion, Duration.ofMillis(2));
          }
          if (held) {
            faults.hold(fault, time);
          } else {
            faults.once(fault, time);
          }
        });
    boolean struck = stage.await(() -> faults.strikes(fault) > before, TIME_TO_STRIKE);
    stage.pass(held ? timeouts(0, 8) : time);
    stage.run(faults::clearAll);
    if (held && fault == Fault.SPLIT) {
      // The stalls add up, and each frame that was struck is still to suffer its own.
      stage.await(() -> !faults.holdsBackReplies(), LONGEST_BACKLOG);
    } else if (held && fault != Fault.ENDLESS) {
      stage.pass(time);
    }
    return struck;
  }

  private void openWindows(Fault fault, Duration time, boolean held) {
    if (fault == Fault.CORRUPT) {
      oracle.flips.open(stage.nanos());
    }
    boolean delays = fault == Fault.LATE || fault == Fault.FREEZE;
    boolean longDelay = delays && time.compareTo(timeout.multipliedBy(2)) > 0;
    boolean pileUp = held && (fault == Fault.SPLIT || fault == Fault.REPEAT);
    if ((longDelay && rig.delays() != Rig.Delays.REVEALED)
        || (pileUp && rig.delays() == Rig.Delays.HIDDEN)) {
      oracle.delays.open(stage.nanos());
    }
  }

  private Duration timeOf(Fault fault) {
    return switch (fault) {
      case LATE -> delay();
      case FREEZE -> random.nextInt(3) == 0 ? LONG_FREEZE : delay();
      case SPLIT -> timeouts(0, 1.8);
      case REPEAT -> random.nextBoolean() ? Duration.ofMillis(random.nextInt(5)) : timeouts(0, 0.5);
      case ENDLESS -> timeouts(0, 4);
      default -> Duration.ZERO;
    };
  }

  /** In time, too late, or later than twice the timeout. Wire time needs room below that bound. */
  private Duration delay() {
    return switch (random.nextInt(4)) {
      case 0 -> timeouts(0.5, 1);
      case 1 -> timeouts(2.01, 6);
      default -> timeouts(1, 1.8);
    };
  }

  private Duration timeouts(double least, double most) {
    return Duration.ofNanos((long) (timeout.toNanos() * random.nextDouble(least, most)));
  }

  /** Acts just before one of the next requests, so that every step of a command gets its turn. */
  private void ambush(Runnable action) {
    var sprung = new AtomicBoolean();
    int requests = random.nextInt(1 + random.nextInt(8));
    stage.run(
        () ->
            wiring.ambush(
                requests,
                () -> {
                  action.run();
                  sprung.set(true);
                }));
    stage.await(sprung::get, TIME_TO_STRIKE);
    stage.run(wiring::springAmbush);
  }
}
