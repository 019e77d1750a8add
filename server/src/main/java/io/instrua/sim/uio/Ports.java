package io.instrua.sim.uio;

import io.instrua.sim.uio.UioOptions.Trait;
import java.util.List;
import java.util.function.LongSupplier;

/** The 40 signal lines, as the values that a host reads and writes, with their edge detection. */
final class Ports {
  static final int COUNT = 5;
  private static final int INPUT_PORTS_788A = 0b10011;

  private final Status status;
  private final LongSupplier clock;
  private final Recent<OutputChange> changes = new Recent<>();
  private final int ioMode;
  private final long inputLines;
  private final long negativeLines;
  private long values;

  Ports(UioOptions options, Status status, LongSupplier clock) {
    this.status = status;
    this.clock = clock;
    int inputPorts = options.is788a() ? INPUT_PORTS_788A : options.inputPorts();
    long lines = 0;
    for (int port = 0; port < COUNT; port++) {
      lines |= (inputPorts >> port & 1) == 0 ? 0 : Target.port(port).lines();
    }
    inputLines = lines;
    boolean negativeIn = options.has(Trait.NEGATIVE_INPUTS);
    boolean negativeOut = options.has(Trait.NEGATIVE_OUTPUTS);
    negativeLines = (negativeIn ? inputLines : 0) | (negativeOut ? ~inputLines : 0);
    ioMode = inputPorts | (negativeOut ? 32 : 0) | (negativeIn ? 64 : 0);
  }

  int ioMode() {
    return ioMode;
  }

  boolean isInput(Target target) {
    return (target.lines() & ~inputLines) == 0;
  }

  Target requireInput(Target target) {
    if (!isInput(target)) {
      throw Refusal.execution("the target is on an output port");
    }
    return target;
  }

  Target requireOutput(Target target) {
    if ((target.lines() & inputLines) != 0) {
      throw Refusal.execution("the target is on an input port");
    }
    return target;
  }

  int read(Target target) {
    return target.valueIn(values);
  }

  /** The voltages on the lines, where 1 is high. */
  int levels(Target target) {
    return target.valueIn(values ^ negativeLines);
  }

  void write(Target target, int value) {
    long before = values;
    writeUnnoticed(target, value);
    long changed = before ^ values;
    status.noticeEdges(changed, values ^ negativeLines);
    for (int port = 0; port < COUNT; port++) {
      Target whole = Target.port(port);
      if ((changed & whole.lines() & ~inputLines) != 0) {
        changes.add(new OutputChange(clock.getAsLong(), port, read(whole)));
      }
    }
  }

  /** A change too brief for the unit's software to see. */
  void writeUnnoticed(Target target, int value) {
    values = (values & ~target.lines()) | (((long) value << target.firstLine()) & target.lines());
  }

  void resetOutputs() {
    for (int port = 0; port < COUNT; port++) {
      if (!isInput(Target.port(port))) {
        write(Target.port(port), 0);
      }
    }
  }

  List<OutputChange> outputChanges() {
    return changes.list();
  }
}
