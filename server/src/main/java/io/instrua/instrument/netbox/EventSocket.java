package io.instrua.instrument.netbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.link.Network;
import io.instrua.link.Port;
import io.instrua.link.WireEvent;
import io.instrua.runtime.DriverContext;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Listens for one unit's events, and sorts datagrams on the network's thread. */
final class EventSocket {
  /** Takes a sound event on the instrument's thread. */
  interface Receiver {
    void received(EventFrame event, InetSocketAddress source);
  }

  /** Why a datagram was dropped. */
  enum Flaw {
    FOREIGN("it is from no configured unit. If it is this unit's, set events.from to that address"),
    OTHER_UNIT("its MAC address or source port does not single out a unit at that address"),
    SCRAMBLED("it is scrambled. Set frame-scramble 0 on the unit"),
    MALFORMED("it is no SIGNAL event. If the unit is in LINK mode, set event-mode 1"),
    UNSIGNED("machine-id is configured, so only FULL events count. Set frame-format 0 on the unit"),
    WRONG_CODE("its MD5 code is wrong. Check that the configured machine-id is the unit's"),
    TOO_MANY("too many events are waiting");

    private final String reason;

    Flaw(String reason) {
      this.reason = reason;
    }
  }

  record Rejection(Flaw flaw, InetSocketAddress source) {
    String inWords() {
      return "A datagram from "
          + source.getAddress().getHostAddress()
          + " was dropped: "
          + flaw.reason
          + ".";
    }
  }

  /** 12 s of the fastest stream, and a quarter of the port's inbox, so replies always find room. */
  private static final int MAX_WAITING = 4096;

  private final Network network;
  private final Port port;
  private final NetboxSettings.Events settings;
  private final EventSenders senders;
  private final Receiver receiver;
  private final AtomicInteger waiting = new AtomicInteger();
  private final AtomicLong rejected = new AtomicLong();
  private volatile @Nullable Rejection lastRejection;
  private EventSenders.@Nullable Sender unit;
  private Network.@Nullable DatagramPort socket;
  private @Nullable String macAddress;

  EventSocket(
      DriverContext context,
      NetboxSettings.Events settings,
      EventSenders senders,
      Receiver receiver) {
    this.network = context.network();
    this.port = context.port();
    this.settings = settings;
    this.senders = senders;
    this.receiver = receiver;
  }

  /** Starts to listen, or moves if the unit's name now stands for another address. */
  void open() throws IOException {
    InetAddress address = resolve(settings.from());
    if (socket != null && unit != null && unit.address().equals(address)) {
      return;
    }
    close();
    var sender = new EventSenders.Sender(settings.port(), address, settings.controlPort());
    sender.identify(macAddress);
    unit = sender;
    senders.add(sender);
    InetAddress local =
        settings.bind().isPresent() ? resolve(settings.bind().get()) : localAddressFacing(address);
    socket =
        network.listen(
            new InetSocketAddress(local, settings.port()),
            (payload, source) -> sort(sender, payload, source));
  }

  Optional<InetSocketAddress> localAddress() {
    return Optional.ofNullable(socket).map(Network.DatagramPort::localAddress);
  }

  void identify(@Nullable String mac) {
    macAddress = mac;
    if (unit != null) {
      unit.identify(mac);
    }
  }

  void acknowledge(EventFrame event, InetSocketAddress source) {
    if (socket != null) {
      String text = event.acknowledgement(settings.machineId());
      port.line().trace(WireEvent.Direction.SENT, text);
      socket.send(text.getBytes(ISO_8859_1), source);
    }
  }

  long rejected() {
    return rejected.get();
  }

  Optional<Rejection> lastRejection() {
    return Optional.ofNullable(lastRejection);
  }

  void close() {
    if (socket != null) {
      socket.close();
      socket = null;
    }
    if (unit != null) {
      senders.remove(unit);
      unit = null;
    }
  }

  private void sort(EventSenders.Sender self, byte[] payload, InetSocketAddress source) {
    boolean fromOurAddress = self.address().equals(source.getAddress());
    Optional<EventFrame> event = fromOurAddress ? EventFrame.parse(payload) : Optional.empty();
    String mac = event.map(EventFrame::sender).map(EventFrame.Sender::macAddress).orElse(null);
    Optional<EventSenders.Sender> owner = senders.owner(settings.port(), source, mac);
    if (owner.isEmpty()) {
      if (fromOurAddress) {
        reject(Flaw.OTHER_UNIT, source);
      } else if (!senders.knows(settings.port(), source)) {
        reject(Flaw.FOREIGN, source);
      }
    } else if (owner.get().equals(self)) {
      if (event.isPresent()) {
        admit(event.get(), source);
      } else {
        reject(EventFrame.isScrambled(payload) ? Flaw.SCRAMBLED : Flaw.MALFORMED, source);
      }
    }
  }

  private void admit(EventFrame event, InetSocketAddress source) {
    Optional<MachineId> machineId = settings.machineId();
    if (machineId.isPresent() && event.format() != EventFrame.Format.FULL) {
      reject(Flaw.UNSIGNED, source);
    } else if (machineId.isPresent() && !machineId.get().signed(event.text())) {
      reject(Flaw.WRONG_CODE, source);
    } else if (waiting.incrementAndGet() > MAX_WAITING || !port.post(() -> hand(event, source))) {
      waiting.decrementAndGet();
      reject(Flaw.TOO_MANY, source);
    }
  }

  private void hand(EventFrame event, InetSocketAddress source) {
    waiting.decrementAndGet();
    port.line().trace(WireEvent.Direction.RECEIVED, event.text());
    receiver.received(event, source);
  }

  private void reject(Flaw flaw, InetSocketAddress source) {
    lastRejection = new Rejection(flaw, source);
    rejected.incrementAndGet();
    port.countBadFrame();
  }

  private static InetAddress resolve(String host) throws IOException {
    var resolved = new InetSocketAddress(host, 0);
    if (resolved.isUnresolved()) {
      throw new IOException("Cannot find the host " + host);
    }
    return resolved.getAddress();
  }

  /** Connecting a datagram socket asks the routing table, and sends nothing. */
  private InetAddress localAddressFacing(InetAddress address) throws IOException {
    try (var probe = new DatagramSocket(null)) {
      probe.connect(new InetSocketAddress(address, settings.port()));
      return probe.getLocalAddress();
    }
  }
}
