package io.instrua.instrument.netbox;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The configured units that send events, so that those on one port can tell whose an event is. */
final class EventSenders {
  /** One unit. The network's thread reads it. */
  static final class Sender {
    private final int listeningPort;
    private final InetAddress address;
    private final int controlPort;
    private volatile @Nullable String macAddress;

    Sender(int listeningPort, InetAddress address, int controlPort) {
      this.listeningPort = listeningPort;
      this.address = address;
      this.controlPort = controlPort;
    }

    InetAddress address() {
      return address;
    }

    void identify(@Nullable String mac) {
      macAddress = mac;
    }

    /** How well a datagram fits; 0 is not at all. Behind one address, MAC and port decide. */
    private int fit(int port, InetSocketAddress source, @Nullable String claimedMac) {
      String mac = macAddress;
      boolean comparable = mac != null && claimedMac != null;
      boolean sameMac = mac != null && mac.equals(claimedMac);
      if (port != listeningPort || !address.equals(source.getAddress()) || comparable != sameMac) {
        return 0;
      }
      return 1 + (sameMac ? 2 : 0) + (source.getPort() == controlPort ? 1 : 0);
    }
  }

  private final List<Sender> senders = new CopyOnWriteArrayList<>();

  void add(Sender sender) {
    senders.add(sender);
  }

  void remove(Sender sender) {
    senders.remove(sender);
  }

  /** Whether a unit at the source's address sends to this port. */
  boolean knows(int port, InetSocketAddress source) {
    return senders.stream().anyMatch(sender -> sender.fit(port, source, null) > 0);
  }

  /** The one unit that fits a datagram best; empty if none fits, or two fit equally. */
  Optional<Sender> owner(int port, InetSocketAddress source, @Nullable String claimedMac) {
    Sender owner = null;
    int best = 0;
    for (Sender sender : senders) {
      int fit = sender.fit(port, source, claimedMac);
      if (fit >= best) {
        owner = fit > best ? sender : null;
        best = fit;
      }
    }
    return Optional.ofNullable(owner);
  }
}
