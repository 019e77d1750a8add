package io.instrua.instrument.espec;

import io.instrua.instrument.espec.ProgramEvents.Place;
import io.instrua.instrument.espec.ProgramReplies.Heading;
import io.instrua.instrument.espec.ProgramReplies.Position;
import io.instrua.instrument.espec.program.StoredPrograms;
import io.instrua.link.LinkException;
import io.instrua.link.Ticker;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Handlers;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Follows and steers the program that runs, stored or remote. */
final class Programs implements Topic {
  /** The old series says RUN for both kinds, so there it is the one whose monitor answers. */
  private enum Kind {
    NONE,
    EITHER,
    STORED,
    REMOTE
  }

  private static final long MINUTE = Duration.ofMinutes(1).toNanos();

  private final Chamber chamber;
  private final Tags tags;
  private final Ticker ticker;
  private final Monitoring monitoring;
  private final ProgramEvents events;
  private final StoredPrograms stored;
  private final RemotePrograms remote;
  private final Query position;
  private final Query heading;
  private final Query remoteTime;
  private Kind kind = Kind.NONE;
  private boolean holding;
  private @Nullable Position place;

  /** The program that {@link #place} is known to be in. */
  private @Nullable Integer number;

  private @Nullable Long noTimeLeftSince;

  Programs(Schedule schedule, Monitoring monitoring, StoredPrograms stored) {
    this.stored = stored;
    this.chamber = schedule.chamber();
    this.tags = schedule.tags();
    this.ticker = schedule.context().ticker();
    this.monitoring = monitoring;
    this.events = new ProgramEvents(schedule);
    this.position =
        schedule
            .every(Schedule.Pace.PROGRESS, ProgramNodes.POSITION, this::readPosition)
            .needs(unit -> unit.programs() > 0)
            .onlyWhile(() -> kind == Kind.STORED || kind == Kind.EITHER);
    this.heading =
        schedule
            .every(Schedule.Pace.OUTPUTS, ProgramNodes.HEADING, this::readHeading)
            .needs(Capabilities::isNewSeries)
            .onlyWhile(() -> kind == Kind.STORED);
    this.remoteTime =
        schedule
            .every(Schedule.Pace.PROGRESS, List.of(RemoteNodes.MINUTES_LEFT), this::readRemoteTime)
            .onlyWhile(() -> kind == Kind.REMOTE || kind == Kind.EITHER);
    this.remote = new RemotePrograms(schedule);
  }

  @Override
  public void bind(Handlers handlers) {
    handlers.onCall(
        RemoteNodes.RUN_PRGM, arguments -> startRemote(arguments, Cooling.AUTOMATIC, 0));
    handlers.onCall(
        RemoteNodes.RUN_PRGM_WITH_OUTPUTS,
        arguments ->
            startRemote(
                arguments,
                arguments.get(RemoteNodes.WITH_COOLING),
                arguments.get(RemoteNodes.WITH_SIGNALS)));
    handlers.onCall(ProgramNodes.START, this::startStored);
    handlers.onCall(ProgramNodes.PAUSE, none -> steer("PAUSE"));
    handlers.onCall(ProgramNodes.CONTINUE, none -> steer("CONTINUE"));
    handlers.onCall(ProgramNodes.ADVANCE, none -> steer("ADVANCE"));
    handlers.onCall(ProgramNodes.END, arguments -> end(arguments.get(ProgramNodes.THEN)));
  }

  @Override
  public void connected(Capabilities capabilities) {
    kind = Kind.NONE;
    number = null;
    place = null;
    tags.lackUnless(
        capabilities.isNewSeries(),
        ProgramNodes.PAUSED,
        ProgramNodes.HOLDING,
        ProgramNodes.COUNTER_B);
    remote.connected(capabilities);
  }

  @Override
  public void observed(Replies.Monitor monitor, boolean modeChanged) {
    ModeDetail mode = monitor.mode();
    holding = mode.isHolding();
    tags.show(ProgramNodes.PAUSED, mode.isPaused());
    tags.show(ProgramNodes.HOLDING, holding);
    if (mode.mode() != Mode.RUN) {
      become(Kind.NONE);
      events.sawNone(mode.mode());
    } else if (!chamber.capabilities().isNewSeries()) {
      become(kind == Kind.NONE ? Kind.EITHER : kind);
    } else if (mode.isRemote()) {
      become(Kind.REMOTE);
      events.saw(Place.REMOTE, holding);
    } else {
      become(Kind.STORED);
    }
    if (modeChanged) {
      position.soon();
      remoteTime.soon();
    }
  }

  @Override
  public void commanded() {
    position.follow();
    remoteTime.follow();
    heading.afterLag();
  }

