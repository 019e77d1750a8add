package io.instrua.sim.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.wire.MemoryPeer;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;

/** A unit in memory, with a host on UDP, another for events, and a terminal on RS-232C. */
final class Bench {
  static final InetSocketAddress HOST = new InetSocketAddress("127.0.0.1", 40_000);
  static final InetSocketAddress RECIPIENT = new InetSocketAddress("127.0.0.1", 40_001);

  final NetboxSimulation unit;
  final MemoryPeer terminal;
  private final List<String> replies = new ArrayList<>();
  private final List<String> events = new ArrayList<>();

  Bench() {
    this(NetboxOptions.defaults());
  }

  Bench(NetboxOptions options) {
    unit = new NetboxSimulation(options);
    terminal = new MemoryPeer(unit.serial());
    unit.udp()
        .attach(
            (payload, to) -> {
              if (!to.equals(HOST) && !to.equals(RECIPIENT)) {
                throw new AssertionError("Sent to " + to);
              }
              (to.equals(HOST) ? replies : events).add(new String(payload, ISO_8859_1));
            });
  }

  /** The reply, or nothing. */
  String lan(String request) {
    replies.clear();
    unit.udp().receive(request.getBytes(ISO_8859_1), HOST);
    return String.join("|", replies);
  }

  /** The reply without its last CR LF. */
  String serial(String request) {
    String reply = terminal.ask(request + "\r\n");
    if (!reply.isEmpty() && !reply.endsWith("\r\n")) {
      throw new AssertionError("No delimiter after " + reply);
    }
    return reply.replaceFirst("\r\n\\z", "");
  }

  List<String> takeEvents() {
    List<String> taken = List.copyOf(events);
    events.clear();
    return taken;
  }

  void millis(long millis) {
    unit.advance(millis * 1_000_000);
  }

  String control(String line) {
    return unit.control(List.of(line.split(" ")));
  }
}
