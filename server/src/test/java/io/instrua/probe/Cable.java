package io.instrua.probe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.app.Catalog;
import io.instrua.link.Endpoint;
import io.instrua.link.Network;
import io.instrua.link.Ticker;
import io.instrua.link.Transport;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.StreamDevice;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A line in memory with one device on it, and a clock that moves on whenever someone waits. */
final class Cable implements Network, Ticker {
  static final List<Probeable> KINDS = Catalog.KINDS.stream().map(Probeable.class::cast).toList();
  static final Place SERIAL =
      new Place.SerialPort("/dev/ttyTest", Optional.empty(), Optional.empty());
  static final Place TCP = new Place.Host("127.0.0.1", OptionalInt.of(5000), true, false);
  static final Uart USUAL = new Uart(9600, "8N1");

  record Message(long time, Endpoint endpoint, String text) {}

  final List<Message> sent = new ArrayList<>();
  private final Simulation simulation;
  private final StreamDevice.Session session;
  private final Uart far;
  private Consumer<byte[]> listener = bytes -> {};
  private long nanos;

  /** As on a serial line, the device keeps what it has received when the host closes its port. */
  Cable(Simulation simulation, StreamDevice device, Uart far) {
    this.simulation = simulation;
    this.far = far;
    this.session = device.connect(bytes -> listener.accept(bytes));
  }

  /** To something that answers each message with what the function gives. */
  static Cable answering(UnaryOperator<String> answer) {
    StreamDevice device =
        wire ->
            new StreamDevice.Session() {
              @Override
              public void receive(byte[] bytes) {
                wire.send(answer.apply(new String(bytes, ISO_8859_1)).getBytes(ISO_8859_1));
              }

              @Override
              public void close() {}
            };
    return new Cable(null, device, USUAL);
  }

  Optional<Search.Found> run(Search search) {
    return search.run(this, this, Duration.ofMillis(550), progress -> {});
  }

  Search.Found find(Place place) {
    var search = new Search(KINDS, place, false);
    return run(search).orElseThrow(() -> new AssertionError(search.explain()));
  }

  @Override
  public Transport transport(Endpoint endpoint) {
    Uart near = Uart.of(endpoint);
    return new Transport() {
      @Override
      public void open(Receiver receiver) {
        listener =
            bytes -> {
              if (bytes.length > 0) {
                receiver.received(near.receive(far, bytes, false));
              }
            };
      }

      @Override
      public void write(Outgoing message) {
        sent.add(new Message(nanos, endpoint, message.wire()));
        session.receive(far.receive(near, message.wire().getBytes(ISO_8859_1), true));
      }

      @Override
      public void close() {
        listener = bytes -> {};
      }
    };
  }

  @Override
  public DatagramPort listen(InetSocketAddress local, DatagramListener datagrams) {
    throw new AssertionError("A probe listens on no port");
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public Instant now() {
    return Instant.EPOCH.plusNanos(nanos);
  }

  @Override
  public void park(long time) {
    nanos += Math.max(0, time);
    if (simulation != null && time > 0) {
      simulation.advance(time);
    }
  }
}
