package io.instrua.sim.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.wire.StreamDevice;
import java.util.ArrayList;
import java.util.List;

/** The RS-232C port: lines that end in CR LF, of up to 256 bytes. */
final class SerialFace implements StreamDevice {
  private static final int MAX_LINE_BYTES = 256;
  private static final long STREAM_PERIOD = Clock.TENTH;

  private final Unit unit;
  private final SerialCommands commands;
  private final List<Terminal> terminals = new ArrayList<>();
  private final Clock.Timer streamer;
  private String streamCommand = "";

  SerialFace(Unit unit) {
    this.unit = unit;
    commands = new SerialCommands(unit, this::startStream);
    streamer = unit.clock.timer(this::stream);
    unit.onRestart(
        () -> {
          streamer.stop();
          terminals.forEach(terminal -> terminal.line.setLength(0));
        });
  }

  @Override
  public Session connect(Wire wire) {
    var terminal = new Terminal(wire);
    terminals.add(terminal);
    return terminal;
  }

  /** The stream belongs to the unit: it outlasts the host that asked for it. */
  void startStream(String command) {
    streamCommand = command;
    streamer.start(STREAM_PERIOD);
  }

  private void stream() {
    streamer.start(STREAM_PERIOD);
    String line = commands.streamLine(streamCommand);
    List.copyOf(terminals).forEach(terminal -> terminal.send(List.of(line)));
  }

  private final class Terminal implements Session {
    private final Wire wire;
    private final StringBuilder line = new StringBuilder();
    private byte previous;

    Terminal(Wire wire) {
      this.wire = wire;
    }

    @Override
    public void receive(byte[] bytes) {
      for (byte next : bytes) {
        boolean ends = previous == '\r' && next == '\n' && !line.isEmpty();
        previous = next;
        if (ends) {
          String text = line.substring(0, line.length() - 1);
          line.setLength(0);
          answer(text);
        } else if (line.length() <= MAX_LINE_BYTES + 1) {
          line.append((char) Byte.toUnsignedInt(next));
        }
      }
    }

    @Override
    public void close() {
      terminals.remove(this);
    }

    private void answer(String text) {
      if (text.isEmpty()) {
        return;
      }
      try {
        Refusal.unless(text.length() <= MAX_LINE_BYTES, Refusal.INVALID_COMMAND);
        List<String> reply = commands.run(Arguments.of(text));
        unit.watchdog.feed();
        send(reply);
      } catch (Refusal refusal) {
        unit.noteRefusal(text, refusal);
        send(List.of(String.valueOf(refusal.getMessage())));
      }
    }

    private void send(List<String> lines) {
      if (!lines.isEmpty()) {
        wire.send((String.join("\r\n", lines) + "\r\n").getBytes(ISO_8859_1));
      }
    }
  }
}
