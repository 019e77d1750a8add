package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the status registers that do not clear, and keeps the settable ones as they should be. */
final class Registers {
  private final DriverContext context;
  private final Session session;
  private final List<UioSettings.Edge> edges;

  /** By header: what the configuration calls for, and what an engineer has written since. */
  private final Map<String, Integer> configured = new HashMap<>();

  private final Map<String, Integer> written = new HashMap<>();
  private final Map<String, Integer> lastRead = new HashMap<>();

  Registers(DriverContext context, Session session, List<UioSettings.Edge> edges) {
    this.context = context;
    this.session = session;
    this.edges = edges;
  }

  static List<Register> settable() {
    List<Register> all =
        new ArrayList<>(
            List.of(StatusModel.SERVICE_REQUEST_ENABLE, StatusModel.STANDARD_EVENT_ENABLE));
    StatusModel.WATCHES.forEach(watch -> all.addAll(List.of(watch.transition(), watch.enable())));
    return all;
  }

  /** Sets every register up for the unit's present layout. */
  void setUp() throws LinkException {
    configured.clear();
    for (StatusModel.Watch watch : StatusModel.WATCHES) {
      configure(watch);
    }
    for (Register register : settable()) {
      poll(register);
    }
  }

  /** Also mends a register that another host changed, or a restart whose PON that host took. */
  void poll(Register register) throws LinkException {
    if (!exists(register)) {
      register.withhold(context);
      return;
    }
    int content = read(register);
    Integer wanted = written.getOrDefault(register.header(), configured.get(register.header()));
    if (wanted == null || wanted == content || context.isReadOnly()) {
      return;
    }
    session.readEvents();
    try {
      if (session.isIdentified()) {
        set(register, wanted);
      }
    } catch (Refusal refusal) {
      context.report("A status register cannot be set up: " + refusal.getMessage());
    }
  }

  int lastRead(Register register) {
    return lastRead.getOrDefault(register.header(), 0);
  }

  void write(Register register, int content) throws LinkException, Refusal {
    requireExists(register);
    int fixed = content & ~register.bits().keySet().stream().mapToInt(bit -> 1 << bit).sum();
    if (fixed != 0) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "Bit " + Integer.numberOfTrailingZeros(fixed) + " of this register is always 0");
    }
    set(register, content);
    written.put(register.header(), content);
  }

  void writeBit(Register register, int position, boolean on) throws LinkException, Refusal {
    requireExists(register);
    int content = read(register);
    write(register, on ? content | (1 << position) : content & ~(1 << position));
  }

  private void configure(StatusModel.Watch watch) {
    Layout layout = session.layout();
    int enable = 0;
    int transition = 0;
    for (int position : watch.enable().bits().keySet()) {
      int bit = watch.first() + position;
      UioSettings.Edge edge = edges.get(bit);
      if (layout.isInput(bit / 8) && edge != UioSettings.Edge.NONE) {
        enable |= 1 << position;
        // The manual gives the register in voltages, and negative logic turns those over.
        boolean lowToHigh = (edge == UioSettings.Edge.RISING) != layout.negativeInputs();
        transition |=
            lowToHigh && watch.transition().bits().containsKey(position) ? 1 << position : 0;
      }
    }
    // Registers that we have no use for are left to other hosts.
    if (enable != 0) {
      configured.put(watch.transition().header(), transition);
      configured.put(watch.enable().header(), enable);
    }
  }

  private void set(Register register, int content) throws LinkException, Refusal {
    session.set(Requests.setRegister(register, content), () -> read(register) == content);
  }

  private int read(Register register) throws LinkException {
    int content = session.ask(Requests.register(register));
    lastRead.put(register.header(), content);
    register.publish(context, content);
    return content;
  }

  private boolean exists(Register register) {
    return StatusModel.WATCHES.stream()
        .filter(watch -> watch.handshake() != session.layout().handshake())
        .noneMatch(watch -> watch.registers().contains(register));
  }

  private void requireExists(Register register) throws Refusal {
    if (!exists(register)) {
      throw new Refusal(
          Status.BAD_NOT_SUPPORTED, "The unit has no such register in its present mode");
    }
  }
}
