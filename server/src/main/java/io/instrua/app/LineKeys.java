package io.instrua.app;

import io.instrua.config.Key;
import io.instrua.config.NetworkShapes;
import io.instrua.config.Section;
import io.instrua.config.Shape;
import io.instrua.config.Shapes;
import io.instrua.config.Value;
import io.instrua.link.Endpoint;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads where a line leads. */
final class LineKeys {
  private static final Pattern HOST_AND_PORT =
      Pattern.compile("(?:\\[([^\\]]+)\\]|([^:]+))(?::([0-9]{1,5}))?");
  private static final int PORT_MAPPER = 111;

  private static final Key<Optional<Endpoint.Address>> TCP =
      Key.optional(
          "tcp", address(OptionalInt.empty()), "HOST:PORT of the unit or a device server.");
  private static final Key<Optional<Endpoint.Address>> UDP =
      Key.optional("udp", address(OptionalInt.empty()), "HOST:PORT of the unit.");
  private static final Key<Optional<String>> SERIAL =
      Key.optional(
          "serial",
          Shapes.path().then((path, place) -> place.text()),
          "A serial port, such as /dev/ttyUSB0 or COM3.");
  private static final Key<Integer> BAUD =
      Key.withDefault("baud", Shapes.integer(50, 4_000_000), 9600, "The speed of a serial port.");
  private static final Key<String> FRAMING =
      Key.withDefault(
          "framing",
          Shapes.text().then(LineKeys::framing),
          "8N1",
          "Data bits, parity and stop bits of a serial port.");
  private static final Key<Optional<Endpoint>> PROLOGIX =
      Key.optional(
          "prologix",
          Shapes.section(List.of(TCP, SERIAL, BAUD, FRAMING))
              .then((section, place) -> read(section, List.of(TCP, SERIAL))),
          "A Prologix-style GPIB adapter, with its own tcp or serial.");
  private static final Key<Optional<Endpoint.Address>> VXI11 =
      Key.optional("vxi11", address(OptionalInt.of(PORT_MAPPER)), "HOST of a VXI-11 gateway.");
  private static final Key<String> BUS =
      Key.withDefault(
          "bus",
          Shapes.text().then(LineKeys::bus),
          "gpib0",
          "The gateway's name for its GPIB bus.");

  static final Shape<Endpoint> LINE =
      Shapes.section(List.of(TCP, UDP, SERIAL, BAUD, FRAMING, PROLOGIX, VXI11, BUS))
          .then((section, place) -> read(section, List.of(TCP, UDP, SERIAL, PROLOGIX, VXI11)));

  private LineKeys() {}

  private static Endpoint read(Section line, List<Key<?>> ways) {
    if (ways.stream().filter(line::has).count() != 1) {
      String names = String.join(", ", ways.stream().map(Key::name).toList());
      throw line.place().error(line.place().name() + " needs exactly one of: " + names + ".");
    }
    requireWith(line, BAUD, SERIAL);
    requireWith(line, FRAMING, SERIAL);
    requireWith(line, BUS, VXI11);
    return line.get(TCP)
        .<Endpoint>map(Endpoint.Tcp::new)
        .or(() -> line.get(UDP).map(Endpoint.Udp::new))
        .or(() -> line.get(PROLOGIX).map(Endpoint.Prologix::new))
        .or(() -> line.get(VXI11).map(gateway -> new Endpoint.Vxi11(gateway, line.get(BUS))))
        .orElseGet(
            () ->
                new Endpoint.Serial(
                    line.get(SERIAL).orElseThrow(), line.get(BAUD), line.get(FRAMING)));
  }

  private static void requireWith(Section line, Key<?> key, Key<?> needed) {
    if (line.has(key) && !line.has(needed)) {
      throw line.error(key, key.name() + " goes with '" + needed.name() + "' only. Remove it.");
    }
  }

  private static Shape<Endpoint.Address> address(OptionalInt defaultPort) {
    return Shapes.text()
        .then(
            (text, place) -> {
              Matcher parts = HOST_AND_PORT.matcher(text);
              if (parts.matches()) {
                String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
                int port =
                    parts.group(3) == null
                        ? defaultPort.orElse(0)
                        : Integer.parseInt(parts.group(3));
                if (NetworkShapes.isHost(host) && port >= 1 && port <= 65535) {
                  return new Endpoint.Address(host.toLowerCase(Locale.ROOT), port);
                }
              }
              throw place.expected("a host and a port, such as \"192.0.2.10:57732\"");
            });
  }

  private static String framing(String text, Value place) {
    String framing = text.toUpperCase(Locale.ROOT);
    if (!framing.matches("[78][NEO][12]")) {
      throw place.expected("7 or 8 data bits, parity N, E or O, and 1 or 2 stop bits, such as 8N1");
    }
    return framing;
  }

  private static String bus(String text, Value place) {
    if (!text.matches("[A-Za-z][A-Za-z0-9]{0,15}")) {
      throw place.expected("a name such as gpib0");
    }
    return text;
  }
}
