package io.instrua.sim.wire;

import io.netty.channel.EventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Runs any number of simulations in real time on one daemon thread, and serves them on TCP, UDP and
 * serial devices.
 *
 * <pre>{@code
 * try (var host = new SimulationHost()) {
 *   var unit = new UioSimulation(UioOptions.defaults());
 *   var faults = new FaultySimulation(unit, seed);
 *   int port = host.serveTcp(faults, faults.stream(unit), SimulationHost.loopback(0)).port();
 *   host.run(() -> faults.once(Fault.GARBAGE));
 *   int outputs = host.call(() -> unit.port(0));
 * }
 * }</pre>
 *
 * <p>Give the host only the outermost wrapper of a simulation, or its time passes twice. From then
 * on, touch the simulation only inside {@link #call} or {@link #run}. Any thread may use those two;
 * everything else blocks, and is for threads other than the host's.
 */
public final class SimulationHost implements AutoCloseable {
  private static final Duration DEFAULT_TICK = Duration.ofMillis(5);

  private final NioEventLoopGroup group =
      new NioEventLoopGroup(1, new DefaultThreadFactory("simulations", true));
  private final EventLoop loop = group.next();
  private final List<RealTime> clocks = new CopyOnWriteArrayList<>();
  private final List<SerialAttachment> serialDevices = new CopyOnWriteArrayList<>();

  /** A host that ticks every 5 ms. */
  public SimulationHost() {
    this(DEFAULT_TICK);
  }

  /**
   * @param tick the longest that a simulation waits to be advanced; it is also advanced before each
   *     delivery and each {@link #call}, so this only delays what it sends by itself
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The tick ends with the loop.
  public SimulationHost(Duration tick) {
    loop.scheduleAtFixedRate(this::catchUp, 0, tick.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** The address 127.0.0.1 with a port; port 0 asks for a free one. */
  public static InetSocketAddress loopback(int port) {
    return new InetSocketAddress("127.0.0.1", port);
  }

  /**
   * Serves a device on a TCP port, for up to 64 peers at once. A peer that leaves 4 MiB unread is
   * disconnected.
   *
   * @param simulation what gives the device its time; one may be served in several ways at once
   * @throws IOException if the address cannot be bound; the message names it
   */
  public Listener serveTcp(Simulation simulation, StreamDevice device, InetSocketAddress address)
      throws IOException {
    return new Listener(loop, new TcpService(loop, clockOf(simulation), device), address);
  }

  /**
   * Serves a device on a UDP port. What it sends while the listener is closed is lost.
   *
   * @throws IOException if the address cannot be bound; the message names it
   */
  public Listener serveUdp(Simulation simulation, DatagramDevice device, InetSocketAddress address)
      throws IOException {
    var service = new UdpService(loop, clockOf(simulation), device);
    run(() -> device.attach(service));
    return new Listener(loop, service, address);
  }

  /**
   * Serves a device on a serial port, and opens the port again if it vanishes and returns. Two
   * further threads move the bytes. Output beyond 1 MiB that the line has not taken is lost.
   *
   * @throws IOException if the port cannot be opened now; the message says what to check
   */
  public SerialAttachment serveSerial(
      Simulation simulation, StreamDevice device, SerialSettings settings) throws IOException {
    var attachment = SerialAttachment.open(loop, clockOf(simulation), device, settings);
    serialDevices.add(attachment);
    return attachment;
  }

  /** Brings all simulations up to the present, then runs a function on the host's thread. */
  public <T> T call(Supplier<T> function) {
    if (loop.inEventLoop()) {
      return function.get();
    }
    return loop.submit(
            () -> {
              catchUp();
              return function.get();
            })
        .syncUninterruptibly()
        .getNow();
  }

  /** Like {@link #call}, without a result. What the action throws is thrown here. */
  public void run(Runnable action) {
    call(
        () -> {
          action.run();
          return true;
        });
  }

  /** Closes every listener, connection and serial port, and ends the thread. */
  @Override
  public void close() {
    serialDevices.forEach(SerialAttachment::close);
    group.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private synchronized RealTime clockOf(Simulation simulation) {
    for (RealTime clock : clocks) {
      if (clock.drives(simulation)) {
        return clock;
      }
    }
    var clock = new RealTime(simulation);
    clocks.add(clock);
    return clock;
  }

  private void catchUp() {
    for (RealTime clock : clocks) {
      clock.catchUp();
    }
  }
}