  private void become(Kind next) {
    if (next == Kind.REMOTE && kind != Kind.REMOTE) {
      remote.begun();
    }
    kind = next;
    if (next == Kind.EITHER) {
      return;
    }
    tags.show(ProgramNodes.RUNNING, next == Kind.STORED);
    tags.show(RemoteNodes.RUNNING, next == Kind.REMOTE);
    if (next != Kind.STORED) {
      place = null;
      number = null;
      stored.timeLeft().forget();
      tags.inactive(ProgramNodes.POSITION);
      tags.inactive(ProgramNodes.HEADING);
    }
    if (next != Kind.REMOTE) {
      noTimeLeftSince = null;
      tags.inactive(List.of(RemoteNodes.MINUTES_LEFT));
    }
  }

  /** Sends the monitor command of one kind of program, and learns from its answer which runs. */
  private <T> T ask(Kind of, String command, Function<String, Optional<T>> parser, Query other)
      throws LinkException, Refusal {
    try {
      T reply = chamber.monitor(command, parser);
      become(of);
      return reply;
    } catch (Refusal refusal) {
      if (kind == of && !chamber.capabilities().isNewSeries()) {
        become(Kind.EITHER);
        other.soon();
      }
      throw refusal;
    }
  }

  private void readPosition() throws LinkException, Refusal {
    Position now = ask(Kind.STORED, "PRGM MON?", ProgramReplies::position, remoteTime);
    if (place == null || !place.isSameStep(now)) {
      // One program can hand over to the next with no change of mode.
      number = null;
      heading.soon();
      if (place != null) {
        monitoring.announceStep();
      }
    }
    place = now;
    if (now.number().isPresent() || heading.isLacking()) {
      number = now.number().orElse(1);
    }
    tags.show(ProgramNodes.STEP, now.step());
    tags.show(ProgramNodes.STEP_MINUTES_LEFT, now.minutesLeft());
    tags.showIfAny(ProgramNodes.COUNTER_A, now.counters().stream().findFirst());
    tags.showIfAny(ProgramNodes.COUNTER_B, now.counters().stream().skip(1).findFirst());
    if (number != null) {
      showPlace(number, now);
    }
  }

  private void readHeading() throws LinkException, Refusal {
    Heading now = chamber.monitor("PRGM SET?", ProgramReplies::heading);
    tags.show(ProgramNodes.NAME, now.name());
    tags.show(ProgramNodes.ENDING, now.ending());
    if (place == null || (number != null && number != now.number())) {
      place = null;
      position.soon();
    } else if (number == null) {
      number = now.number();
      showPlace(number, place);
    }
  }

  private void showPlace(int program, Position at) {
    tags.show(ProgramNodes.NUMBER, program);
    stored.timeLeft().show(program, at.step(), at.minutesLeft(), at.counters(), holding);
    events.saw(new Place(program, at.step(), at.counters()), holding);
  }

  private void readRemoteTime() throws LinkException, Refusal {
    boolean firstLook = kind != Kind.REMOTE;
    long left = ask(Kind.REMOTE, "RUN PRGM MON?", ProgramReplies::remoteMinutesLeft, position);
    tags.show(RemoteNodes.MINUTES_LEFT, left);
    if (!chamber.capabilities().isNewSeries()) {
      // The old series reports no end, and may show 0:00 for the whole last minute.
      long now = ticker.nanos();
      if (left > 0) {
        noTimeLeftSince = null;
      } else if (noTimeLeftSince == null) {
        noTimeLeftSince = firstLook && !remoteTime.mayLag() ? now - MINUTE : now;
      }
      events.saw(Place.REMOTE, noTimeLeftSince != null && now - noTimeLeftSince >= MINUTE);
    }
  }

  private void startRemote(Values arguments, Cooling cooling, int signals)
      throws LinkException, Refusal {
    remote.start(arguments, cooling, signals);
    noTimeLeftSince = null;
    events.started(Place.REMOTE);
    monitoring.announceCommand();
  }

  private void startStored(Values arguments) throws LinkException, Refusal {
    int program = arguments.get(ProgramNodes.START_NUMBER);
    int step = arguments.get(ProgramNodes.START_STEP);
    chamber.capabilities().checkProgram(program, step);
    stored.requireSettled(program);
    chamber.set("PRGM,RUN,RAM:" + program + ",STEP" + step);
    events.started(new Place(program, step, List.of()));
    monitoring.announceCommand();
  }

  private void end(Ending then) throws LinkException, Refusal {
    if (then == Ending.NEXT_PROGRAM) {
      throw new Refusal(Status.BAD_OUT_OF_RANGE, "Then must be Off, Standby, Constant or Hold");
    }
    if (then == Ending.OFF) {
      chamber.capabilities().checkPanelPower();
    }
    steer("END," + (then == Ending.CONSTANT ? "CONST" : then.name()));
  }

  private void steer(String how) throws LinkException, Refusal {
    chamber.set("PRGM," + how);
    monitoring.announceCommand();
  }
}
