package io.instrua.instrument.netbox;

import io.instrua.runtime.DriverContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Acknowledges one unit's events, and passes on those that are news. */
final class EventStream {
  /** Takes each new event, in order. */
  interface Listener {
    /** Returns false if the event was older than what is shown. */
    boolean signalled(EventFrame event, Snapshot trusted, boolean partOfStream);
  }

  /** The manual wants no answers to a stream. Its last event is repeated, and answered then. */
  private static final int LONGEST_ACKNOWLEDGED_RUN = 20;

  private final DriverContext context;
  private final Listener listener;
  private final EventSocket socket;
  private final EventSequence sequence;
  private final EventHealth health;
  private final Set<EventSocket.Flaw> flawsReported = new HashSet<>();
  private long received;
  private long repeated;
  private long late;
  private int repeatsInARow;
  private boolean ignoredAcknowledgementsReported;
  private int binaryInputs = 2;

  EventStream(
      DriverContext context,
      NetboxSettings.Events settings,
      EventSenders senders,
      UnitClock clock,
      Listener listener) {
    this.context = context;
    this.listener = listener;
    this.sequence = new EventSequence(clock);
    this.health = new EventHealth(context);
    this.socket = new EventSocket(context, settings, senders, this::received);
  }

  void listen() {
    try {
      socket.open();
    } catch (IOException e) {
      if (socket.localAddress().isEmpty()) {
        health.cannotListen(String.valueOf(e.getMessage()));
      }
    }
    socket.localAddress().ifPresent(local -> health.listening());
    showCounts();
  }

  /** Called every second while the link is up. */
  void supervise() {
    socket.localAddress().ifPresentOrElse(health::review, this::listen);
    showCounts();
  }

  void connected() {
    health.connected();
  }

  void identify(@Nullable String macAddress) {
    socket.identify(macAddress);
  }

  void polled(Snapshot snapshot, long sentAt) {
    health.polled(snapshot.inputs(), sentAt);
  }

  /** A poll has shown a restart before any event did. */
  void restarted() {
    sequence.restarted();
  }

  void close() {
    socket.close();
  }

  private void received(EventFrame event, InetSocketAddress source) {
    EventSequence.Verdict verdict = sequence.judge(event);
    if (verdict != EventSequence.Verdict.NEW || sequence.run() <= LONGEST_ACKNOWLEDGED_RUN) {
      socket.acknowledge(event, source);
    }
    health.eventArrived();
    switch (verdict) {
      case NEW -> {
        received++;
        repeatsInARow = 0;
        late += listener.signalled(event, trusted(event), sequence.run() > 0) ? 0 : 1;
      }
      case REPEATED -> repeatArrived();
      case LATE -> late++;
    }
  }

  private void repeatArrived() {
    repeated++;
    if (++repeatsInARow >= 3 && !ignoredAcknowledgementsReported) {
      ignoredAcknowledgementsReported = true;
      context.report(
          "The unit repeats events that were acknowledged. Set evtfilter-ip 1 on it, and either set evtfilter-cmd 0 or configure machine-id.");
    }
  }

  /** The manual names only DI1 and DI2 in a BINARY event. A set bit proves those up to itself. */
  private Snapshot trusted(EventFrame event) {
    Snapshot snapshot = event.snapshot();
    if (event.format() != EventFrame.Format.BINARY) {
      return snapshot;
    }
    binaryInputs = Math.max(binaryInputs, snapshot.inputs().lastIndexOf('1') + 1);
    return snapshot.withInputs(snapshot.inputs().substring(0, binaryInputs));
  }

  /** Not for each datagram, or a flood would be passed on to the subscribers. */
  private void showCounts() {
    health.count(EventHealth.RECEIVED, received);
    health.count(EventHealth.LOST, sequence.lost());
    health.count(EventHealth.REPEATED, repeated);
    health.count(EventHealth.LATE, late);
    health.count(EventHealth.REJECTED, socket.rejected());
    socket
        .lastRejection()
        .ifPresent(
            rejection -> {
              health.show(EventHealth.LAST_REJECTION, rejection.inWords());
              if (flawsReported.add(rejection.flaw())) {
                context.report(rejection.inWords());
              }
            });
  }
}
