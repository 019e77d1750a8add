package io.instrua.instrument.netbox;

import io.instrua.link.LinkException;
import io.instrua.link.Request;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Common;
import io.instrua.runtime.Driver;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import io.instrua.runtime.Poll;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Joins the topics, and merges what polls and events say about the I/O and about restarts. */
final class NetboxDriver implements Driver {
  private static final Duration IO_OVERDUE = Duration.ofMillis(500);
  private static final Duration TIME_TO_RESTART = Duration.ofSeconds(15);

  private final DriverContext context;
  private final NetboxSettings settings;
  private final Conversation unit;
  private final UnitClock clock;
  private final IoImage image;
  private final Identity identity;
  private final UnitSettings unitSettings;
  private final IoCommands commands;
  private final Watchdog watchdog;
  private final WatchdogKeeper keeper;
  private final SlowPolls slowPolls;
  private final Optional<EventStream> events;
  private final List<Point<?>> ioPoints;
  private final Poll ioPoll;
  private boolean connected;
  private @Nullable Long ioReadAt;

  NetboxDriver(DriverContext context, NetboxSettings settings, EventSenders senders) {
    this.context = context;
    this.settings = settings;
    this.unit = new Conversation(context.port(), context::report, settings);
    this.clock = new UnitClock(context.ticker());
    this.image = new IoImage(context, settings);
    this.identity = new Identity(context, unit);
    this.unitSettings = new UnitSettings(context, unit);
    this.watchdog = new Watchdog(unit, context.pollPeriod());
    this.keeper = new WatchdogKeeper(context, watchdog);
    this.ioPoints = new ArrayList<>(image.points());
    ioPoints.add(Identity.UPTIME);
    this.ioPoll = new Poll(context.pollPeriod(), ioPoints, this::readIo);
    this.commands = new IoCommands(context, unit, image, this::readBack, this::doubtIo);
    this.slowPolls = new SlowPolls(context, this::keepIoFresh, this::readIo);
    this.events =
        settings
            .events()
            .map(where -> new EventStream(context, where, senders, clock, this::signalled));
  }

  @Override
  public void bind(Handlers handlers) {
    unitSettings.bind(handlers, slowPolls, this::readBack);
    commands.bind(handlers, slowPolls, settings.analog());
    new WatchdogTags(context, watchdog).bind(handlers, slowPolls);
    new DataLog(context, unit, slowPolls).bind(handlers);
    slowPolls.add(
        Duration.ofSeconds(30), identity.points(), Status.BAD_NOT_SUPPORTED, this::identify);
    handlers.onCall(Actions.RESET, none -> reset());
  }

  @Override
  public List<Poll> polls() {
    List<Poll> polls = new ArrayList<>(slowPolls.all());
    // On RS-232C the input ranges come first, so that the first volts can be worked out.
    polls.add(unit.isSerial() ? 1 : 0, ioPoll);
    polls.add(2, keeper.poll());
    events.ifPresent(
        stream -> polls.add(new Poll(Duration.ofSeconds(1), List.of(), stream::supervise)));
    return polls;
  }

  @Override
  public void start() {
    unitSettings.start();
    commands.start();
    keeper.start();
    events.ifPresent(EventStream::listen);
  }

  @Override
  public void connect() throws LinkException {
    events.ifPresent(EventStream::listen);
    identify();
    events.ifPresent(EventStream::connected);
    connected = true;
  }

  @Override
  public boolean unsolicited(String frame) {
    return unit.tolerates(frame);
  }

  @Override
  public void disconnected() {
    connected = false;
    ioReadAt = null;
    image.interrupted();
  }

  @Override
  public void leave() throws LinkException {
    keeper.leave();
  }

  @Override
  public void close() {
    events.ifPresent(EventStream::close);
  }

  private void identify() throws LinkException {
    String macAddress = identity.read().macAddress();
    events.ifPresent(stream -> stream.identify(macAddress));
  }

  private void readIo() throws LinkException {
    image.pollBegins();
    long sentAt = context.ticker().nanos();
    Snapshot snapshot = unit.require("mix", words -> Snapshot.ofMix(words, !unit.isSerial()));
    ioReadAt = context.ticker().nanos();
    if (clock.hasRestarted(snapshot.cpuMillis(), sentAt)) {
      image.restarted();
    }
    if (clock.polled(snapshot.cpuMillis(), sentAt)) {
      events.ifPresent(EventStream::restarted);
      announceRestart("its CPU time began again");
    }
    image.polled(snapshot);
    context.publish(Identity.UPTIME, Math.min(snapshot.cpuMillis() / 1000, 0xFFFF_FFFFL));
    Optional.ofNullable(snapshot.detail())
        .map(Snapshot.Detail::message)
        .ifPresent(message -> SettingsTable.MESSAGE_1.publish(context, message));
    events.ifPresent(stream -> stream.polled(snapshot, sentAt));
  }

  private void keepIoFresh() throws LinkException {
    if (ioReadAt != null
        && context.ticker().nanos() - ioReadAt
            > Math.max(IO_OVERDUE.toNanos(), context.pollPeriod().toNanos())) {
      readIo();
    }
  }

  /** After a confirmed write, which stays confirmed even if this reading fails. */
  private void readBack() {
    try {
      readIo();
    } catch (LinkException e) {
      doubtIo();
    }
  }

  private void doubtIo() {
    ioPoints.stream()
        .filter(point -> context.sample(point).status().isGood())
        .forEach(context::keepLastKnown);
    ioPoll.soon();
  }

  private boolean signalled(EventFrame event, Snapshot snapshot, boolean partOfStream) {
    if (clock.signalled(event.isRestart())) {
      announceRestart("it sent RST");
    }
    // An RST event may be minutes old, and its time cannot be compared with the last start's.
    if (event.isRestart() || !connected || ioReadAt == null) {
      ioPoll.soon();
      return true;
    }
    if (snapshot.detail() == null && !partOfStream) {
      ioPoll.soon();
    }
    return image.signalled(snapshot, partOfStream);
  }

  private void announceRestart(String evidence) {
    context.raise(Common.RESTARTED, "The unit has restarted: " + evidence, Values.NONE);
    slowPolls.soon();
  }

  /** The command has no reply. What confirms it is a CPU time that has begun again. */
  private void reset() throws LinkException, Refusal {
    Actions.requireSerial(unit);
    long before = identity.read().cpuMillis();
    long sentAt = context.ticker().nanos();
    context.port().send(Request.unanswered(Request.Kind.SETTING, "reset"));
    doubtIo();
    while (true) {
      context.waitFor(Duration.ofMillis(500));
      long waited = Duration.ofNanos(context.ticker().nanos() - sentAt).toMillis();
      boolean givesUp = waited > TIME_TO_RESTART.toMillis();
      try {
        long now = identity.read().cpuMillis();
        if (now < before || now < waited) {
          return;
        }
      } catch (LinkException e) {
        if (givesUp || e.kind() == LinkException.Kind.DOWN) {
          throw e;
        }
      }
      if (givesUp) {
        throw new Refusal(Status.BAD_TIMEOUT, "Sent, but the unit has not restarted");
      }
    }
  }
}
