package io.instrua.link;

import io.instrua.link.WireEvent.Direction;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One wire, shared by the ports of the instruments on it. It has no thread: the port whose turn it
 * is opens it and writes to it, and the transport's thread delivers what arrives.
 */
public final class Line implements AutoCloseable {
  /** After this much silence, an unfinished frame is taken to be noise. */
  private static final long STALE_PARTIAL = Duration.ofMillis(200).toNanos();

  /** The silence that shows that a stray sender has finished. */
  private static final long QUIET = Duration.ofMillis(100).toNanos();

  /** The ports of a shared line take one failure to open as the answer for this long. */
  private static final long OPEN_RETRY = Duration.ofMillis(500).toNanos();

  /**
   * A try at a dead address idles the line for two timeouts. With the 500 ms of an RS-485 bus, this
   * is the longest interval that brings a returning instrument's values back within 5 s.
   */
  private static final int TIMEOUTS_BETWEEN_PROBES = 7;

  private final String name;
  private final Transport transport;
  private final Dialect dialect;
  private final Ticker ticker;
  private final Turns turns;
  private final List<Port> ports = new CopyOnWriteArrayList<>();
  private final List<Consumer<WireEvent>> taps = new CopyOnWriteArrayList<>();
  private final FrameBuffer frames;
  private final Copies copies = new Copies();

  private @Nullable Connection connection;
  private @Nullable LinkException openFailure;
  private long openFailedAt;
  private boolean closed;
  private long requests;
  private long lastByteAt;
  private long lastReplyAt;
  private long restsUntil;
  private boolean disturbed;
  private boolean replyIsMissing;
  private int timeoutsInARow;

  public Line(String name, Transport transport, Dialect dialect, Ticker ticker) {
    this.name = name;
    this.transport = transport;
    this.dialect = dialect;
    this.ticker = ticker;
    this.turns = new Turns(ticker);
    this.frames = new FrameBuffer(dialect, new Router());
    this.restsUntil = ticker.nanos();
    this.lastByteAt = restsUntil - STALE_PARTIAL;
    this.lastReplyAt = restsUntil - Duration.ofDays(1).toNanos();
  }

  /** Adds an instrument to the line. */
  public Port port(OptionalInt address, Duration timeout) {
    var port = new Port(this, address, timeout, ticker);
    ports.add(port);
    return port;
  }

  public String name() {
    return name;
  }

  public Dialect dialect() {
    return dialect;
  }

  public boolean isShared() {
    return ports.size() > 1;
  }

  /** Whether some address on a shared line has just kept the others waiting with its silence. */
  public boolean losesTimeToSilence() {
    return turns.holdsProbes();
  }

  /** Shows all traffic to a listener, which must not block, until the result is run. */
  public Runnable tap(Consumer<WireEvent> listener) {
    taps.add(listener);
    return () -> taps.remove(listener);
  }

