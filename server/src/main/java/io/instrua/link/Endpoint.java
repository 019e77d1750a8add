package io.instrua.link;

/** Where a line leads. Its {@code toString} is for users. */
public sealed interface Endpoint {
  /** What can be opened only once: two lines with the same resource would disturb each other. */
  String resource();

  /** A host name or address with a port. */
  record Address(String host, int port) {
    @Override
    public String toString() {
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
  }

  /** An instrument's own Ethernet port, or a serial device server. */
  record Tcp(Address address) implements Endpoint {
    @Override
    public String resource() {
      return "tcp " + address;
    }

    @Override
    public String toString() {
      return resource();
    }
  }

  record Udp(Address address) implements Endpoint {
    @Override
    public String resource() {
      return "udp " + address;
    }

    @Override
    public String toString() {
      return resource();
    }
  }

  /**
   * @param framing data bits, parity and stop bits, such as {@code 8N1}
   */
  record Serial(String device, int baud, String framing) implements Endpoint {
    @Override
    public String resource() {
      return "serial " + device;
    }

    @Override
    public String toString() {
      return resource() + " " + baud + " " + framing;
    }
  }

  /** A GPIB bus behind a Prologix-style adapter, which is reached by TCP or a serial port. */
  record Prologix(Endpoint adapter) implements Endpoint {
    @Override
    public String resource() {
      return adapter.resource();
    }

    @Override
    public String toString() {
      return "GPIB adapter on " + adapter;
    }
  }

  /**
   * A GPIB bus behind a VXI-11 gateway.
   *
   * @param portMapper where the gateway tells its core channel's port, normally port 111
   * @param bus the gateway's name for the bus, such as {@code gpib0}
   */
  record Vxi11(Address portMapper, String bus) implements Endpoint {
    @Override
    public String resource() {
      return "vxi11 " + portMapper + " " + bus;
    }

    @Override
    public String toString() {
      return resource();
    }
  }
}
