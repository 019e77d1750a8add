package io.instrua.link;

import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A GPIB bus behind a VXI-11 gateway. Closing the connection ends the gateway's links too. */
final class Vxi11Transport implements Transport {
  private static final int PORT_MAPPER = 100_000;
  private static final int PORT_MAPPER_VERSION = 2;
  private static final int GET_PORT = 3;
  private static final int TCP = 6;
  private static final int CORE = 0x0607AF;
  private static final int CORE_VERSION = 1;
  private static final Duration TIME_TO_MAP = Duration.ofSeconds(2);

  private final Endpoint.Vxi11 gateway;
  private final Function<Endpoint.Address, Transport> sockets;
  private final Ticker ticker;
  private volatile @Nullable RpcChannel channel;
  private volatile @Nullable Vxi11Session session;

  Vxi11Transport(
      Endpoint.Vxi11 gateway, Function<Endpoint.Address, Transport> sockets, Ticker ticker) {
    this.gateway = gateway;
    this.sockets = sockets;
    this.ticker = ticker;
  }

  @Override
  public void open(Receiver receiver) throws IOException {
    var address = new Endpoint.Address(gateway.portMapper().host(), corePort());
    var program = new RpcChannel.Program("VXI-11 gateway at " + address, CORE, CORE_VERSION);
    session =
        new Vxi11Session(
            connect(address, program, receiver::lost), gateway.bus(), receiver, ticker);
  }

  /** Asked each time, because a gateway that restarts may choose another port. */
  private int corePort() throws IOException {
    Endpoint.Address address = gateway.portMapper();
    var program =
        new RpcChannel.Program("port mapper at " + address, PORT_MAPPER, PORT_MAPPER_VERSION);
    RpcChannel mapper = connect(address, program, reason -> {});
    try {
      int port = mapper.call(TIME_TO_MAP, GET_PORT, ByteBuf::readInt, CORE, CORE_VERSION, TCP, 0);
      if (port < 1 || port > 0xFFFF) {
        throw new IOException(
            address.host() + " offers no VXI-11. Check the address, and the gateway's settings.");
      }
      return port;
    } finally {
      mapper.close();
    }
  }

  private RpcChannel connect(
      Endpoint.Address address, RpcChannel.Program program, Consumer<String> onLoss)
      throws IOException {
    var opening = new RpcChannel(sockets.apply(address), program, onLoss, ticker);
    channel = opening;
    opening.open();
    return opening;
  }

  @Override
  public void write(Outgoing message) throws IOException {
    Vxi11Session current = session;
    if (current == null) {
      throw new IOException("The connection to " + gateway + " is closed");
    }
    current.write(message);
  }

  @Override
  public void abandon() {
    Vxi11Session current = session;
    if (current != null) {
      current.abandon();
    }
  }

  @Override
  public void close() {
    session = null;
    RpcChannel current = channel;
    if (current != null) {
      current.close();
    }
  }
}