  /** Adds to the trace what went another way, such as an event datagram. */
  public void trace(Direction direction, String text) {
    if (!taps.isEmpty()) {
      var event = new WireEvent(ticker.now(), direction, dialect.redactor().apply(text));
      taps.forEach(tap -> tap.accept(event));
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    disconnect();
  }

  Turns turns() {
    return turns;
  }

  void remove(Port port) {
    ports.remove(port);
    turns.release(port);
  }

  /** Opens the line if need be. Only the port whose turn it is may call this. */
  void open() throws LinkException {
    var opening = new Connection();
    synchronized (this) {
      if (connection != null) {
        return;
      }
      if (closed) {
        throw new LinkException(LinkException.Kind.DOWN, "The line is closed");
      }
      if (openFailure != null && isShared() && ticker.nanos() - openFailedAt < OPEN_RETRY) {
        throw openFailure;
      }
      frames.clear();
      connection = opening;
    }
    transport.close();
    try {
      transport.open(opening);
      trace(Direction.REMARK, "opened");
    } catch (IOException e) {
      var failure = new LinkException(LinkException.Kind.DOWN, String.valueOf(e.getMessage()));
      synchronized (this) {
        connection = null;
        openFailure = failure;
        openFailedAt = ticker.nanos();
      }
      transport.close();
      trace(Direction.REMARK, failure.getMessage());
      throw failure;
    } catch (RuntimeException e) {
      disconnect();
      throw e;
    }
    if (!isOpen()) {
      transport.close();
    }
  }

  private synchronized boolean isOpen() {
    return connection != null;
  }

  /** The earliest time for the next request, whoever sends it. */
  synchronized long restsUntil() {
    return restsUntil;
  }

  /** When the line will have been quiet long enough, after bytes that nobody asked for. */
  synchronized long quietAt() {
    boolean wary = disturbed && dialect.recovery() == Dialect.Recovery.WAIT_UNTIL_QUIET;
    return wary ? lastByteAt + QUIET : lastByteAt;
  }

  /** Returns the number of this request. */
  long write(Request<?> request, OptionalInt address, Duration replyWithin) throws LinkException {
    long number;
    synchronized (this) {
      if (ticker.nanos() - lastByteAt >= (disturbed ? QUIET : STALE_PARTIAL)) {
        dropPartial();
      }
      disturbed = false;
      number = ++requests;
    }
    if (!isOpen()) {
      throw new LinkException(LinkException.Kind.DOWN, "The connection was lost");
    }
    trace(Direction.SENT, request.text());
    try {
      transport.write(
          new Transport.Outgoing(request.text() + dialect.terminator(), address, replyWithin));
      return number;
    } catch (Transport.AddressException e) {
      throw new LinkException(LinkException.Kind.SILENT, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw broken(e);
    }
  }

  void keepWaiting() throws LinkException {
    try {
      transport.keepWaiting();
    } catch (IOException e) {
      throw broken(e);
    }
  }

  /** Closes at once, or what is still unsent could go out long after its failure was reported. */
  private LinkException broken(IOException cause) {
    String reason = String.valueOf(cause.getMessage());
    Connection current;
    synchronized (this) {
      current = connection;
    }
    if (current != null) {
      current.lost(reason);
    }
    transport.close();
    return new LinkException(LinkException.Kind.DOWN, reason);
  }

  /** When an undelimited reply to the request counts as complete, if one has begun. */
  synchronized Optional<Long> partialEndsAt(long request) {
    return frames.partialAfter(request).map(text -> lastByteAt + dialect.quietEnd().toNanos());
  }

  synchronized Optional<String> partial(long request) {
    return frames.partialAfter(request);
  }

  /** Takes an undelimited reply off the line, if it has ended and the request accepts it. */
  synchronized <T> Optional<T> takePartial(long number, Request<T> request) {
    if (dialect.quietEnd().isZero() || ticker.nanos() - lastByteAt < dialect.quietEnd().toNanos()) {
      return Optional.empty();
    }
    Optional<T> reply = frames.partialAfter(number).flatMap(request.reply());
    if (reply.isPresent()) {
      trace(Direction.RECEIVED, frames.clear());
    }
    return reply;
  }

  /** Whether a frame may be the last reply again, where replies do not say whose they are. */
  synchronized boolean mayBeCopy(String request, String frame) {
    return isAnonymous() && copies.mayBeCopy(request, frame);
  }

  /** Whether a frame may be the reply to an earlier request, which the line gave up on. */
  synchronized boolean mayBeLate() {
    return replyIsMissing;
  }

  synchronized void accepted(String request, String frame) {
    if (isAnonymous()) {
      copies.accepted(request, frame);
    }
  }

  private boolean isAnonymous() {
    return dialect.recovery() == Dialect.Recovery.WAIT_UNTIL_QUIET;
  }

  synchronized void answered(long pauseEnds) {
    timeoutsInARow = 0;
    replyIsMissing = false;
    lastReplyAt = ticker.nanos();
    pauseUntil(pauseEnds);
  }

  synchronized void pauseUntil(long pauseEnds) {
    if (dialect.pausesWholeLine()) {
      restsUntil = pauseEnds;
    }
  }

  /**
   * Keeps the missing reply from being taken for the next one.
   *
   * @param settingSent whether a setting may still be on its way, and must not arrive late
   * @param expected whether the address was known to be dead, so that this says little of the line
   */
  void unanswered(Port port, long sentAt, long timeout, boolean settingSent, boolean expected) {
    trace(Direction.REMARK, "no reply");
    transport.abandon();
    boolean reopen;
    synchronized (this) {
      disturbed = true;
      if (isAnonymous()) {
        restsUntil = sentAt + 2 * timeout;
        replyIsMissing |= !expected;
      }
      // A socket can be half open, and a frozen peer would answer all that it holds on waking.
      // Neither is so while bytes come, and reopening would lose them.
      timeoutsInARow = lastByteAt - sentAt > timeout / 2 ? 0 : timeoutsInARow + 1;
      reopen =
          dialect.recovery() == Dialect.Recovery.REOPEN
              || timeoutsInARow > (settingSent ? 0 : toleratedTimeouts(port, timeout, expected));
      if (ports.stream().noneMatch(Port::isAnswering) || (reopen && !expected)) {
        // There is nobody to keep the line free for, or the address may not be to blame.
        turns.holdProbesUntil(sentAt);
      } else if (isShared() && sentAt - lastReplyAt < 4 * timeout) {
        turns.holdProbesUntil(sentAt + TIMEOUTS_BETWEEN_PROBES * port.timeout().toNanos());
      }
    }
    if (reopen) {
      disconnect();
    }
  }

  /** How many timeouts in a row may pass before the connection itself is suspected. */
  private int toleratedTimeouts(Port port, long timeout, boolean expected) {
    if (expected) {
      return isShared() ? 3 : 1;
    }
    // After a long rest, finding out with a second request would take too long.
    boolean restsLong = isAnonymous() && (!isShared() || timeout > port.timeout().toNanos());
    return restsLong ? 0 : 1;
  }

  synchronized void disturb() {
    disturbed = true;
  }

  private void disconnect() {
    synchronized (this) {
      connection = null;
      timeoutsInARow = 0;
    }
    transport.close();
  }

  private void dropPartial() {
    String dropped = frames.clear();
    if (!dropped.isEmpty()) {
      trace(Direction.REMARK, "dropped the unfinished " + dialect.quote(dropped));
      Port port = listener();
      if (port != null) {
        port.countBadFrame();
      }
    }
  }

  private @Nullable Port listener() {
    Port holder = turns.holder();
    if (holder != null) {
      return holder;
    }
    List<Port> all = List.copyOf(ports);
    return all.size() == 1 ? all.get(0) : null;
  }

  /** Hands each frame to the port that has the line, or to the only port. */
  private final class Router implements FrameBuffer.Sink {
    @Override
    public void frame(String text, long request) {
      trace(Direction.RECEIVED, text);
      Port port = listener();
      if (port == null) {
        disturbed = true;
      } else {
        port.deliver(text, request);
      }
    }

    @Override
    public void overflow() {
      trace(Direction.REMARK, "dropped a frame of over " + dialect.maxFrame() + " bytes");
      disturbed = true;
      Port port = listener();
      if (port != null) {
        port.countBadFrame();
      }
    }
  }

  /** One opening of the transport. What an earlier one still reports is ignored. */
  private final class Connection implements Transport.Receiver {
    @Override
    public void received(byte[] bytes) {
      synchronized (Line.this) {
        if (!equals(connection)) {
          return;
        }
        lastByteAt = ticker.nanos();
        frames.add(bytes, requests);
      }
      Port holder = turns.holder();
      if (holder != null && !dialect.quietEnd().isZero()) {
        holder.wake();
      }
    }

    @Override
    public void stillOpening() {
      Port holder = turns.holder();
      if (holder != null) {
        holder.waited();
      }
    }

    @Override
    public void lost(String reason) {
      synchronized (Line.this) {
        if (!equals(connection)) {
          return;
        }
        // The ports learn of it first, so that none can open the line anew and carry on unaware.
        ports.forEach(port -> port.lineLost(reason));
        connection = null;
      }
      trace(Direction.REMARK, reason);
    }
  }
}
