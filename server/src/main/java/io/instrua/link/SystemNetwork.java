package io.instrua.link;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The machine's sockets and serial ports. One thread serves all sockets. */
public final class SystemNetwork implements Network, AutoCloseable {
  private final EventLoopGroup loop =
      new NioEventLoopGroup(1, new DefaultThreadFactory("lines", true));
  private final Map<InetSocketAddress, SharedDatagramSocket> listening = new HashMap<>();

  @Override
  public Transport transport(Endpoint endpoint) {
    if (endpoint instanceof Endpoint.Tcp tcp) {
      return SocketTransport.tcp(loop, tcp.address());
    }
    if (endpoint instanceof Endpoint.Udp udp) {
      return SocketTransport.udp(loop, udp.address());
    }
    if (endpoint instanceof Endpoint.Serial serial) {
      return new SerialTransport(serial);
    }
    if (endpoint instanceof Endpoint.Prologix bus) {
      return new PrologixTransport(transport(bus.adapter()), bus.toString(), Ticker.SYSTEM);
    }
    if (endpoint instanceof Endpoint.Vxi11 gateway) {
      return new Vxi11Transport(
          gateway, address -> SocketTransport.tcp(loop, address), Ticker.SYSTEM);
    }
    throw new IllegalArgumentException("No transport for " + endpoint);
  }

  @Override
  public synchronized DatagramPort listen(InetSocketAddress local, DatagramListener listener)
      throws IOException {
    listening.values().removeIf(socket -> !socket.isOpen());
    SharedDatagramSocket socket = listening.get(local);
    if (socket == null) {
      socket = new SharedDatagramSocket(loop, local, this);
      listening.put(socket.localAddress(), socket);
    }
    return socket.share(listener);
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 200, TimeUnit.MILLISECONDS).awaitUninterruptibly(300);
  }
}
