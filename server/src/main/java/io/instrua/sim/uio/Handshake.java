package io.instrua.sim.uio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The peripheral that the unit exchanges data with in 788A mode. */
final class Handshake {
  static final int OUTPUT_PORT = 2;
  static final int MAX_VALUE = 0x1FFF;
  private static final int MAX_WAITING = 65_536;

  /** A value on the 13 input lines, with the EOD signal. */
  record Datum(int value, boolean endOfData) {}

  private record Output(Target target, int value) {}

  private final Deque<Datum> offered = new ArrayDeque<>();
  private final Deque<Output> outputs = new ArrayDeque<>();
  private final Recent<Integer> taken = new Recent<>();
  private final Ports ports;
  private boolean ready = true;

  Handshake(Ports ports) {
    this.ports = ports;
  }

  void offer(List<Integer> values, boolean endOfData) {
    if (values.stream().anyMatch(value -> value < 0 || value > MAX_VALUE)) {
      throw new IllegalArgumentException("Input data have 13 bits: offer 0 to " + MAX_VALUE + ".");
    }
    if (offered.size() + values.size() > MAX_WAITING) {
      throw new IllegalArgumentException(
          "At most " + MAX_WAITING + " values can wait. Let the host read some first.");
    }
    for (int i = 0; i < values.size(); i++) {
      offered.add(new Datum(values.get(i), endOfData && i == values.size() - 1));
    }
  }

  int offeredCount() {
    return offered.size();
  }

  /** Clocks in the next value, if the peripheral has one. */
  Optional<Datum> input() {
    Optional<Datum> next = Optional.ofNullable(offered.poll());
    next.ifPresent(datum -> ports.write(Target.word(0), datum.value()));
    return next;
  }

  /** Outputs a value now or when the peripheral is ready, even if its host has gone by then. */
  void output(Target target, int value) {
    if (outputs.size() == MAX_WAITING) {
      throw Refusal.execution("the receive buffer is full");
    }
    if (!tryOutput(target, value)) {
      outputs.add(new Output(target, value));
    }
  }

  boolean tryOutput(Target target, int value) {
    if (ready) {
      ports.write(target, value);
      taken.add(ports.read(Target.port(OUTPUT_PORT)));
    }
    return ready;
  }

  void setReady(boolean value) {
    ready = value;
    while (ready && !outputs.isEmpty()) {
      Output next = outputs.remove();
      tryOutput(next.target(), next.value());
    }
  }

  int waitingOutputs() {
    return outputs.size();
  }

  void dropOutputs() {
    outputs.clear();
  }

  List<Integer> taken() {
    return taken.list();
  }
}
