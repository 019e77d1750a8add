package io.instrua.instrument.netbox;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.config.Shapes;
import io.instrua.link.Endpoint;
import java.util.List;
import java.util.Optional;

/** One unit's section of the configuration. */
record NetboxSettings(
    boolean isSerial, boolean checksums, Optional<Events> events, AnalogSettings analog) {
  /** The unit's two command sets. */
  enum Protocol {
    LAN,
    SERIAL
  }

  /**
   * Where events arrive.
   *
   * @param from the host that sends them
   * @param controlPort the unit's own port, or 0 if it is not known
   */
  record Events(
      int port,
      Optional<String> bind,
      String from,
      int controlPort,
      Optional<MachineId> machineId) {}

  private static final Key<Optional<Protocol>> PROTOCOL =
      Key.optional(
          "protocol",
          Shapes.choice(Protocol.class),
          "With a tcp line, serial means a device server on the unit's RS-232C port.");
  private static final Key<Boolean> CHECKSUMS =
      Key.withDefault("checksums", Shapes.bool(), true, "Send and verify checksums on RS-232C.");
  private static final Key<Integer> PORT =
      Key.withDefault(
          "port",
          Shapes.integer(1, 65535),
          20001,
          "The UDP port to listen on: the unit's event-port.");
  private static final Key<Optional<String>> BIND =
      Key.optional(
          "bind",
          Shapes.text(),
          "The local address to listen on. By default, the one that reaches the unit.");
  private static final Key<Optional<String>> FROM =
      Key.optional(
          "from", Shapes.text(), "The address that events come from. By default, the line's.");
  private static final Key<Optional<Section>> EVENTS =
      Key.optional(
          "events", Shapes.section(List.of(PORT, BIND, FROM)), "Receive the unit's events.");
  private static final Key<Optional<String>> MACHINE_ID =
      Key.optional(
          "machine-id",
          Shapes.text(),
          "The unit's machine id. When given, only FULL events with the right MD5 code count.");

  static final List<Key<?>> KEYS =
      List.of(PROTOCOL, CHECKSUMS, EVENTS, MACHINE_ID, AnalogSettings.KEY);

  static NetboxSettings read(Section section, Endpoint line) {
    boolean serial = isSerial(section, line);
    if (!serial && section.has(CHECKSUMS)) {
      throw section.error(CHECKSUMS, "only RS-232C commands have checksums. Remove the key.");
    }
    Optional<MachineId> id = section.get(MACHINE_ID).map(text -> machineId(section, text));
    return new NetboxSettings(
        serial,
        section.get(CHECKSUMS),
        section
            .get(EVENTS)
            .map(events -> events(events, serial ? Optional.empty() : addressOf(line), id)),
        AnalogSettings.read(section, serial));
  }

  private static boolean isSerial(Section section, Endpoint line) {
    boolean serialPort = line instanceof Endpoint.Serial;
    if (!serialPort && addressOf(line).isEmpty()) {
      throw section.place().error("a NetBOX has no GPIB port. Give it a udp, tcp or serial line.");
    }
    boolean serial = section.get(PROTOCOL).map(Protocol.SERIAL::equals).orElse(serialPort);
    if (serial != serialPort && !(line instanceof Endpoint.Tcp)) {
      throw section.error(
          PROTOCOL,
          "this protocol does not run on " + line + ". Remove the key, or use a tcp line.");
    }
    return serial;
  }

  private static Optional<Endpoint.Address> addressOf(Endpoint line) {
    if (line instanceof Endpoint.Udp udp) {
      return Optional.of(udp.address());
    }
    return line instanceof Endpoint.Tcp tcp ? Optional.of(tcp.address()) : Optional.empty();
  }

  private static MachineId machineId(Section section, String text) {
    if (!text.matches("[!-~]{1,31}")) {
      throw section.error(
          MACHINE_ID, "machine-id must be 1 to 31 ASCII characters with no space, as on the unit.");
    }
    return new MachineId(text);
  }

  private static Events events(
      Section events, Optional<Endpoint.Address> unit, Optional<MachineId> id) {
    for (Key<Optional<String>> key : List.of(BIND, FROM)) {
      if (events.get(key).filter(host -> !host.matches("[A-Za-z0-9._-]+")).isPresent()) {
        throw events.error(
            key, key.name() + " must be an IPv4 address or a host name, with no port.");
      }
    }
    String from =
        events
            .get(FROM)
            .or(() -> unit.map(Endpoint.Address::host))
            .orElseThrow(
                () ->
                    events.error(
                        FROM,
                        "events come over the LAN, not over RS-232C. Add 'from' with the unit's IP address."));
    return new Events(
        events.get(PORT), events.get(BIND), from, unit.map(Endpoint.Address::port).orElse(0), id);
  }
}
