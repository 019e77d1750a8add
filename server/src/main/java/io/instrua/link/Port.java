package io.instrua.link;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's place on a line, and the one spot where its thread waits. Whenever it waits, it
 * handles unsolicited frames and posted tasks, in order of arrival and on that same thread, so a
 * driver needs no locks. Other threads may only post, wake, close and read the statistics.
 */
public final class Port {
  /** Counts since start-up, and the time that the last answered request took. */
  public record Statistics(long requests, long timeouts, long badFrames, Duration roundTrip) {}

  private static final long RECHECK = Duration.ofMillis(50).toNanos();
  private static final long CLOSE_BEHIND = Duration.ofMillis(50).toNanos();

  private final Line line;
  private final OptionalInt address;
  private final Duration timeout;
  private final Ticker ticker;
  private final Inbox inbox = new Inbox();
  private final AtomicLong requests = new AtomicLong();
  private final AtomicLong timeouts = new AtomicLong();
  private final AtomicLong waits = new AtomicLong();
  private final AtomicLong badFrames = new AtomicLong();

  private volatile long roundTrip;
  private volatile @Nullable Thread owner;
  private volatile @Nullable String loss;
  private volatile @Nullable Long closesAt;
  private volatile Urgency urgency = Urgency.POLL;

  private Predicate<String> unsolicited = frame -> false;
  private Runnable onWait = () -> {};
  private boolean readOnly;
  private boolean settingSent;
  private boolean handling;
  private int failuresInARow;
  private volatile boolean answering;
  private boolean everAnswered;
  private long pauseEnds;
  private long repliedAt;
  private Arrival lastArrival;
  private @Nullable String lastSent;
  private @Nullable String lastUnanswered;

  Port(Line line, OptionalInt address, Duration timeout, Ticker ticker) {
    this.line = line;
    this.address = address;
    this.timeout = timeout;
    this.ticker = ticker;
    this.pauseEnds = ticker.nanos();
    this.lastArrival = Arrival.now(ticker);
  }

  public Line line() {
    return line;
  }

  /** How long a reply may take, unless its request allows more. */
  public Duration timeout() {
    return timeout;
  }

  /** Sends a request and returns its reply. A query to a healthy instrument gets a second try. */
  public <T> T exchange(Request<T> request) throws LinkException {
    // On a new connection, a reply would say nothing about a setting that went out on the old one.
    boolean retry =
        request.kind() == Request.Kind.QUERY
            && everAnswered
            && failuresInARow == 0
            && !(settingSent && line.dialect().recovery() == Dialect.Recovery.REOPEN);
    try {
      return exchangeOnce(request);
    } catch (LinkException e) {
      if (!retry || e.kind() == LinkException.Kind.DOWN) {
        throw e;
      }
      return exchangeOnce(request);
    }
  }

  /** One try at a query that this instrument may not know: silence is an answer, not a fault. */
  public <T> Optional<T> tryExchange(Request<T> request) throws LinkException {
    int failuresBefore = failuresInARow;
    try {
      return Optional.of(exchangeOnce(request));
    } catch (LinkException e) {
      if (e.kind() != LinkException.Kind.SILENT) {
        throw e;
      }
      failuresInARow = failuresBefore;
      return Optional.empty();
    }
  }

  /** Sends a message that has no reply. */
  public void send(Request<?> request) throws LinkException {
    try {
      takeTurn(request);
      write(request, Duration.ZERO);
      lastUnanswered = request.text();
      pauseEnds = ticker.nanos() + request.pause().toNanos();
      line.pauseUntil(pauseEnds);
    } finally {
      line.turns().release(this);
    }
  }

  /** When the frame or task arrived that is being handled, or else the last reply. */
  public Arrival lastArrival() {
    return lastArrival;
  }

  /**
   * Hands work to the instrument's thread, from any thread. The work must not use the port.
   *
   * @return false if too much is waiting, and the work is dropped
   */
  public boolean post(Runnable action) {
    boolean taken = inbox.offer(new Inbox.Task(Arrival.now(ticker), action));
    wake();
    return taken;
  }

  /** Counts a frame or datagram that was dropped as malformed. */
  public void countBadFrame() {
    badFrames.incrementAndGet();
  }

  public Statistics statistics() {
    return new Statistics(
        requests.get(), timeouts.get(), badFrames.get(), Duration.ofNanos(roundTrip));
  }

  /** Sets who gets the frames that answer no request. It says whether it understood them. */
  public void onUnsolicited(Predicate<String> handler) {
    unsolicited = handler;
  }

  /** Sets what to do after each wait, in mid-exchange too. It must not use the port. */
  public void onWait(Runnable check) {
    onWait = check;
  }

  /** From now on a setting is a programming error, and is not sent. */
  public void forbidSettings() {
    readOnly = true;
  }

  /** Begins a poll or a command. */
  public void begin(Urgency newUrgency) {
    urgency = newUrgency;
    settingSent = false;
  }

  /** Whether a setting may have reached the instrument since {@link #begin}. */
  public boolean settingSent() {
    return settingSent;
  }

