package io.instrua.sim.wire;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins a UDP port to a device, whose socket stays the same when the port is reopened. */
final class UdpService implements Listener.Service, DatagramDevice.Socket {
  private static final Logger LOG = LoggerFactory.getLogger(UdpService.class);
  private static final int MAX_DATAGRAM_BYTES = 65_536;

  private final EventLoop loop;
  private final RealTime clock;
  private final DatagramDevice device;
  private @Nullable Channel channel;

  UdpService(EventLoop loop, RealTime clock, DatagramDevice device) {
    this.loop = loop;
    this.clock = clock;
    this.device = device;
  }

  @Override
  public ChannelFuture bind(InetSocketAddress address) {
    return new Bootstrap()
        .group(loop)
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.RCVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES))
        .handler(new Receiver())
        .bind(address);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A datagram may be lost.
  public void send(byte[] payload, InetSocketAddress recipient) {
    if (channel != null && channel.isWritable()) {

      channel.writeAndFlush(new DatagramPacket(Unpooled.copiedBuffer(payload), recipient));
    }
  }

  private final class Receiver extends SimpleChannelInboundHandler<DatagramPacket> {
    @Override
    public void channelActive(ChannelHandlerContext context) {
      channel = context.channel();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
      clock.catchUp();
      device.receive(ByteBufUtil.getBytes(packet.content()), packet.sender());
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        LOG.error("A simulation failed on a datagram", cause);
      }
    }
  }
}
