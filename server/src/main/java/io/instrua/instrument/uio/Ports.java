package io.instrua.instrument.uio;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.ArrayList;
import java.util.List;

/** Reads and sets the ports. */
final class Ports {
  private static final Register EXTERNAL_STATUS =
      StatusModel.WATCHES.stream()
          .filter(StatusModel.Watch::handshake)
          .findFirst()
          .orElseThrow()
          .condition();

  private final DriverContext context;
  private final Session session;

  Ports(DriverContext context, Session session) {
    this.context = context;
    this.session = session;
  }

  static List<Point<?>> points() {
    List<Point<?>> points = new ArrayList<>(List.of(UioModel.HANDSHAKE_OUTPUT));
    UioModel.PORTS.forEach(port -> points.addAll(port.levels()));
    return points;
  }

  static List<Point<?>> layoutPoints() {
    List<Point<?>> points =
        new ArrayList<>(List.of(UioModel.NEGATIVE_INPUTS, UioModel.NEGATIVE_OUTPUTS));
    UioModel.PORTS.forEach(port -> points.add(port.isInput()));
    return points;
  }

  void showLayout() {
    Layout layout = session.layout();
    context.publish(UioModel.NEGATIVE_INPUTS, layout.negativeInputs());
    context.publish(UioModel.NEGATIVE_OUTPUTS, layout.negativeOutputs());
    for (int port = 0; port < Layout.PORTS; port++) {
      UioModel.PortNodes nodes = UioModel.PORTS.get(port);
      boolean writable = layout.has(port) && !layout.isInput(port);
      nodes.levels().forEach(point -> context.setWritable(point, writable));
      if (layout.has(port)) {
        context.publish(nodes.isInput(), layout.isInput(port));
      } else {
        context.withhold(nodes.isInput(), Status.BAD_NOT_SUPPORTED);
      }
    }
  }

  void poll() throws LinkException {
    Layout layout = session.layout();
    for (int port = 0; port < Layout.PORTS; port++) {
      if (layout.has(port)) {
        readPort(port);
      } else {
        UioModel.PORTS
            .get(port)
            .levels()
            .forEach(point -> context.withhold(point, Status.BAD_NOT_SUPPORTED));
      }
    }
    if (layout.handshake()) {
      context.publish(UioModel.HANDSHAKE_OUTPUT, session.ask(Requests.output(Target.port(0))));
    } else {
      context.withhold(UioModel.HANDSHAKE_OUTPUT, Status.BAD_NOT_SUPPORTED);
    }
  }

  int read(Target target) throws LinkException, Refusal {
    long inputs = target.ports().stream().filter(session.layout()::isInput).count();
    if (inputs > 0 && inputs < target.ports().size()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          target.name() + " is half input and half output on this unit. Read its bytes");
    }
    return session.ask(inputs > 0 ? Requests.input(target) : Requests.output(target));
  }

  /** In 5144 mode. The port's nodes show the new value before the caller hears of success. */
  void write(Target target, int value) throws LinkException, Refusal {
    session.set(Requests.setOutput(target, value), () -> readBack(target) == value);
  }

  /** Reads back {@code *RST}, which leaves every output at 0. */
  void requireReset() throws LinkException, Refusal {
    for (Target target : session.layout().outputs()) {
      if (target.name().startsWith("BYTE") && session.ask(Requests.output(target)) != 0) {
        throw new Refusal(
            Status.BAD_INVALID_STATE,
            target.name() + " is not 0 after '*RST'. Is another host using the unit?");
      }
    }
  }

  private int readBack(Target target) throws LinkException {
    int lastPort = 0;
    for (int port : target.ports()) {
      lastPort = readPort(port);
    }
    // Asking for the word itself keeps the order of its bytes out of the verdict.
    return target.width() > 8
        ? session.ask(Requests.output(target))
        : (lastPort >> (target.first() % 8)) & target.max();
  }

  private int readPort(int port) throws LinkException {
    Layout layout = session.layout();
    Target target = Target.port(port);
    int value =
        session.ask(
            layout.handshake()
                ? Requests.register(EXTERNAL_STATUS)
                : layout.isInput(port) ? Requests.input(target) : Requests.output(target));
    UioModel.PortNodes nodes = UioModel.PORTS.get(port);
    context.publish(nodes.value(), value);
    for (int bit = 0; bit < 8; bit++) {
      context.publish(nodes.bits().get(bit), (value >> bit & 1) != 0);
    }
    return value;
  }
}
