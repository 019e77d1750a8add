package io.instrua.sim.netbox;

import io.instrua.sim.wire.Connection;
import io.instrua.sim.wire.StreamDevice;
import java.util.ArrayList;
import java.util.List;

/**
 * The control port on TCP. The unit has no delimiter for requests: it takes each packet as one
 * command, so a command that is split, or two that run together, get no reply.
 */
final class TcpFace implements StreamDevice {
  private final Unit unit;
  private final LanCommands commands;
  private final List<Wire> wires = new ArrayList<>();

  TcpFace(Unit unit) {
    this.unit = unit;
    commands = new LanCommands(unit);
    unit.onRestart(() -> List.copyOf(wires).forEach(this::hangUp));
  }

  @Override
  public Session connect(Wire wire) {
    wires.add(wire);
    if (!isEnabled()) {
      hangUp(wire);
    }
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        if (isEnabled() && wires.contains(wire)) {
          commands.answer(bytes).ifPresent(wire::send);
        }
      }

      @Override
      public void close() {
        wires.remove(wire);
      }
    };
  }

  private boolean isEnabled() {
    return unit.settings.isOn(Setting.CTL_TCP_ENABLE);
  }

  private void hangUp(Wire wire) {
    if (wire instanceof Connection connection) {
      wires.remove(wire);
      connection.hangUp();
    }
  }
}
