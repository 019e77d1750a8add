package io.instrua.sim.uio;

import io.instrua.sim.uio.UioOptions.Trait;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The MCI UIO-5144ENB in server mode, with ports 0 to 4 of bits 0 to 7. Any number of hosts share
 * its state. Values here are those that a host reads and writes; {@link #levels} gives voltages.
 * Every line starts at 0.
 */
public final class UioSimulation implements Simulation, StreamDevice {
  private static final int SELF_TEST_NOT_RUN = 90;

  private final UioOptions options;
  private final Status status;
  private final Ports ports;
  private final Handshake handshake;
  private final InputSignals inputs;
  private final PortCommands portCommands;
  private final Player player;
  private final BufferMemory memory = new BufferMemory();
  private final CommandTable table;
  private final List<Host> hosts = new ArrayList<>();
  private long now;
  private int selfTestResult;
  private boolean completionWanted;
  private boolean serving;

  public UioSimulation(UioOptions options) {
    this.options = options;
    status = new Status(options);
    ports = new Ports(options, status, () -> now);
    handshake = new Handshake(ports);
    inputs = new InputSignals(options, ports, handshake, () -> now);
    portCommands = new PortCommands(options, ports, handshake);
    player = new Player(options, ports, handshake, () -> now);
    table = new CommandTable(options, status);
    addCommonCommands();
    status.addCommands(table, ports);
    portCommands.addCommands(table);
    memory.addCommands(table, player);
    player.addCommands(table, memory);
  }

  public int port(int port) {
    return ports.read(Target.port(port));
  }

  /** A port's voltages, where 1 is high: the inverse of its value under negative logic. */
  public int levels(int port) {
    return ports.levels(Target.port(port));
  }

  public boolean isInput(int port) {
    return ports.isInput(Target.port(port));
  }

  /** The bits of a port whose edges a host has told the unit to latch. */
  public int watchedBits(int port) {
    return Target.port(port).valueIn(status.watchedLines());
  }

  /** The standard event status register, without clearing it. */
  public int standardEvents() {
    return status.standardEvents();
  }

  /** The state of a target such as {@code BYTE0}. */
  public PlayState playState(String target) {
    return player.stateOf(target);
  }

  /** RUNNING if any target is, or else STANDBY if any is. */
  public PlayState playState() {
    return player.state();
  }

  /** The words written to block 0 or 1. */
  public List<Integer> memory(int block) {
    return memory.contents(block);
  }

  /**
   * The last 10,000 commands other than queries that were carried out, oldest first, with the long
   * header and up to 200 characters: {@code :OUT BYTE0, #HFF} is {@code :OUTPUT BYTE0,#HFF}.
   */
  public List<String> settings() {
    return table.settings();
  }

  /** The last 10,000 commands that set CME or EXE, each with the reason. */
  public List<String> refusals() {
    return table.refusals();
  }

  /** The last 10,000 changes of output ports, whatever made them. */
  public List<OutputChange> outputChanges() {
    return ports.outputChanges();
  }

  /** The last 10,000 bytes that the peripheral took in 788A mode. */
  public List<Integer> handshakeOutput() {
    return handshake.taken();
  }

  /** How many values wait for the peripheral to be ready. */
  public int waitingOutputs() {
    return handshake.waitingOutputs();
  }

  /** How many offered values no host has read yet. */
  public int waitingInputs() {
    return handshake.offeredCount();
  }

  public void setInput(int port, int value) {
    inputs.set(Target.port(port), value);
  }

  public void setInputBit(int port, int bit, boolean on) {
    inputs.set(Target.bit(port, bit), on ? 1 : 0);
  }

  /**
   * Turns an input over now, and back after {@code width}; a pulse under way there ends first. The
   * event registers miss a pulse of 500 µs or less, except on REQ in 788A mode.
   */
  public void pulse(int port, int bit, Duration width) {
    inputs.pulse(Target.bit(port, bit), width);
  }

  /** Starts what is in STANDBY, as {@code *TRG} does. */
  public void trigger() {
    player.trigger();
  }

  /** What {@code *TST?} finds: 0, or -1 for bad ROM, -2 for bad RAM, -3 for both. */
  public void setSelfTestResult(int result) {
    if (result < -3 || result > 0) {
      throw new IllegalArgumentException("A self-test gives 0, -1, -2 or -3, not " + result + ".");
    }
    selfTestResult = result;
  }

  /** In 788A mode, has the peripheral offer 13-bit values, and EOD with the last if asked. */
  public void offer(List<Integer> values, boolean endOfData) {
    require788a();
    handshake.offer(values, endOfData);
    serve();
  }

  /** In 788A mode, sets whether the peripheral takes output. At first it does. */
  public void setReady(boolean ready) {
    require788a();
    handshake.setReady(ready);
    serve();
  }

  @Override
  public void advance(long nanos) {
    long end = now + nanos;
    for (long due = nextDue(); due <= end; due = nextDue()) {
      now = due;
      inputs.runDue();
      player.runDue();
      serve();
    }
    now = end;
  }

  @Override
  public String control(List<String> words) {
    return UioControls.apply(this, words);
  }

  @Override
  public List<String> controls() {
    return UioControls.usage(options.is788a());
  }

  /** Loses outputs, registers, memory, PLAY settings and waiting commands, and sets PON. */
  @Override
  public void powerCycle() {
    hosts.forEach(Host::dropReceived);
    reset();
    player.powerOn();
    memory.powerOn();
    status.powerOn();
  }

  @Override
  public Session connect(Wire wire) {
    var host = new Host(wire, options);
    hosts.add(host);
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        for (byte b : bytes) {
          host.receive(b);
          if (host.isFull()) {
            serve();
          }
        }
        serve();
      }

      @Override
      public void close() {
        host.dropReceived();
        hosts.remove(host);
      }
    };
  }

  private void addCommonCommands() {
    String model = options.is788a() ? "UIO-5144EN(788A)" : "UIO-5144EN";
    table.add("*IDN?", 0, (p, host) -> host.reply("MCI-ENG", model, "000000", "REV1.10"));
    table.add("*TST?", 0, (p, host) -> host.reply(isBusy() ? SELF_TEST_NOT_RUN : selfTestResult));
    table.add("*OPC", 0, (p, host) -> completionWanted = true);
    table.add("*OPC?", 0, (p, host) -> host.oweCompletion());
    table.add("*WAI", 0, (p, host) -> host.await(() -> !isBusy()));
    table.add(
        "*RST",
        0,
        (p, host) -> {
          reset();
          if (options.has(Trait.RESET_DROPS_RECEIVED)) {
            host.dropReceived();
          }
        });
  }

  private void reset() {
    player.abort();
    handshake.dropOutputs();
    ports.resetOutputs();
    portCommands.reset();
    completionWanted = false;
    hosts.forEach(Host::forgetCompletions);
  }

  /** Carries out every command that nothing holds up. */
  private void serve() {
    // A host in memory may send its next command from inside our reply.
    if (serving) {
      return;
    }
    serving = true;
    try {
      do {
        reportCompletion();
      } while (serveOne());
    } finally {
      serving = false;
    }
  }

  private boolean serveOne() {
    for (Host host : List.copyOf(hosts)) {
      String command = host.nextCommand();
      if (command != null) {
        table.execute(command, host);
        return true;
      }
    }
    return false;
  }

  private void reportCompletion() {
    if (!isBusy()) {
      status.raise(completionWanted ? Status.OPC : 0);
      completionWanted = false;
      List.copyOf(hosts).forEach(Host::reportCompletion);
    }
  }

  private boolean isBusy() {
    return player.state() == PlayState.RUNNING || handshake.waitingOutputs() > 0;
  }

  private long nextDue() {
    return Math.min(inputs.nextDue(), player.nextDue());
  }

  private void require788a() {
    if (!options.is788a()) {
      throw new IllegalArgumentException("There is a handshake only in 788A mode.");
    }
  }
}
