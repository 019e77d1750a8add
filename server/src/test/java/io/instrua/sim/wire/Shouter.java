package io.instrua.sim.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * An instrument that answers in capitals, and notes what happens to it and at which millisecond.
 */
final class Shouter implements Simulation, StreamDevice, DatagramDevice {
  final List<String> log = new ArrayList<>();
  final List<Wire> wires = new ArrayList<>();
  long nanos;
  private Socket socket;

  @Override
  public void advance(long step) {
    nanos += step;
  }

  @Override
  public String control(List<String> words) {
    if (words.size() != 2 || !words.get(0).equals("note")) {
      throw ControlWords.misuse(words, controls());
    }
    note(words.get(1));
    return "Noted.";
  }

  @Override
  public List<String> controls() {
    return List.of("note WORD: write it down");
  }

  @Override
  public void powerCycle() {
    note("power");
  }

  @Override
  public Session connect(Wire wire) {
    wires.add(wire);
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        wire.send(answer(bytes));
      }

      @Override
      public void close() {
        wires.remove(wire);
      }
    };
  }

  @Override
  public void attach(Socket socket) {
    this.socket = socket;
  }

  @Override
  public void receive(byte[] payload, InetSocketAddress sender) {
    socket.send(answer(payload), sender);
  }

  private byte[] answer(byte[] request) {
    String text = new String(request, ISO_8859_1);
    note(text.strip());
    return text.toUpperCase(Locale.ROOT).getBytes(ISO_8859_1);
  }

  private void note(String what) {
    log.add(what + "@" + nanos / 1_000_000);
  }
}
