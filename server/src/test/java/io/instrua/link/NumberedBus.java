package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.gpib.GpibBus;
import io.instrua.sim.gpib.GpibDevice;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;

/** Instruments at 1 and 2 that answer "ADDRESS:REQUEST", and keep each reply until it is read. */
final class NumberedBus implements GpibBus {
  final List<String> heard = new CopyOnWriteArrayList<>();
  volatile Duration delay = Duration.ZERO;
  volatile int padding;

  private final Map<Integer, GpibDevice> devices = Map.of(1, new Device(1), 2, new Device(2));
  private long now;

  @Override
  public Optional<GpibDevice> gpibDevice(int address) {
    return Optional.ofNullable(devices.get(address));
  }

  @Override
  public void advance(long nanos) {
    now += nanos;
  }

  @Override
  public String control(List<String> words) {
    throw new IllegalArgumentException("It has no controls");
  }

  @Override
  public List<String> controls() {
    return List.of();
  }

  @Override
  public void powerCycle() {
    devices.values().forEach(GpibDevice::clear);
  }

  private final class Device implements GpibDevice {
    private final int address;
    private final StringBuilder input = new StringBuilder();
    private final Queue<Byte> output = new ArrayDeque<>();
    private long readyAt;

    Device(int address) {
      this.address = address;
    }

    @Override
    public void listen(byte[] bytes) {
      input.append(new String(bytes, ISO_8859_1));
      if (input.toString().endsWith("\r\n")) {
        heard.add(input.toString());
        for (byte each : ("x".repeat(padding) + address + ":" + input).getBytes(ISO_8859_1)) {
          output.add(each);
        }
        input.setLength(0);
        readyAt = now + delay.toNanos();
      }
    }

    @Override
    public boolean hasOutput() {
      return !output.isEmpty() && now >= readyAt;
    }

    @Override
    public byte talk() {
      return output.remove();
    }

    @Override
    public int serialPoll() {
      return 0;
    }

    @Override
    public void clear() {
      input.setLength(0);
      output.clear();
    }
  }
}
