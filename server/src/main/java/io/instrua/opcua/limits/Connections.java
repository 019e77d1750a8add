package io.instrua.opcua.limits;

import io.netty.channel.ChannelPipeline;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.eclipse.milo.opcua.stack.transport.server.uasc.UascServerHelloHandler;
import org.jspecify.annotations.Nullable;

/** Milo's TCP transport, with each client's connection under a {@link Connection}. */
public final class Connections implements OpcServerTransport {
  /** Hears why a connection was closed. */
  public interface Listener {
    void dropped(String address, long status, String reason);
  }

  static {
    // Milo's 4 a second would turn away the screens behind one gateway after a restart.
    Stack.ConnectionLimits.RATE_LIMIT_MAX_ATTEMPTS = Limits.CONNECTS_PER_SECOND;
    Stack.ConnectionLimits.RATE_LIMIT_MAX_CONNECTIONS_PER_ADDRESS = Limits.CONNECTIONS;
  }

  private final Function<String, CertificateManager> certificates;
  private final Listener listener;
  private final Set<Connection> open = ConcurrentHashMap.newKeySet();
  private final AtomicLong buffered = new AtomicLong();
  private final AtomicLong requested = new AtomicLong();
  private final OpcTcpServerTransportConfig config;
  private final OpcTcpServerTransport transport;
  private volatile @Nullable ServerApplicationContext application;

  /**
   * @param certificates judges a client at an address
   */
  public Connections(Function<String, CertificateManager> certificates, Listener listener) {
    this.certificates = certificates;
    this.listener = listener;
    config =
        OpcTcpServerTransportConfig.newBuilder().setChannelPipelineCustomizer(this::adopt).build();
    transport = new OpcTcpServerTransport(config);
  }

  @Override
  public void bind(ServerApplicationContext context, InetSocketAddress address) throws Exception {
    application = context;
    transport.bind(context, address);
  }

  @Override
  public void unbind() {
    transport.unbind();
  }

  /** Closes connections that have stalled, or have had no session for too long. */
  public void sweep(List<Session> sessions) {
    Set<Long> inUse =
        sessions.stream()
            .filter(session -> session.getIdentity() != null)
            .map(Session::getSecureChannelId)
            .collect(Collectors.toSet());
    long now = System.nanoTime();
    open.forEach(connection -> connection.review(inUse, now));
  }

  /** Counts bytes in buffers. When there are too many, the connection with the most must go. */
  void buffer(long bytes) {
    if (buffered.addAndGet(bytes) > Limits.ALL_BUFFERED_BYTES && bytes > 0) {
      open.stream()
          .max(Comparator.comparingLong(Connection::buffered))
          .ifPresent(
              most ->
                  most.drop(StatusCodes.Bad_TcpNotEnoughResources, "It holds the most buffers"));
    }
  }

  /** The size of all requests that are waiting or being served. */
  AtomicLong requested() {
    return requested;
  }

  void dropped(Connection connection, long status, String reason) {
    listener.dropped(connection.address(), status, reason);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Adding a listener cannot fail.
  private synchronized void adopt(ChannelPipeline pipeline) {
    var connection = new Connection(pipeline.channel(), this);
    var context =
        new ConnectionContext(
            Objects.requireNonNull(application),
            certificates.apply(connection.address()),
            connection);
    pipeline.replace(
        UascServerHelloHandler.class,
        "hello",
        new UascServerHelloHandler(config, context, TransportProfile.TCP_UASC_UABINARY));
    pipeline.addFirst(connection);
    makeRoom(connection);
    open.add(connection);
    pipeline.channel().closeFuture().addListener(closed -> open.remove(connection));
  }

  /** The oldest stranger of the address with the most makes way, so a flood evicts only itself. */
  private void makeRoom(Connection newcomer) {
    List<Connection> live = open.stream().filter(each -> !each.isDropped()).toList();
    List<Connection> strangers = live.stream().filter(Connection::isStranger).toList();
    if (strangers.size() >= Limits.STRANGERS || live.size() >= Limits.CONNECTIONS) {
      strangers.stream().collect(Collectors.groupingBy(Connection::address)).values().stream()
          .max(Comparator.comparingInt(List::size))
          .map(crowd -> Collections.min(crowd, Comparator.comparingLong(Connection::lastKnown)))
          .orElse(newcomer)
          .drop(StatusCodes.Bad_TcpServerTooBusy, "Too many connections");
    }
  }
}