  public int failuresInARow() {
    return failuresInARow;
  }

  /** How much longer the instrument must be left alone, in nanoseconds. */
  public long pauseLeft() {
    return Math.max(0, pauseEnds - ticker.nanos());
  }

  /** Why the connection broke. Until {@link #forgetLoss}, every exchange fails with it. */
  public Optional<String> loss() {
    return Optional.ofNullable(loss);
  }

  public void forgetLoss() {
    loss = null;
  }

  /** Handles what has arrived. If nothing has, waits that long at most, or until woken. */
  public void idle(long nanos) {
    owner = Thread.currentThread();
    waits.incrementAndGet();
    int waiting = inbox.size();
    if (waiting == 0 && nanos > 0) {
      ticker.park(nanos);
      waiting = inbox.size();
    }
    // Only as many as there are now: a flood must not keep the thread from its other work.
    for (int i = 0; i < waiting; i++) {
      Inbox.Item item = inbox.poll();
      if (item != null) {
        handle(item);
      }
    }
    onWait.run();
  }

  /** Handles what arrives until the ticker shows this time. */
  public void waitUntil(long nanos) throws LinkException {
    for (long left = nanos - ticker.nanos(); left > 0; left = nanos - ticker.nanos()) {
      requireAlive();
      idle(Math.min(left, RECHECK));
    }
  }

  /** Grows at least once a second while the instrument's thread is at work, or waits here. */
  public long waits() {
    return waits.get();
  }

  public void wake() {
    ticker.unpark(owner);
  }

  /** Makes every wait end within this time, for a prompt shutdown. */
  public void closeWithin(Duration time) {
    closesAt = ticker.nanos() + time.toNanos();
    wake();
  }

  /** Leaves the line. */
  public void detach() {
    line.remove(this);
  }

  void deliver(String text, long request) {
    if (!inbox.offer(new Inbox.Frame(Arrival.now(ticker), text, request))) {
      countBadFrame();
    }
    wake();
  }

  /** Whether its last request was answered. Any thread may ask. */
  boolean isAnswering() {
    return answering;
  }

  /** For the transport, while it keeps this port's thread waiting. */
  void waited() {
    onWait.run();
  }

  /** Makes every exchange fail until {@link #forgetLoss}. Any thread may call it. */
  public void lineLost(String reason) {
    answering = false;
    loss = reason;
    wake();
  }

  private <T> T exchangeOnce(Request<T> request) throws LinkException {
    Duration allowed = timeout.plus(request.extraTime());
    boolean wasDead = isDead();
    try {
      takeTurn(request);
      long sentAt = ticker.nanos();
      try {
        long number = write(request, allowed);
        T reply = awaitReply(request, number, sentAt + allowed.toNanos());
        roundTrip = repliedAt - sentAt;
        pauseEnds = ticker.nanos() + request.pause().toNanos();
        failuresInARow = 0;
        everAnswered = true;
        answering = true;
        line.answered(pauseEnds);
        return reply;
      } catch (LinkException e) {
        failuresInARow++;
        answering = false;
        pauseEnds =
            sentAt
                + Math.min(ticker.nanos() - sentAt, allowed.toNanos())
                + request.pause().toNanos();
        if (loss == null) {
          timeouts.incrementAndGet();
          line.unanswered(this, sentAt, allowed.toNanos(), settingSent, wasDead);
        }
        throw e;
      }
    } finally {
      line.turns().release(this);
    }
  }

  private void takeTurn(Request<?> request) throws LinkException {
    if (handling) {
      throw new IllegalStateException("A handler of unsolicited frames must not use the port");
    }
    if (readOnly && request.kind() == Request.Kind.SETTING) {
      throw new IllegalStateException("A setting for a read-only instrument was held back");
    }
    owner = Thread.currentThread();
    waitUntil(pauseEnds);
    // A command must not be held back among the tries at dead addresses, and go out long after.
    line.turns().claim(this, urgency, isDead() && urgency == Urgency.POLL);
    do {
      while (!line.turns().isGranted(this)) {
        requireAlive();
        idle(RECHECK);
      }
      requireAlive();
      line.open();
      waitUntil(line.restsUntil());
    } while (line.turns().giveWayToStop());
    long givesUp = ticker.nanos() + timeout.toNanos();
    while (line.quietAt() - ticker.nanos() > 0) {
      if (ticker.nanos() - givesUp >= 0) {
        failuresInARow++;
        throw new LinkException(
            LinkException.Kind.GARBLED, "The line never falls quiet. Is another device sending?");
      }
      waitUntil(line.quietAt());
    }
    requireAlive();
  }

  private long write(Request<?> request, Duration replyWithin) throws LinkException {
    settingSent |= request.kind() == Request.Kind.SETTING;
    lastSent = request.text();
    requests.incrementAndGet();
    return line.write(request, address, replyWithin);
  }

