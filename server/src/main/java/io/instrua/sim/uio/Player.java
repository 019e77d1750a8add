package io.instrua.sim.uio;

import io.instrua.sim.uio.BufferMemory.Block;
import io.instrua.sim.uio.UioOptions.Trait;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The PLAY commands. The first value goes out at the trigger, and the run ends one interval after
 * the last. In 788A mode a value goes out every millisecond in which the peripheral is ready.
 */
final class Player {
  private static final Duration HANDSHAKE_TIME = Duration.ofMillis(1);

  /** The settings and the progress of one target. */
  private static final class Channel {
    final Target target;
    int intervalMs = 10;
    int repeat = 1;
    @Nullable Block block;
    int count;
    PlayState state = PlayState.IDLE;
    List<Integer> pattern = List.of();
    long played;
    long due;

    Channel(Target target) {
      this.target = target;
    }
  }

  private final Map<Target, Channel> channels = new LinkedHashMap<>();
  private final UioOptions options;
  private final TargetNames names;
  private final Ports ports;
  private final Handshake handshake;
  private final LongSupplier clock;

  Player(UioOptions options, Ports ports, Handshake handshake, LongSupplier clock) {
    this.options = options;
    this.ports = ports;
    this.handshake = handshake;
    this.clock = clock;
    names = new TargetNames(options);
  }

  void addCommands(CommandTable table, BufferMemory memory) {
    if (!options.is788a()) {
      table.add(
          ":PLAY:CLOCK:LEVel",
          2,
          (p, host) -> notRunning(p).intervalMs = p.number(1, 10, 10_000_000));
      table.add(":PLAY:CLOCK:LEVel?", 1, (p, host) -> host.reply(channel(p).intervalMs));
    }
    table.add(":PLAY:REPeat", 2, (p, host) -> notRunning(p).repeat = p.number(1, 0, 1_000_000));
    table.add(":PLAY:REPeat?", 1, (p, host) -> host.reply(channel(p).repeat));
    table.add(":PLAY:ASSign", 3, (p, host) -> assign(notRunning(p), memory.block(p, 1), p));
    table.add(
        ":PLAY:ASSign?",
        1,
        (p, host) -> {
          Channel channel = channel(p);
          host.reply(channel.block == null ? -1 : channel.block.number, channel.count);
        });
    table.add(":PLAY[:STARt]", 2, (p, host) -> start(channel(p), p.word(1)));
    table.add(":PLAY:STATe?", 1, (p, host) -> host.reply(channel(p).state));
    table.add(":ABORt", 0, (p, host) -> abort());
    if (!options.has(Trait.NO_TRIGGER_COMMAND)) {
      table.add("*TRG", 0, (p, host) -> trigger());
    }
  }

  PlayState stateOf(String target) {
    return channel(target).state;
  }

  PlayState stateOf(Block block) {
    return furthest(channels.values().stream().filter(channel -> block.equals(channel.block)));
  }

  PlayState state() {
    return furthest(channels.values().stream());
  }

  void trigger() {
    for (Channel channel : channels.values()) {
      if (channel.state == PlayState.STANDBY && channel.block != null) {
        channel.state = PlayState.RUNNING;
        channel.pattern = channel.block.words.stream().limit(channel.count).toList();
        channel.played = 0;
        step(channel);
      }
    }
  }

  void abort() {
    channels.values().forEach(channel -> channel.state = PlayState.IDLE);
  }

  void release(Block block) {
    for (Channel channel : channels.values()) {
      if (block.equals(channel.block)) {
        channel.block = null;
        channel.count = 0;
      }
    }
  }

  void powerOn() {
    channels.clear();
  }

  long nextDue() {
    return running().mapToLong(channel -> channel.due).min().orElse(Long.MAX_VALUE);
  }

  void runDue() {
    running().filter(channel -> channel.due <= clock.getAsLong()).forEach(this::step);
  }

  private void step(Channel channel) {
    int length = channel.pattern.size();
    if (length == 0 || (channel.repeat != 0 && channel.played == (long) length * channel.repeat)) {
      channel.state = PlayState.IDLE;
      return;
    }
    int value = channel.pattern.get((int) (channel.played % length));
    if (!options.is788a()) {
      ports.write(channel.target, value);
      channel.played++;
    } else if (handshake.tryOutput(channel.target, value)) {
      channel.played++;
    }
    Duration interval = options.is788a() ? HANDSHAKE_TIME : Duration.ofMillis(channel.intervalMs);
    channel.due = clock.getAsLong() + interval.toNanos();
  }

  private static void assign(Channel channel, Block block, Parameters parameters) {
    int count = parameters.number(2, 0, block.capacity);
    if (block.capacity == 0) {
      throw Refusal.execution("the block is not assigned");
    }
    if (channel.state != PlayState.IDLE) {
      throw Refusal.execution("the target is armed");
    }
    if (channel.block != null && (count != 0 || !block.equals(channel.block))) {
      throw Refusal.execution("the target has a block already");
    }
    channel.block = count == 0 ? null : block;
    channel.count = count;
  }

  private void start(Channel channel, String order) {
    if (order.matches("DIS(ABLE)?")) {
      channel.state = PlayState.IDLE;
    } else if (!order.matches("EN(ABLE)?")) {
      throw Refusal.syntax("neither ENABLE nor DISABLE");
    } else if (channel.state == PlayState.IDLE) {
      arm(channel);
    }
  }

  private void arm(Channel channel) {
    if (channel.block == null) {
      throw Refusal.execution("the target has no block");
    }
    Stream<Channel> overlapping =
        channels.values().stream()
            .filter(other -> (other.target.lines() & channel.target.lines()) != 0);
    if (stateOf(channel.block) != PlayState.IDLE || furthest(overlapping) != PlayState.IDLE) {
      throw Refusal.execution("another target is using the block or some of these bits");
    }
    channel.state = PlayState.STANDBY;
  }

  private Channel notRunning(Parameters parameters) {
    Channel channel = channel(parameters);
    ports.requireOutput(channel.target);
    if (channel.state == PlayState.RUNNING) {
      throw Refusal.execution("the target is playing");
    }
    return channel;
  }

  private Channel channel(Parameters parameters) {
    return channel(parameters.word(0));
  }

  private Channel channel(String target) {
    return channels.computeIfAbsent(names.play(target), Channel::new);
  }

  private Stream<Channel> running() {
    return channels.values().stream().filter(channel -> channel.state == PlayState.RUNNING);
  }

  private static PlayState furthest(Stream<Channel> some) {
    return some.map(channel -> channel.state).max(Comparator.naturalOrder()).orElse(PlayState.IDLE);
  }
}
