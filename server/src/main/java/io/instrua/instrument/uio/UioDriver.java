package io.instrua.instrument.uio;

import io.instrua.config.Spelling;
import io.instrua.link.LinkException;
import io.instrua.model.Command;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DeviceHealth;
import io.instrua.runtime.Driver;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import io.instrua.runtime.Poll;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Ties the nodes to the parts of the driver, and decides what is read how often. */
final class UioDriver implements Driver {
  private static final Duration SLOW = Duration.ofSeconds(1);
  private static final int BUSY = 90;

  private final DriverContext context;
  private final UioSettings settings;
  private final Queries queries;
  private final Session session;
  private final Ports ports;
  private final Registers registers;
  private final Pulses pulses;
  private final Memory memory;
  private final Runs runs;
  private final Player player;
  private final Handshake handshake;
  private boolean setUp;

  UioDriver(DriverContext context, UioSettings settings) {
    this.context = context;
    this.settings = settings;
    queries = new Queries(context.port());
    session = new Session(context, queries);
    ports = new Ports(context, session);
    registers = new Registers(context, session, settings.edges());
    pulses = new Pulses(context, session, registers);
    memory = new Memory(context, session, settings.memoryFormat());
    runs = new Runs(context, session, memory);
    player = new Player(context, session, memory, runs, settings.trigger());
    handshake = new Handshake(context, session, runs, settings.handshakeTimeout());
    session.onRestart(runs::restarted);
  }

  @Override
  public void start() {
    context.publish(PlayModel.PATTERNS, String.join(", ", settings.patterns().keySet()));
    context.withhold(UioModel.SELF_TEST_RESULT, Status.BAD_STATE_NOT_ACTIVE);
  }

  @Override
  public void connect() throws LinkException {
    setUp = false;
    session.identify();
    ports.showLayout();
    registers.setUp();
    pulses.start();
    runs.survey();
    setUp = true;
  }

  @Override
  public List<Poll> polls() {
    Duration quick = context.pollPeriod();
    Duration slow = quick.compareTo(SLOW) > 0 ? quick : SLOW;
    List<Point<?>> io = new ArrayList<>(Ports.points());
    io.addAll(Pulses.points());
    io.addAll(StatusModel.STANDARD_EVENT.points());
    io.addAll(Runs.POINTS);

    List<Poll> polls = new ArrayList<>();
    polls.add(poll(quick, io, this::pollIo));
    polls.add(poll(slow, Ports.layoutPoints(), this::pollLayout));
    polls.add(poll(slow, List.of(UioModel.INPUT_FORMAT), this::readInputFormat));
    polls.add(poll(slow, Memory.points(), memory::poll));
    List<Register> steady = new ArrayList<>(Registers.settable());
    steady.add(StatusModel.STATUS_BYTE);
    StatusModel.WATCHES.forEach(watch -> steady.add(watch.condition()));
    steady.forEach(
        register -> polls.add(poll(slow, register.points(), () -> registers.poll(register))));
    return polls;
  }

  private Poll poll(Duration period, List<? extends Point<?>> points, Poll.Reading reading) {
    return new Poll(period, points, queries.asPoll(reading));
  }

  @Override
  public boolean unsolicited(String frame) {
    queries.stray(frame);
    return false;
  }

  @Override
  public void bind(Handlers handlers) {
    bindPorts(handlers);
    bindPlay(handlers);
    bindMemory(handlers);
    bindStatus(handlers);
    bindHandshake(handlers);
  }

  /** Comes first in every operation: drops old error bits, and recovers from a restart. */
  private void catchUp() throws LinkException {
    session.readEvents();
    if (!setUp || !session.isIdentified()) {
      connect();
    }
  }

  /** PLAY goes before the ports, so that they show a pattern's last value once it has ended. */
  private void pollIo() throws LinkException {
    catchUp();
    runs.poll();
    ports.poll();
    pulses.poll();
  }

