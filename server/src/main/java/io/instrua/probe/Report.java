package io.instrua.probe;

import io.instrua.link.Line;
import io.instrua.link.Network;
import io.instrua.link.Port;
import io.instrua.link.Ticker;
import io.instrua.link.Transport;
import io.instrua.runtime.Plan;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The conformance report: how the configured instruments answer each harmless query. */
public final class Report {
  /** The longest pause that an instrument needs after a query. */
  private static final Duration REST = Duration.ofMillis(500);

  private Report() {}

  /** Returns whether every instrument answered, and every reply was understood. */
  public static boolean write(
      List<Plan> plans, Network network, Ticker ticker, Consumer<String> output) {
    boolean conforms = true;
    for (Plan plan : plans) {
      OptionalInt address = plan.blueprint().address();
      output.accept("");
      output.accept(
          "== "
              + plan.name()
              + ": "
              + plan.kind().name()
              + " on "
              + plan.line()
              + (address.isPresent() ? ", address " + address.getAsInt() : ""));
      if (plan.kind() instanceof Probeable kind) {
        conforms &= examine(kind.probe(), plan, network, ticker, output);
      } else {
        output.accept("This type has no report.");
      }
    }
    return conforms;
  }

  private static boolean examine(
      Probe probe, Plan plan, Network network, Ticker ticker, Consumer<String> output) {
    Transport transport = network.transport(plan.line());
    try (var line =
        new Line(plan.line().toString(), transport, plan.blueprint().dialect(), ticker)) {
      Port port = line.port(plan.blueprint().address(), plan.timeout());
      port.forbidSettings();
      var examination = new Examination(port, output);
      probe.examine(plan, port, examination);
      output.accept(plan.name() + ": " + examination.summary());
      // A reply that comes late must not land on the next instrument of a shared line.
      long rest =
          examination.conforms()
              ? port.pauseLeft()
              : Math.max(REST.toNanos(), plan.timeout().toNanos());
      for (long end = ticker.nanos() + rest; end - ticker.nanos() > 0; ) {
        ticker.park(end - ticker.nanos());
      }
      return examination.conforms();
    }
  }
}
