package io.instrua.sim.netbox;

import io.instrua.sim.wire.DatagramDevice;
import java.net.InetSocketAddress;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Numbers events, and repeats the newest until it is acknowledged.
 *
 * <p>It sends only to the recipient that its owner gave. A command on the wire can point the
 * settings elsewhere, which stops the events, but it cannot make them go there.
 */
final class EventSender {
  static final int IDS = 10_000;

  private static final int SIGNAL_MODE = 1;
  private static final int PACKETS_AT_ONE_A_SECOND = 10;

  final Journal<SentEvent> sent = new Journal<>();

  private final Clock clock;
  private final Settings settings;
  private final BiFunction<Integer, SentEvent.Kind, byte[]> frames;
  private final Clock.Timer repeat;
  private final Clock.Timer keepAlive;
  private DatagramDevice.@Nullable Socket socket;
  private @Nullable InetSocketAddress recipient;
  private byte @Nullable [] unacknowledged;
  private int nextId;
  private long acknowledged;

  EventSender(Clock clock, Settings settings, BiFunction<Integer, SentEvent.Kind, byte[]> frames) {
    this.clock = clock;
    this.settings = settings;
    this.frames = frames;
    repeat = clock.timer(this::transmit);
    keepAlive = clock.timer(() -> raise(SentEvent.Kind.LIV));
  }

  /** Also sends the event that was waiting for a socket. */
  void attach(DatagramDevice.Socket newSocket) {
    boolean first = socket == null;
    socket = newSocket;
    if (first) {
      transmit();
    }
  }

  void setRecipient(InetSocketAddress address) {
    recipient = address;
    settings.store(Setting.EVENT_MODE, String.valueOf(SIGNAL_MODE));
    settings.store(Setting.EVENT_ADDR_TYPE, "0");
    settings.store(Setting.EVENT_IP, address.getAddress().getHostAddress());
    settings.store(Setting.EVENT_PORT, String.valueOf(address.getPort()));
  }

  boolean isOn() {
    return recipient != null
        && settings.number(Setting.EVENT_MODE) == SIGNAL_MODE
        && settings.number(Setting.EVENT_PORT) == recipient.getPort()
        && (settings.isOn(Setting.EVENT_ADDR_TYPE)
            ? settings.text(Setting.EVENT_HOST).equals(recipient.getHostString())
            : settings.text(Setting.EVENT_IP).equals(recipient.getAddress().getHostAddress()));
  }

  long acknowledgedCount() {
    return acknowledged;
  }

  void raise(SentEvent.Kind kind) {
    if (isOn()) {
      unacknowledged = frames.apply(nextId, kind);
      sent.add(new SentEvent(nextId, kind, clock.cpuTime(), 0, false));
      nextId = (nextId + 1) % IDS;
      transmit();
    }
  }

  void acknowledge(int id) {
    if (unacknowledged != null && sent.last().id() == id) {
      unacknowledged = null;
      repeat.stop();
      sent.replaceLast(sent.last().asAcknowledged());
      acknowledged++;
    }
  }

  void restartKeepAlive() {
    keepAlive.stop();
    if (isOn() && settings.isOn(Setting.EVENT_ALIVE_TM)) {
      keepAlive.start(settings.number(Setting.EVENT_ALIVE_TM) * Clock.SECOND);
    }
  }

  void boot(int firstId) {
    repeat.stop();
    unacknowledged = null;
    nextId = firstId;
    restartKeepAlive();
    raise(SentEvent.Kind.RST);
  }

  private void transmit() {
    repeat.stop();
    if (unacknowledged == null || socket == null || recipient == null || !isOn()) {
      return;
    }
    SentEvent event = sent.last().sentAgain();
    sent.replaceLast(event);
    if (event.transmissions() < settings.number(Setting.EVENT_PACKETS)) {
      boolean slow = event.transmissions() >= PACKETS_AT_ONE_A_SECOND;
      repeat.start((slow ? settings.number(Setting.EVENT_PACKETS_TM) : 1) * Clock.SECOND);
    }
    restartKeepAlive();
    // Last, because a peer in memory may acknowledge before this call returns.
    socket.send(unacknowledged.clone(), recipient);
  }
}