  private void pollLayout() throws LinkException {
    if (session.ask(Requests.IO_MODE) != session.layout().ioMode()) {
      connect();
    }
    ports.showLayout();
  }

  private InputFormat readInputFormat() throws LinkException {
    InputFormat format = session.ask(Requests.INPUT_FORMAT);
    context.publish(UioModel.INPUT_FORMAT, format);
    return format;
  }

  private void bindPorts(Handlers handlers) {
    for (int port = 0; port < Layout.PORTS; port++) {
      UioModel.PortNodes nodes = UioModel.PORTS.get(port);
      String whole = Target.port(port).name();
      onWrite(handlers, nodes.value(), value -> writePort(whole, value));
      for (int bit = 0; bit < 8; bit++) {
        String name = "BIT" + port + bit;
        onWrite(handlers, nodes.bits().get(bit), on -> writePort(name, on ? 1 : 0));
      }
    }
    onCall(
        handlers,
        UioModel.OUTPUT,
        call -> output(call.get(UioModel.TARGET), call.get(UioModel.VALUE)));
    onQuery(
        handlers,
        UioModel.READ,
        call ->
            Values.of(
                UioModel.VALUE, ports.read(session.layout().target(call.get(UioModel.TARGET)))));
    onWrite(
        handlers,
        UioModel.INPUT_FORMAT,
        format -> session.set(Requests.setInputFormat(format), () -> readInputFormat() == format));
    onCall(handlers, UioModel.RESET, call -> reset());
    onQuery(handlers, UioModel.SELF_TEST, call -> Values.of(UioModel.RESULT, selfTest()));
  }

  private void bindPlay(Handlers handlers) {
    onPlay(handlers, PlayModel.PLAY, call -> play(call, call.get(PlayModel.REPEAT)));
    onPlay(handlers, PlayModel.PLAY_FOREVER, call -> play(call, Timing.FOREVER));
    onPlay(handlers, PlayModel.PLAY_PATTERN, call -> playPattern(call.get(PlayModel.NAME).strip()));
    onPlay(handlers, PlayModel.ABORT, call -> player.stopAll(Requests.ABORT));
    onPlay(handlers, PlayModel.TRIGGER, call -> player.trigger());
    onPlay(handlers, PlayModel.STOP_TARGET, call -> player.stop(playTarget(call)));
    onPlay(
        handlers,
        PlayModel.ARM,
        call ->
            player.arm(
                call.get(PlayModel.TARGET),
                new Requests.Assignment(call.get(PlayModel.BLOCK), call.get(PlayModel.COUNT)),
                new Timing(call.get(PlayModel.INTERVAL), call.get(PlayModel.REPEAT_OR_FOREVER))));
    onQuery(handlers, PlayModel.READ_SETTINGS, call -> player.settings(playTarget(call)));
  }

  private void bindMemory(Handlers handlers) {
    onCall(
        handlers,
        PlayModel.ASSIGN_BLOCK,
        call -> {
          int words = call.get(PlayModel.WORDS);
          if (words == 0) {
            memory.free(unusedBlock(call));
          } else {
            memory.assign(unusedBlock(call), words);
          }
        });
    onCall(
        handlers,
        PlayModel.WRITE_BLOCK,
        call -> memory.replace(unusedBlock(call), call.get(PlayModel.VALUES)));
    onCall(
        handlers,
        PlayModel.APPEND_BLOCK,
        call -> memory.append(unusedBlock(call), call.get(PlayModel.VALUES)));
    onQuery(
        handlers,
        PlayModel.READ_BLOCK,
        call -> Values.of(PlayModel.VALUES, memory.read(unusedBlock(call))));
  }

  private void bindStatus(Handlers handlers) {
    for (Register register : Registers.settable()) {
      onWrite(handlers, register.value(), content -> registers.write(register, content));
      register
          .bits()
          .forEach(
              (position, bit) ->
                  onWrite(handlers, bit, on -> registers.writeBit(register, position, on)));
    }
    onCall(
        handlers, StatusModel.SIGNAL_COMPLETION, call -> session.set(Requests.SIGNAL_COMPLETION));
    onCall(
        handlers,
        StatusModel.CLEAR,
        call -> {
          pulses.clearEvents();
          session.clearEvents();
        });
  }

