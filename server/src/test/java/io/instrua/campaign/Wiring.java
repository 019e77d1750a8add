package io.instrua.campaign;

import io.instrua.sim.wire.Connection;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** All that lies between the server and one simulation, and the ways in which it can be broken. */
final class Wiring {
  private static final int SERIAL_BAUD = 9600;

  /** Slow enough for a fault to fall between a request and its reply. */
  private static final int SLOW_NETWORK_BAUD = 1_000_000;

  private final Stage stage;
  private final Random random;
  private final List<Stage.Plug> plugs = new ArrayList<>();
  private final List<Passage> passages = new ArrayList<>();
  private FaultySimulation faults;
  private volatile Runnable observer = () -> {};
  private volatile Runnable requestObserver = () -> {};
  private Runnable ambush;
  private int requestsBeforeAmbush;

  Wiring(Stage stage, Random random) {
    this.stage = stage;
    this.random = random;
  }

  /** Comes first, and once. */
  <S extends Simulation> S to(S simulation) {
    faults = new FaultySimulation(new Observed(simulation), random.nextLong());
    stage.drive(faults);
    return simulation;
  }

  FaultySimulation faults() {
    return faults;
  }

  /** A wire may take no time, so a state can come and go between two requests in one instant. */
  void observe(Runnable asTimePasses, Runnable beforeEachRequest) {
    observer = asTimePasses;
    requestObserver = beforeEachRequest;
  }

  String ethernet(StreamDevice device) {
    return tcp(
        random.nextBoolean() ? faults.stream(device) : faults.serial(device, SLOW_NETWORK_BAUD));
  }

  String deviceServer(StreamDevice device) {
    return tcp(faults.serial(device, SERIAL_BAUD));
  }

  String serial(StreamDevice device) {
    return add(stage.serial(watched(faults.serial(device, SERIAL_BAUD))));
  }

  String udp(DatagramDevice device) {
    DatagramDevice faulty = faults.datagrams(device);
    return add(
        stage.udp(
            new DatagramDevice() {
              @Override
              public void attach(Socket socket) {
                faulty.attach(socket);
              }

              @Override
              public void receive(byte[] payload, InetSocketAddress sender) {
                requestComes();
                faulty.receive(payload, sender);
              }
            }));
  }

  int freeUdpPort() {
    return stage.freeUdpPort();
  }

  void unplug() {
    plugs.forEach(Stage.Plug::unplug);
  }

  void plugIn() {
    plugs.forEach(Stage.Plug::plugIn);
  }

  /** The device forgets its TCP connections, and does not tell. Returns whether it had any. */
  boolean leaveHalfOpen() {
    List<Passage> connections =
        passages.stream().filter(passage -> passage.wire instanceof Connection).toList();
    connections.forEach(Passage::close);
    return !connections.isEmpty();
  }

  /** Acts after so many more requests, just before the next: in mid-command, for example. */
  void ambush(int requests, Runnable action) {
    requestsBeforeAmbush = requests;
    ambush = action;
  }

  /** Acts now, if it has not yet. */
  void springAmbush() {
    Runnable action = ambush;
    ambush = null;
    if (action != null) {
      action.run();
    }
  }

  private void requestComes() {
    requestObserver.run();
    if (requestsBeforeAmbush-- == 0) {
      springAmbush();
    }
  }

  private String tcp(StreamDevice device) {
    return add(stage.tcp(watched(device)));
  }

  private String add(Stage.Plug plug) {
    plugs.add(plug);
    return plug.where();
  }

  private StreamDevice watched(StreamDevice device) {
    return wire -> new Passage(wire, device.connect(wire));
  }

  private final class Passage implements StreamDevice.Session {
    private final StreamDevice.Wire wire;
    private final StreamDevice.Session session;
    private boolean closed;

    Passage(StreamDevice.Wire wire, StreamDevice.Session session) {
      this.wire = wire;
      this.session = session;
      passages.add(this);
    }

    @Override
    public void receive(byte[] bytes) {
      requestComes();
      if (!closed) {
        session.receive(bytes);
      }
    }

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        passages.remove(this);
        session.close();
      }
    }
  }

  private final class Observed implements Simulation {
    private final Simulation simulation;

    Observed(Simulation simulation) {
      this.simulation = simulation;
    }

    @Override
    public void advance(long nanos) {
      simulation.advance(nanos);
      observer.run();
    }

    @Override
    public String control(List<String> words) {
      return simulation.control(words);
    }

    @Override
    public List<String> controls() {
      return simulation.controls();
    }

    @Override
    public void powerCycle() {
      observer.run();
      simulation.powerCycle();
    }
  }
}
