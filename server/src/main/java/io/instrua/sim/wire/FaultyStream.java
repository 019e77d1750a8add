package io.instrua.sim.wire;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream device behind faults and, with a baud rate, behind a half-duplex serial line. */
final class FaultyStream implements StreamDevice {
  private static final long BITS_PER_BYTE = 10;
  private static final long BABBLE_PERIOD_NANOS = 10_000_000;
  private static final int BABBLE_BYTES = 1024;

  private final StreamDevice device;
  private final ActiveFaults faults;
  private final Timeline timeline;
  private final int baud;
  private final List<Link> links = new ArrayList<>();
  private long lineFreeAt;

  /**
   * @param baud 0 if bytes take no time
   */
  FaultyStream(StreamDevice device, ActiveFaults faults, Timeline timeline, int baud) {
    this.device = device;
    this.faults = faults;
    this.timeline = timeline;
    this.baud = baud;
  }

  @Override
  public Session connect(Wire wire) {
    var link = new Link(wire);
    if (wire instanceof Connection connection && faults.isHeld(Fault.DISCONNECT)) {
      link.ended = true;
      connection.hangUp();
    } else {
      links.add(link);
      faults.whenAwake(0, link::open);
    }
    return link;
  }

  /** Hangs up connections; a serial line stays, with a fresh session. */
  void disconnect() {
    List.copyOf(links).forEach(Link::drop);
  }

  /** The bytes under way are lost, so nothing waits behind them. */
  void freeLine() {
    lineFreeAt = 0;
    links.forEach(link -> link.lastReplyAt = 0);
  }

  boolean holdsBackReplies() {
    return links.stream().anyMatch(link -> link.lastReplyAt > timeline.now());
  }

  void stopEndlessLines() {
    links.forEach(link -> link.babbleUntil = 0);
  }

  /** Delivers bytes when the line has been free for long enough to carry them. */
  private void transmit(int bytes, Runnable delivery) {
    long wireTime = baud == 0 ? 0 : bytes * BITS_PER_BYTE * 1_000_000_000L / baud;
    lineFreeAt = Math.max(lineFreeAt, timeline.now()) + wireTime;
    timeline.at(lineFreeAt, bytes, delivery);
  }

  private final class Link implements Session {
    private final Wire wire;
    private @Nullable Session session;
    private boolean peerGone;
    private boolean ended;
    private long lastReplyAt;
    private long babbleUntil;
    private boolean babbling;

    Link(Wire wire) {
      this.wire = wire;
    }

    @Override
    public void receive(byte[] bytes) {
      if (ended || bytes.length == 0 || faults.losesRequest()) {
        return;
      }
      byte[] request = bytes.clone();
      transmit(request.length, () -> arrive(request));
    }

    /** What the peer sent before it left is still served, as on a real line. */
    @Override
    public void close() {
      peerGone = true;
      transmit(0, () -> faults.whenAwake(0, this::end));
    }

    private void open() {
      if (!ended && session == null) {
        session = device.connect(this::reply);
      }
    }

    private void end() {
      ended = true;
      links.remove(this);
      closeSession();
    }

    private void closeSession() {
      Session closing = session;
      session = null;
      if (closing != null) {
        closing.close();
      }
    }

    private void drop() {
      if (peerGone) {
        end();
      } else if (wire instanceof Connection connection) {
        end();
        connection.hangUp();
      } else {
        closeSession();
        babbling = false;
        babbleUntil = 0;
        open();
      }
    }

    private void arrive(byte[] request) {
      if (faults.strikes(Fault.ECHO)) {
        toPeer(request);
      }
      faults.whenAwake(
          request.length,
          () -> {
            if (session != null) {
              session.receive(request);
            }
          });
    }

    private void reply(byte[] bytes) {
      if (bytes.length > 0 && !ended && !peerGone) {
        byte[] reply = bytes.clone();
        faults.whenAwake(reply.length, () -> spoil(reply));
      }
    }

    private void spoil(byte[] reply) {
      if (timeline.now() < babbleUntil || faults.losesReply()) {
        return;
      }
      boolean held = faults.isHeld(Fault.ENDLESS);
      if (faults.strikes(Fault.ENDLESS)) {
        babbleUntil = held ? Long.MAX_VALUE : timeline.now() + faults.nanos(Fault.ENDLESS);
        if (!babbling) {
          babble();
        }
        return;
      }
      long[] due = {timeline.now()};
      faults.distort(
          reply,
          (piece, delay) -> {
            due[0] = Math.max(lastReplyAt, due[0] + delay);
            lastReplyAt = due[0];
            timeline.at(due[0], piece.length, () -> transmit(piece.length, () -> toPeer(piece)));
          });
    }

    private void babble() {
      babbling = timeline.now() < babbleUntil && !ended && !peerGone;
      if (babbling) {
        int length = baud == 0 ? BABBLE_BYTES : Math.max(1, baud / 1000);
        transmit(length, () -> toPeer(ActiveFaults.textWithoutDelimiter(length)));
        timeline.at(Math.max(lineFreeAt, timeline.now() + BABBLE_PERIOD_NANOS), 0, this::babble);
      }
    }

    private void toPeer(byte[] bytes) {
      if (!ended && !peerGone) {
        wire.send(bytes);
      }
    }
  }
}
