package io.instrua.sim.uio;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** What the outside world does to the inputs: levels, pulses, and the lively mode's movement. */
final class InputSignals {
  private static final long NEVER = Long.MAX_VALUE;
  private static final Duration LONGEST_MISSED = Duration.ofNanos(500_000);
  private static final Duration LONGEST_MISSED_REQ = Duration.ofNanos(99);

  private final boolean is788a;
  private final Ports ports;
  private final Handshake handshake;
  private final LongSupplier clock;
  private final Random random;
  private final int livelyPort;
  private final long[] pulseEnds = new long[Ports.COUNT * 8];
  private final boolean[] missed = new boolean[Ports.COUNT * 8];
  private long nextMove = NEVER;

  InputSignals(UioOptions options, Ports ports, Handshake handshake, LongSupplier clock) {
    this.ports = ports;
    this.handshake = handshake;
    this.clock = clock;
    is788a = options.is788a();
    Arrays.fill(pulseEnds, NEVER);
    random = new Random(options.livelySeed().orElse(0));
    livelyPort =
        IntStream.range(0, Ports.COUNT)
            .filter(port -> ports.isInput(Target.port(port)))
            .max()
            .orElse(-1);
    if (options.livelySeed().isPresent() && livelyPort >= 0) {
      nextMove = pause();
    }
  }

  /** Sets a level, which ends any pulse on those lines. */
  void set(Target target, int value) {
    requireInput(target);
    if (value < 0 || value > target.maxValue()) {
      throw new IllegalArgumentException("Write a value from 0 to " + target.maxValue() + ".");
    }
    for (int line = target.firstLine(); line < target.firstLine() + target.width(); line++) {
      if (pulseEnds[line] != NEVER && missed[line]) {
        endPulse(line);
      }
      pulseEnds[line] = NEVER;
    }
    ports.write(target, value);
  }

  void pulse(Target bit, Duration width) {
    requireInput(bit);
    int line = bit.firstLine();
    if (width.isNegative()) {
      throw new IllegalArgumentException("A pulse's width cannot be negative.");
    }
    if (pulseEnds[line] != NEVER) {
      endPulse(line);
    }
    Duration limit = is788a && bit.equals(Status.REQ) ? LONGEST_MISSED_REQ : LONGEST_MISSED;
    missed[line] = width.compareTo(limit) <= 0;
    pulseEnds[line] = clock.getAsLong() + width.toNanos();
    turnOver(line);
  }

  long nextDue() {
    return Math.min(nextMove, Arrays.stream(pulseEnds).min().orElse(NEVER));
  }

  void runDue() {
    long now = clock.getAsLong();
    for (int line = 0; line < pulseEnds.length; line++) {
      if (pulseEnds[line] <= now) {
        endPulse(line);
      }
    }
    if (nextMove <= now) {
      Target bit = Target.bit(livelyPort, random.nextInt(8));
      set(bit, ports.read(bit) ^ 1);
      if (is788a && handshake.offeredCount() == 0) {
        handshake.offer(List.of(random.nextInt(Handshake.MAX_VALUE + 1)), true);
      }
      nextMove = now + pause();
    }
  }

  private long pause() {
    return Duration.ofMillis(random.nextInt(500, 1500)).toNanos();
  }

  private void endPulse(int line) {
    pulseEnds[line] = NEVER;
    turnOver(line);
  }

  private void turnOver(int line) {
    Target bit = Target.bit(line / 8, line % 8);
    if (missed[line]) {
      ports.writeUnnoticed(bit, ports.read(bit) ^ 1);
    } else {
      ports.write(bit, ports.read(bit) ^ 1);
    }
  }

  private void requireInput(Target target) {
    if (!ports.isInput(target)) {
      throw new IllegalArgumentException(
          "Port " + target.port() + " is an output. Choose an input port; 'show' lists them.");
    }
  }
}
