package io.instrua.link;

import java.util.Optional;

/** The real GPIB transports, for a test network that supplies the wires beneath them. */
public final class Gateways {
  private Gateways() {}

  /** Empty if the endpoint is no gateway. */
  public static Optional<Transport> transport(Endpoint endpoint, Network wires, Ticker ticker) {
    if (endpoint instanceof Endpoint.Prologix bus) {
      return Optional.of(
          new PrologixTransport(wires.transport(bus.adapter()), bus.toString(), ticker));
    }
    if (endpoint instanceof Endpoint.Vxi11 gateway) {
      return Optional.of(
          new Vxi11Transport(
              gateway, address -> wires.transport(new Endpoint.Tcp(address)), ticker));
    }
    return Optional.empty();
  }
}