  private void bindHandshake(Handlers handlers) {
    onQuery(
        handlers,
        UioModel.READ_DATA,
        call ->
            Values.of(
                UioModel.DATA, handshake.read(call.get(UioModel.SOURCE), call.get(UioModel.MOST))));
    onQuery(
        handlers,
        UioModel.READ_STRING,
        call -> Values.of(UioModel.TEXT, handshake.readText(call.get(UioModel.MOST))));
    onCall(
        handlers,
        UioModel.WRITE_DATA,
        call -> handshake.write(call.get(UioModel.TARGET), call.get(UioModel.DATA)));
    onCall(handlers, UioModel.WRITE_STRING, call -> handshake.writeText(call.get(UioModel.TEXT)));
  }

  private void output(String name, int value) throws LinkException, Refusal {
    if (session.layout().handshake()) {
      handshake.write(name, List.of(value));
    } else {
      writePort(name, value);
    }
  }

  private void writePort(String name, int value) throws LinkException, Refusal {
    session.layout().requireHandshake(false);
    Target target = session.layout().output(name);
    target.check(List.of(value));
    player.requireNotPlaying(target);
    ports.write(target, value);
  }

  private void play(Values call, long repeat) throws LinkException, Refusal {
    player.play(
        call.get(PlayModel.TARGET),
        call.get(PlayModel.VALUES),
        new Timing(call.get(PlayModel.INTERVAL), repeat));
  }

  private void playPattern(String name) throws LinkException, Refusal {
    UioSettings.NamedPattern pattern = settings.patterns().get(name);
    if (pattern == null) {
      throw new Refusal(
          Status.BAD_INVALID_ARGUMENT,
          "The configuration has no pattern "
              + Spelling.quote(name)
              + ". "
              + Spelling.remedy(name, settings.patterns().keySet()));
    }
    player.play(pattern.target(), pattern.values(), pattern.timing());
  }

  private Target playTarget(Values call) throws Refusal {
    return session.layout().output(call.get(PlayModel.TARGET));
  }

  private int unusedBlock(Values call) throws LinkException, Refusal {
    int block = call.get(PlayModel.BLOCK);
    runs.survey();
    player.requireUnused(block);
    return block;
  }

  private void reset() throws LinkException, Refusal {
    player.stopAll(Requests.RESET);
    pollIo();
    readInputFormat();
    ports.requireReset();
  }

  private int selfTest() throws LinkException, Refusal {
    int result = session.ask(Requests.SELF_TEST);
    if (result == BUSY) {
      throw new Refusal(Status.BAD_INVALID_STATE, "The unit is busy, and did not test itself");
    }
    context.publish(UioModel.SELF_TEST_RESULT, result);
    if (result != 0) {
      context.health(DeviceHealth.FAILURE);
      context.report("The unit failed its self-test with " + result + ", and needs repair.");
    }
    return result;
  }

  private <T> void onWrite(Handlers handlers, Point<T> point, Handlers.Writer<T> writer) {
    handlers.onWrite(
        point,
        value -> {
          catchUp();
          writer.write(value);
        });
  }

  private void onQuery(Handlers handlers, Command command, Handlers.Query query) {
    handlers.onCallReturning(
        command,
        call -> {
          catchUp();
          return query.run(call);
        });
  }

  private void onCall(Handlers handlers, Command command, Handlers.Action action) {
    handlers.onCall(
        command,
        call -> {
          catchUp();
          action.run(call);
        });
  }

  /** Playback's nodes show the new state before the caller hears of success. */
  private void onPlay(Handlers handlers, Command command, Handlers.Action action) {
    onCall(
        handlers,
        command,
        call -> {
          action.run(call);
          runs.publish();
        });
  }
}
