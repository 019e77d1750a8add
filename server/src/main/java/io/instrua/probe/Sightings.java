package io.instrua.probe;

import io.instrua.link.Endpoint;
import io.instrua.link.WireEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a search saw in place of an answer, and what the user can do about it. */
final class Sightings {
  private static final int MAX_EXAMPLES = 4;
  private static final int LONGEST_EXAMPLE = 60;
  private static final Pattern READABLE = Pattern.compile("[ -~]+");

  private final UnaryOperator<String> withoutSecrets;
  private final Set<String> failures = new LinkedHashSet<>();
  private final Set<Endpoint> asked = new LinkedHashSet<>();
  private final Map<Endpoint, String> texts = new LinkedHashMap<>();
  private final Map<Endpoint, String> noises = new LinkedHashMap<>();
  private boolean echo;

  Sightings(UnaryOperator<String> withoutSecrets) {
    this.withoutSecrets = withoutSecrets;
  }

  void failed(String reason) {
    failures.add(reason);
  }

  /** The connection broke, so its silence says nothing. */
  void lost(Endpoint endpoint, String reason) {
    asked.remove(endpoint);
    failed(reason);
  }

  void heard(Endpoint endpoint, String query, String received) {
    asked.add(endpoint);
    for (String line : received.split("[\r\n\u0004]+", -1)) {
      if (line.equals(query)) {
        echo = true;
      } else if (line.length() > 3 && READABLE.matcher(line).matches()) {
        texts.putIfAbsent(endpoint, line);
      } else if (!line.isEmpty()) {
        noises.putIfAbsent(endpoint, line);
      }
    }
  }

  /** One paragraph for each kind of thing seen. */
  List<String> explain() {
    List<String> lines = new ArrayList<>(failures);
    if (echo) {
      lines.add(
          "Echo: what was sent came back. A two-wire RS-485 adapter does that, and it does no harm."
              + " Otherwise look for a loopback plug, or a short between the data wires.");
    }
    if (!texts.isEmpty()) {
      lines.add(
          "Readable text that is no reply of a known instrument: "
              + examples(texts)
              + ". The line works. Is this another device, or one that is set up unusually?");
    }
    if (!noises.isEmpty()) {
      lines.add(
          "Unreadable bytes: "
              + examples(noises)
              + ". They suggest another baud rate or framing, or RS-485 wires that are swapped."
              + " Read the instrument's settings, and give them as --baud and --framing, or to"
              + " the device server.");
    }
    if (!asked.isEmpty() && texts.isEmpty() && noises.isEmpty()) {
      lines.add(silence());
    }
    return lines;
  }

  private String silence() {
    String places =
        asked.stream().map(Endpoint::resource).distinct().collect(Collectors.joining(" and "));
    return "Silence on "
        + places
        + (echo ? ", apart from the echo" : "")
        + ". Check the power (an ESPEC chamber is silent for its first minute), "
        + (asked.iterator().next() instanceof Endpoint.Serial
            ? "the cable (RS-232C may need a crossed one), and that this is the right port."
            : "the address and port, and that no other client is connected.");
  }

  private String examples(Map<Endpoint, String> seen) {
    return seen.entrySet().stream()
        .limit(MAX_EXAMPLES)
        .map(entry -> quote(entry.getValue()) + " on " + entry.getKey())
        .collect(Collectors.joining(", "));
  }

  private String quote(String line) {
    String shown = withoutSecrets.apply(line);
    return "'"
        + WireEvent.escape(shown.substring(0, Math.min(shown.length(), LONGEST_EXAMPLE)))
        + "'";
  }
}
