package io.instrua.sim.wire;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins each TCP peer to a session of a device. */
final class TcpService implements Listener.Service {
  private static final Logger LOG = LoggerFactory.getLogger(TcpService.class);
  private static final int MAX_PEERS = 64;
  private static final int MAX_UNREAD_BYTES = 4 << 20;

  private final EventLoop loop;
  private final RealTime clock;
  private final StreamDevice device;
  private final List<Peer> peers = new ArrayList<>();

  TcpService(EventLoop loop, RealTime clock, StreamDevice device) {
    this.loop = loop;
    this.clock = clock;
    this.device = device;
  }

  @Override
  public ChannelFuture bind(InetSocketAddress address) {
    return new ServerBootstrap()
        .group(loop)
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childOption(
            ChannelOption.WRITE_BUFFER_WATER_MARK,
            new WriteBufferWaterMark(MAX_UNREAD_BYTES, MAX_UNREAD_BYTES))
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel channel) {
                channel.pipeline().addLast(new Peer(channel));
              }
            })
        .bind(address);
  }

  @Override
  public void dropPeers() {
    List.copyOf(peers).forEach(Peer::hangUp);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
  private final class Peer extends SimpleChannelInboundHandler<ByteBuf> implements Connection {
    private final Channel channel;
    private StreamDevice.@Nullable Session session;

    Peer(Channel channel) {
      this.channel = channel;
    }

    @Override
    public void send(byte[] bytes) {
      if (channel.isWritable()) {
        channel.writeAndFlush(Unpooled.copiedBuffer(bytes));
      } else {
        hangUp();
      }
    }

    @Override
    public void hangUp() {
      channel.close();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      if (peers.size() == MAX_PEERS) {
        hangUp();
        return;
      }
      peers.add(this);
      clock.catchUp();
      session = device.connect(this);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
      clock.catchUp();
      if (session != null) {
        session.receive(ByteBufUtil.getBytes(bytes));
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      peers.remove(this);
      if (session != null) {
        clock.catchUp();
        session.close();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      if (!(cause instanceof IOException)) {
        LOG.error("A simulation failed on what it received", cause);
      }
      hangUp();
    }
  }
}
