package io.instrua.sim.netbox;

import io.instrua.sim.wire.DatagramDevice;
import java.net.InetSocketAddress;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The control port on UDP, from which the events leave too. */
final class UdpFace implements DatagramDevice {
  private final Unit unit;
  private final LanCommands commands;
  private @Nullable Socket socket;

  UdpFace(Unit unit) {
    this.unit = unit;
    commands = new LanCommands(unit);
  }

  @Override
  public void attach(Socket socket) {
    this.socket = socket;
    unit.events.attach(socket);
  }

  @Override
  public void receive(byte[] payload, InetSocketAddress sender) {
    Socket out = socket;
    if (out != null && passesFilter(sender)) {
      commands.answer(payload).ifPresent(reply -> out.send(reply, sender));
    }
  }

  private boolean passesFilter(InetSocketAddress sender) {
    String address = sender.isUnresolved() ? "" : sender.getAddress().getHostAddress();
    return Stream.of(Setting.IPFILTER1, Setting.IPFILTER2, Setting.IPFILTER3)
        .map(unit.settings::text)
        .anyMatch(
            filter ->
                filter.equals("*.*.*.*")
                    || address.matches(filter.replace(".", "\\.").replace("*", "[0-9]+")));
  }
}
