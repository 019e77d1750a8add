package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The only reader of the ports' event registers: turns latched edges into counts and events. */
final class Pulses {
  private final DriverContext context;
  private final Session session;
  private final Registers registers;
  private final long[] counts = new long[Layout.BITS];

  /** By the register's header. */
  private final Map<String, Integer> latched = new HashMap<>();

  private boolean started;

  Pulses(DriverContext context, Session session, Registers registers) {
    this.context = context;
    this.session = session;
    this.registers = registers;
  }

  static List<Point<?>> points() {
    List<Point<?>> points = new ArrayList<>();
    UioModel.PORTS.forEach(port -> points.addAll(port.pulses()));
    StatusModel.WATCHES.forEach(watch -> points.addAll(watch.event().points()));
    return points;
  }

  /** Drops what was latched before the server started. What an outage left there is counted. */
  void start() throws LinkException {
    if (!started) {
      for (StatusModel.Watch watch : StatusModel.WATCHES) {
        readEdges(watch);
      }
    }
    started = true;
  }

  void poll() throws LinkException {
    for (StatusModel.Watch watch : StatusModel.WATCHES) {
      if (isOurs(watch)) {
        int edges = readEdges(watch);
        watch
            .event()
            .publish(context, latched.merge(watch.event().header(), edges, (a, b) -> a | b));
        count(watch, edges);
      } else {
        watch.event().withhold(context);
      }
    }
    for (int port = 0; port < Layout.PORTS; port++) {
      if (context.isReadOnly() || !session.layout().isInput(port)) {
        UioModel.PORTS
            .get(port)
            .pulses()
            .forEach(point -> context.withhold(point, Status.BAD_NOT_SUPPORTED));
      }
    }
  }

  void clearEvents() throws LinkException {
    poll();
    latched.clear();
    StatusModel.WATCHES.stream()
        .filter(this::isOurs)
        .forEach(watch -> watch.event().publish(context, 0));
  }

  private boolean isOurs(StatusModel.Watch watch) {
    return !context.isReadOnly() && watch.handshake() == session.layout().handshake();
  }

  private int readEdges(StatusModel.Watch watch) throws LinkException {
    boolean enabled = isOurs(watch) && registers.lastRead(watch.enable()) != 0;
    return enabled ? session.ask(Requests.register(watch.event())) : 0;
  }

  private void count(StatusModel.Watch watch, int edges) {
    int enabled = registers.lastRead(watch.enable());
    for (int position : watch.event().bits().keySet()) {
      int bit = watch.first() + position;
      if (!session.layout().isInput(bit / 8)) {
        continue;
      }
      UioModel.PortNodes port = UioModel.PORTS.get(bit / 8);
      Point<Long> counter = port.pulses().get(bit % 8);
      if ((enabled >> position & 1) == 0) {
        context.withhold(counter, Status.BAD_STATE_NOT_ACTIVE);
        continue;
      }
      int pulses = edges >> position & 1;
      counts[bit] = (counts[bit] + pulses) & 0xFFFF_FFFFL;
      context.publish(counter, counts[bit]);
      if (pulses > 0) {
        Point<Boolean> input = port.bits().get(bit % 8);
        context.raise(
            UioModel.PULSE,
            "Pulse on " + context.label(input),
            Values.of(UioModel.PULSE_INPUT, input.path()).and(UioModel.PULSE_COUNT, counts[bit]));
      }
    }
  }
}
