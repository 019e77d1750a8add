package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import org.jspecify.annotations.Nullable;

/** A TCP connection, or a UDP socket that hears only its one peer. */
final class SocketTransport implements Transport {
  private static final int CONNECT_MILLIS = 2000;

  /** A longer datagram is cut to this size, which is over every dialect's limit for one. */
  private static final int DATAGRAM_BYTES = 4096;

  private final Bootstrap bootstrap;
  private final Endpoint.Address address;
  private volatile @Nullable Channel channel;

  private SocketTransport(Bootstrap bootstrap, Endpoint.Address address) {
    this.bootstrap = bootstrap;
    this.address = address;
  }

  static SocketTransport tcp(EventLoopGroup loop, Endpoint.Address address) {
    return new SocketTransport(
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .option(ChannelOption.TCP_NODELAY, true)
            // Closing resets the connection, so the kernel cannot deliver an old command later.
            .option(ChannelOption.SO_LINGER, 0),
        address);
  }

  static SocketTransport udp(EventLoopGroup loop, Endpoint.Address address) {
    return new SocketTransport(
        new Bootstrap()
            .group(loop)
            .channel(NioDatagramChannel.class)
            .option(ChannelOption.RCVBUF_ALLOCATOR, datagramBuffers()),
        address);
  }

  static RecvByteBufAllocator datagramBuffers() {
    return new FixedRecvByteBufAllocator(DATAGRAM_BYTES).maxMessagesPerRead(16);
  }

  @Override
  public void open(Receiver receiver) throws IOException {
    // Resolved here: a slow name server must not stall the thread that all lines share.
    var remote = new InetSocketAddress(address.host(), address.port());
    if (remote.isUnresolved()) {
      throw new IOException("Cannot find the host " + address.host() + ". Check its name.");
    }
    ChannelFuture connecting = bootstrap.clone().handler(new Reader(receiver)).connect(remote);
    channel = connecting.channel();
    if (!connecting.awaitUninterruptibly().isSuccess()) {
      throw new IOException("Cannot connect to " + address + ": " + explain(connecting.cause()));
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failure reaches the reader as an exception.
  public void write(Outgoing message) throws IOException {
    Channel current = channel;
    if (current == null || !current.isActive() || !current.isWritable()) {
      throw new IOException("The connection to " + address + " takes no more data");
    }
    ByteBuf bytes = Unpooled.wrappedBuffer(message.wire().getBytes(ISO_8859_1));
    current.writeAndFlush(bytes, current.voidPromise());
  }

  @Override
  public void close() {
    Channel current = channel;
    if (current != null && current.isOpen()) {
      // An instrument may serve one client at a time, so the old connection must be gone first.
      current.close().awaitUninterruptibly(500);
    }
  }

  private static String explain(Throwable cause) {
    if (cause instanceof ConnectTimeoutException) {
      return "no answer. Check the address, the cable and that it is switched on.";
    }
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    if (cause instanceof PortUnreachableException || message.contains("refused")) {
      return "nothing listens on that port. Check the port, and that no other client holds it.";
    }
    return message;
  }

  private final class Reader extends SimpleChannelInboundHandler<Object> {
    private final Receiver receiver;

    Reader(Receiver receiver) {
      this.receiver = receiver;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object message) {
      ByteBuf bytes =
          message instanceof DatagramPacket packet ? packet.content() : (ByteBuf) message;
      receiver.received(ByteBufUtil.getBytes(bytes));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      receiver.lost(address + " closed the connection");
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The loss is already reported.
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      receiver.lost("The connection to " + address + " failed: " + explain(cause));
      context.close();
    }
  }
}
