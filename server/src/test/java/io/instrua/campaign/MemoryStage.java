package io.instrua.campaign;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.link.Endpoint;
import io.instrua.link.Gateways;
import io.instrua.link.Network;
import io.instrua.link.Transport;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Environment;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Plant;
import io.instrua.runtime.Transcript;
import io.instrua.sim.wire.Connection;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.SimulationHost;
import io.instrua.sim.wire.StreamDevice;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** The real plant, lines, gateway transports and drivers, with wires in memory and a fake clock. */
final class MemoryStage implements Stage, Network {
  private static final int FIRST_PORT = 20_000;
  private static final int EVENT_PORT = 30_000;
  private static final InetSocketAddress HOST = SimulationHost.loopback(50_000);
  private static final Duration TIME_TO_CONNECT = Duration.ofSeconds(2);

  private final Lockstep clock = new Lockstep();
  private final Map<String, Cable> cables = new HashMap<>();
  private final Environment environment;
  private DatagramListener events;
  private UdpCable udp;

  MemoryStage(Path data) {
    environment = new Environment(clock, clock, clock, this, data);
  }

  @Override
  public Environment environment() {
    return environment;
  }

  @Override
  public void drive(Simulation simulation) {
    clock.drive(simulation::advance);
  }

  @Override
  public Plug tcp(StreamDevice device) {
    return new TcpCable(device);
  }

  @Override
  public Plug serial(StreamDevice device) {
    return new SerialCable(device);
  }

  @Override
  public Plug udp(DatagramDevice device) {
    udp = new UdpCable(device);
    return udp;
  }

  @Override
  public int freeUdpPort() {
    return EVENT_PORT;
  }

  @Override
  public void run(Runnable action) {
    action.run();
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration limit) {
    long end = nanos() + limit.toNanos();
    while (!condition.getAsBoolean() && nanos() < end) {
      clock.await(condition, end - nanos());
      clock.requireSound();
    }
    return condition.getAsBoolean();
  }

  @Override
  public void stop(Plant plant) {
    // Closing joins the instruments' threads, so they must get on without this one.
    clock.drive(step -> {});
    clock.leave();
    plant.close();
  }

  @Override
  public void close() {}

  @Override
  public Transport transport(Endpoint endpoint) {
    return Gateways.transport(endpoint, this, clock)
        .or(() -> Optional.ofNullable(cables.get(endpoint.resource().split(" ")[1])))
        .orElseGet(MemoryStage::closedPort);
  }

  /** Where a port mapper's damaged reply leads. */
  private static Transport closedPort() {
    var nowhere = MemoryNetwork.ofStream(new Transcript());
    nowhere.unplug();
    return nowhere.transport(Bench.TCP);
  }

  @Override
  public DatagramPort listen(InetSocketAddress local, DatagramListener listener) {
    events = listener;
    return new DatagramPort() {
      @Override
      public InetSocketAddress localAddress() {
        return local;
      }

      @Override
      public void send(byte[] payload, InetSocketAddress recipient) {
        udp.toDevice(payload, local);
      }

      @Override
      public void close() {
        events = null;
      }
    };
  }

  /** A wire, and the host's end of it. */
  private abstract class Cable implements Plug, Transport {
    final int port = FIRST_PORT + cables.size();
    volatile Receiver receiver;
    boolean unplugged;

    Cable() {
      cables.put(where(), this);
    }

    abstract void toDevice(byte[] bytes);

    @Override
    public String where() {
      return "127.0.0.1:" + port;
    }

    @Override
    public void unplug() {
      unplugged = true;
    }

    @Override
    public void plugIn() {
      unplugged = false;
    }

    @Override
    public void open(Receiver opened) throws IOException {
      receiver = opened;
    }

    @Override
    public void write(Outgoing message) throws IOException {
      if (receiver == null) {
        throw new IOException("The line is closed");
      }
      toDevice(message.wire().getBytes(ISO_8859_1));
    }

    @Override
    public void close() {
      receiver = null;
    }

    void toHost(byte[] bytes) {
      Receiver current = receiver;
      if (current != null && !unplugged) {
        current.received(bytes);
      }
    }

    void lose(String reason) {
      Receiver current = receiver;
      close();
      if (current != null) {
        current.lost(reason);
      }
    }
  }

  /** Unplugging tells the host nothing: its connection goes dead, and new ones time out. */
  private final class TcpCable extends Cable {
    private final StreamDevice device;
    private volatile StreamDevice.Session session;
    private volatile Object connection;

    TcpCable(StreamDevice device) {
      this.device = device;
    }

    @Override
    public void open(Receiver opened) throws IOException {
      // The operating system repeats its first packet after a second.
      for (int tries = 2; unplugged && tries > 0; tries--) {
        long end = nanos() + TIME_TO_CONNECT.toNanos() / 2;
        while (nanos() < end) {
          clock.park(end - nanos());
        }
        if (tries == 1) {
          throw new IOException("No answer to the connection");
        }
      }
      super.open(opened);
      var peer = new Peer();
      connection = peer;
      session = device.connect(peer);
    }

    @Override
    void toDevice(byte[] bytes) {
      if (session != null) {
        session.receive(bytes);
      }
    }

    @Override
    public void unplug() {
      super.unplug();
      endSession();
    }

    @Override
    public void close() {
      super.close();
      endSession();
    }

    private void endSession() {
      StreamDevice.Session ending = session;
      session = null;
      connection = null;
      if (ending != null) {
        ending.close();
      }
    }

    private final class Peer implements Connection {
      @Override
      public void send(byte[] bytes) {
        if (equals(connection)) {
          toHost(bytes);
        }
      }

      @Override
      public void hangUp() {
        if (equals(connection)) {
          lose("The peer closed the connection");
        }
      }
    }
  }

  /** The device never learns that the port was closed: what it sends late still arrives. */
  private final class SerialCable extends Cable {
    private final StreamDevice.Session session;

    SerialCable(StreamDevice device) {
      session = device.connect(this::toHost);
    }

    @Override
    public String where() {
      return "/dev/ttyMemory" + port;
    }

    @Override
    public void open(Receiver opened) throws IOException {
      if (unplugged) {
        throw new IOException("The serial device is absent");
      }
      super.open(opened);
    }

    @Override
    void toDevice(byte[] bytes) {
      session.receive(bytes);
    }

    @Override
    public void unplug() {
      super.unplug();
      lose("The serial device is gone");
    }
  }

  private final class UdpCable extends Cable {
    private final DatagramDevice device;

    UdpCable(DatagramDevice device) {
      this.device = device;
      device.attach(
          (payload, recipient) -> {
            DatagramListener listener = events;
            if (recipient.equals(HOST)) {
              toHost(payload);
            } else if (listener != null && !unplugged) {
              listener.received(payload, SimulationHost.loopback(port));
            }
          });
    }

    @Override
    void toDevice(byte[] bytes) {
      toDevice(bytes, HOST);
    }

    void toDevice(byte[] bytes, InetSocketAddress sender) {
      if (!unplugged) {
        device.receive(bytes, sender);
      }
    }
  }
}
