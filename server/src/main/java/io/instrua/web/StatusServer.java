package io.instrua.web;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.OptionalSslHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The page's listener. While nobody looks it is one sleeping thread. */
public final class StatusServer implements AutoCloseable {
  static final int MOST_CONNECTIONS = 128;
  static final int MOST_PER_ADDRESS = 48;

  private final EventLoopGroup loop =
      new NioEventLoopGroup(1, new DefaultThreadFactory("web", true));

  /** A thread for each request under way, so that a slow login or trend holds up no other. */
  private final ExecutorService workers =
      new ThreadPoolExecutor(
          0,
          MOST_CONNECTIONS,
          30,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          new DefaultThreadFactory("web-worker", true, Thread.MIN_PRIORITY));

  /** The address of each open connection. Only the event loop uses it. */
  private final List<InetAddress> peers = new ArrayList<>();

  private final Site site;
  private final @Nullable Tls tls;
  private final String url;

  /**
   * @param protection asked only if the settings call for it
   * @throws IOException with a message for the user, if the port cannot be had
   */
  public StatusServer(WebSettings settings, Sources sources, Supplier<Protection> protection)
      throws IOException {
    try {
      Optional<Protection> guard =
          settings.secure() ? Optional.of(protection.get()) : Optional.empty();
      site = new Site(sources, new Gate(guard));
      tls = guard.map(secure -> new Tls(secure.identity())).orElse(null);
      int port = listen(new InetSocketAddress(settings.bind(), settings.port()));
      String host =
          guard
              .filter(any -> !settings.bind().isLoopbackAddress())
              .map(Protection::host)
              .orElse(NetUtil.toAddressString(settings.bind()));
      url =
          (settings.secure() ? "https://" : "http://")
              + NetUtil.toSocketAddressString(host, port)
              + "/";
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  public String url() {
    return url;
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly(200);
    workers.shutdownNow();
  }

  private int listen(InetSocketAddress address) throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) throws IOException {
                    accept(channel);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "The status page cannot listen on "
              + NetUtil.toSocketAddressString(address)
              + " ("
              + bound.cause().getMessage()
              + "). Stop the program that has the port, or choose another with web's 'port' or demo's --web-port.",
          bound.cause());
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Neither future has an outcome to handle.
  private void accept(SocketChannel channel) throws IOException {
    InetAddress from = channel.remoteAddress().getAddress();
    if (peers.size() >= MOST_CONNECTIONS
        || Collections.frequency(peers, from) >= MOST_PER_ADDRESS) {
      channel.close();
      return;
    }
    peers.add(from);
    channel.closeFuture().addListener(closed -> peers.remove(from));
    if (tls != null) {
      // Plain HTTP gets this far only to be told to use https.
      channel.pipeline().addLast(new OptionalSslHandler(tls.context()));
    }
    channel.pipeline().addLast(Connection.codec(), new Connection(site::answer, workers, from));
  }
}
