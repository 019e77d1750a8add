package io.instrua.probe;

import io.instrua.link.Endpoint;
import io.instrua.link.WireEvent;

/** Writes what a search found as a configuration. */
public final class Proposal {
  private Proposal() {}

  public static String of(Search.Found found) {
    var text = new StringBuilder("# Found by instrua probe.\n");
    String line = written(found.line());
    if (found.instruments().size() > 1) {
      text.append("lines:\n  bus1: ").append(line).append('\n');
      line = "bus1";
    }
    text.append("instruments:\n");
    for (Finding instrument : found.instruments()) {
      text.append("  ").append(instrument.name()).append(":  # ");
      text.append(WireEvent.escape(instrument.identity())).append('\n');
      text.append("    type: ").append(found.type()).append('\n');
      text.append("    line: ").append(line).append('\n');
      instrument.keys().forEach(key -> text.append("    ").append(key).append('\n'));
    }
    return text.toString();
  }

  private static String written(Endpoint line) {
    if (line instanceof Endpoint.Serial serial) {
      // Quoted, or a framing such as 7E1 would be a number to many a YAML reader.
      return "{serial: "
          + quoted(serial.device())
          + ", baud: "
          + serial.baud()
          + ", framing: "
          + quoted(serial.framing())
          + "}";
    }
    return line instanceof Endpoint.Udp udp
        ? "{udp: " + quoted(udp.address().toString()) + "}"
        : "{tcp: " + quoted(((Endpoint.Tcp) line).address().toString()) + "}";
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
