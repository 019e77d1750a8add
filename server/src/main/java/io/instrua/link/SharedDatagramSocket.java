package io.instrua.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A listening UDP socket that closes when its last listener leaves. */
final class SharedDatagramSocket {
  private static final Logger LOG = LoggerFactory.getLogger(SharedDatagramSocket.class);
  private static final int RECEIVE_BUFFER = 1 << 20;

  private final List<Network.DatagramListener> listeners = new CopyOnWriteArrayList<>();
  private final Channel channel;
  private final Object registry;

  /**
   * @param registry the lock under which listeners are added
   */
  SharedDatagramSocket(EventLoopGroup loop, InetSocketAddress local, Object registry)
      throws IOException {
    this.registry = registry;
    ChannelFuture bound =
        new Bootstrap()
            .group(loop)
            .channel(NioDatagramChannel.class)
            .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER)
            .option(ChannelOption.RCVBUF_ALLOCATOR, SocketTransport.datagramBuffers())
            .handler(new Reader())
            .bind(local)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "Cannot listen on UDP "
              + new Endpoint.Address(local.getHostString(), local.getPort())
              + ": "
              + bound.cause().getMessage());
    }
    this.channel = bound.channel();
  }

  boolean isOpen() {
    return channel.isOpen();
  }

  InetSocketAddress localAddress() {
    return (InetSocketAddress) channel.localAddress();
  }

  Network.DatagramPort share(Network.DatagramListener listener) {
    listeners.add(listener);
    InetSocketAddress local = localAddress();
    return new Network.DatagramPort() {
      @Override
      public InetSocketAddress localAddress() {
        return local;
      }

      @Override
      @SuppressWarnings("FutureReturnValueIgnored") // A datagram may be lost anyway.
      public void send(byte[] payload, InetSocketAddress recipient) {
        if (channel.isWritable()) {
          channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(payload), recipient));
        }
      }

      @Override
      public void close() {
        synchronized (registry) {
          if (listeners.remove(listener) && listeners.isEmpty()) {
            channel.close().awaitUninterruptibly(500);
          }
        }
      }
    };
  }

  private final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      byte[] payload = ByteBufUtil.getBytes(packet.content());
      listeners.forEach(listener -> listener.received(payload, packet.sender()));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      LOG.debug("A datagram on {} was dropped", context.channel().localAddress(), cause);
    }
  }
}
