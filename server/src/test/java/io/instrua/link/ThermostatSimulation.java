package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The far end of the example driver, on any transport. */
final class ThermostatSimulation implements Simulation, StreamDevice, DatagramDevice {
  final List<String> settings = new CopyOnWriteArrayList<>();
  private String setpoint = "20.0";
  private Socket socket;

  private byte[] answer(String request) {
    String reply =
        switch (request) {
          case "ID?" -> "ID 1.0";
          case "T?" -> "T 21.5";
          case "S?" -> "S " + setpoint;
          case "D?" -> "D 1";
          default -> set(request);
        };
    return (reply + "\n").getBytes(ISO_8859_1);
  }

  private String set(String request) {
    settings.add(request);
    setpoint = request.startsWith("S ") ? request.substring(2) : setpoint;
    return "OK";
  }

  @Override
  public Session connect(Wire wire) {
    var line = new StringBuilder();
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        for (byte each : bytes) {
          if (each == '\n') {
            wire.send(answer(line.toString()));
            line.setLength(0);
          } else {
            line.append((char) each);
          }
        }
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void attach(Socket given) {
    socket = given;
  }

  @Override
  public void receive(byte[] payload, InetSocketAddress sender) {
    socket.send(answer(new String(payload, ISO_8859_1).strip()), sender);
  }

  @Override
  public void advance(long nanos) {}

  @Override
  public String control(List<String> words) {
    throw new IllegalArgumentException("It has no controls");
  }

  @Override
  public List<String> controls() {
    return List.of();
  }

  @Override
  public void powerCycle() {}
}