  private <T> T awaitReply(Request<T> request, long number, long latest) throws LinkException {
    String stranger = null;
    Inbox.Frame doubted = null;
    long deadline = latest;
    // What arrived in time counts, even if this thread was kept from looking.
    int overtime = Integer.MAX_VALUE;
    while (overtime > 0) {
      long left = deadline - ticker.nanos();
      String lossSoFar = loss;
      Inbox.Item item = inbox.poll();
      repliedAt = item == null && doubted != null ? repliedAt : ticker.nanos();
      if (left <= 0) {
        overtime = item == null ? 0 : Math.min(overtime - 1, inbox.size());
      }
      if (item instanceof Inbox.Frame frame && frame.request() == number && !isEcho(frame)) {
        Optional<T> reply = request.reply().apply(frame.text());
        if (reply.isPresent() && doubted == null && isInDoubt(request, frame)) {
          // If it is not the true reply, that is close behind it.
          doubted = frame;
          deadline = Math.min(deadline, ticker.nanos() + 2 * roundTrip + CLOSE_BEHIND);
          continue;
        }
        if (reply.isPresent()) {
          requireNoRival(request, doubted, frame);
          return accept(request, frame, reply.get());
        }
      }
      if (item != null) {
        boolean understood = handle(item);
        stranger = !understood && item instanceof Inbox.Frame frame ? frame.text() : stranger;
        continue;
      }
      Optional<T> undelimited = line.takePartial(number, request);
      if (undelimited.isPresent()) {
        lastArrival = Arrival.now(ticker);
        return undelimited.get();
      }
      if (lossSoFar != null || isClosed()) {
        requireAlive();
      }
      if (left > 0 && loss == null) {
        line.keepWaiting();
      }
      waits.incrementAndGet();
      ticker.park(Math.min(left, nextLook(number)));
      onWait.run();
    }
    if (doubted != null) {
      return accept(request, doubted, request.reply().apply(doubted.text()).orElseThrow());
    }
    throw noReply(request, stranger != null ? stranger : line.partial(number).orElse(null));
  }

  private boolean isInDoubt(Request<?> request, Inbox.Frame frame) {
    return line.mayBeLate() || line.mayBeCopy(keyOf(request), frame.text());
  }

  /** A copy comes before the true reply, but a late reply can come before or after it. */
  private void requireNoRival(Request<?> request, Inbox.@Nullable Frame first, Inbox.Frame second)
      throws LinkException {
    if (first != null && line.mayBeLate() && !first.text().equals(second.text())) {
      throw new LinkException(
          LinkException.Kind.GARBLED,
          "Two replies came to "
              + line.dialect().quote(request.text())
              + ". One answers an earlier request: raise the timeout.");
    }
  }

  private <T> T accept(Request<T> request, Inbox.Frame frame, T reply) {
    lastArrival = frame.arrival();
    line.accepted(keyOf(request), frame.text());
    return reply;
  }

  /** On GPIB the address is no part of a request's text. */
  private String keyOf(Request<?> request) {
    return address.orElse(0) + " " + request.text();
  }

  private long nextLook(long number) {
    if (line.dialect().quietEnd().isZero()) {
      return RECHECK;
    }
    return line.partialEndsAt(number)
        .map(end -> end - ticker.nanos())
        .filter(left -> left > 0)
        .orElse(line.dialect().quietEnd().toNanos());
  }

  private LinkException noReply(Request<?> request, @Nullable String stranger) {
    String asked = line.dialect().quote(request.text());
    if (stranger != null) {
      return new LinkException(
          LinkException.Kind.GARBLED,
          "The reply to " + asked + " was not understood: " + line.dialect().quote(stranger));
    }
    long millis = timeout.plus(request.extraTime()).toMillis();
    return new LinkException(
        LinkException.Kind.SILENT,
        "No reply to " + asked + " within " + millis + " ms on " + line.name());
  }

  /** A two-wire RS-485 adapter hands back what we send. */
  private boolean isEcho(Inbox.Frame frame) {
    return frame.text().equals(lastSent) || frame.text().equals(lastUnanswered);
  }

  /** Returns whether the item was understood. */
  private boolean handle(Inbox.Item item) {
    Arrival before = lastArrival;
    lastArrival = item.arrival();
    handling = true;
    try {
      if (item instanceof Inbox.Task task) {
        task.action().run();
      } else if (item instanceof Inbox.Frame frame
          && !isEcho(frame)
          && !unsolicited.test(frame.text())) {
        countBadFrame();
        line.disturb();
        return false;
      }
      return true;
    } finally {
      handling = false;
      lastArrival = before;
    }
  }

  private boolean isDead() {
    return failuresInARow >= (everAnswered ? 2 : 1);
  }

  private boolean isClosed() {
    Long deadline = closesAt;
    return deadline != null && ticker.nanos() - deadline >= 0;
  }

  private void requireAlive() throws LinkException {
    String reason = isClosed() ? "The server is stopping" : loss;
    if (reason != null) {
      // What came before the loss must not be published after it, as if it were news.
      idle(0);
      throw new LinkException(LinkException.Kind.DOWN, reason);
    }
  }
}
