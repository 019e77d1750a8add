package io.instrua.sim.wire;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** A TCP or UDP port of a {@link SimulationHost}. Its simulation lives on while it is closed. */
public final class Listener implements AutoCloseable {
  /** What stands behind the port. */
  interface Service {
    ChannelFuture bind(InetSocketAddress address);

    default void dropPeers() {}
  }

  private final EventLoop loop;
  private final Service service;
  private final InetSocketAddress address;
  private Channel channel;

  Listener(EventLoop loop, Service service, InetSocketAddress wanted) throws IOException {
    this.loop = loop;
    this.service = service;
    channel = bind(service, wanted);
    address = (InetSocketAddress) channel.localAddress();
  }

  /** The bound address, with the real port if 0 was asked for. */
  public InetSocketAddress address() {
    return address;
  }

  public int port() {
    return address.getPort();
  }

  /** Listens again on the same port, if closed. */
  public synchronized void reopen() throws IOException {
    if (!channel.isOpen()) {
      channel = bind(service, address);
    }
  }

  /** Drops all connections and frees the port. */
  @Override
  public synchronized void close() {
    if (!channel.isOpen()) {
      return;
    }
    channel.close().syncUninterruptibly();
    // The JDK frees the port at the loop's next select, which comes before a scheduled task.
    loop.schedule(service::dropPeers, 1, TimeUnit.MILLISECONDS).syncUninterruptibly();
  }

  private static Channel bind(Service service, InetSocketAddress address) throws IOException {
    ChannelFuture bound = service.bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "Cannot listen on %s:%s (%s). Choose a free port and an address of this machine."
              .formatted(address.getHostString(), address.getPort(), bound.cause().getMessage()),
          bound.cause());
    }
    return bound.channel();
  }
}
