package io.instrua.runtime;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.link.Ticker;
import io.instrua.link.Urgency;
import io.instrua.model.Member;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The loop of one instrument's thread: it connects, runs commands and jobs, and polls. */
final class Runner {
  private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
  private static final long LONGEST_IDLE = Duration.ofSeconds(1).toNanos();

  /** Once a poll is this late, commands take turns with polls instead of going first. */
  private static final long STARVED = Duration.ofSeconds(1).toNanos();

  /** A poll may be this late, or three timeouts or its period, before its values are stale. */
  private static final Duration LEAST_GRACE = Duration.ofSeconds(3);

  private static final Duration SECOND_CHANCE = Duration.ofSeconds(3);
  private static final long EXPIRY_CHECKS = Duration.ofMillis(100).toNanos();

  /** Enough to sit out a pause of one second, and then cancel what a job has left open. */
  private static final Duration TIME_TO_LEAVE = Duration.ofMillis(1200);

  private static final int SILENCES_TO_LOSE = 2;
  private static final int FAILURES_TO_LOSE = 5;

  private final Instrument instrument;
  private final CommandQueue queue;
  private final Port port;
  private final Ticker ticker;
  private final LinkState link;
  private final Handlers handlers = new Handlers();
  private final Queue<DriverContext.Job> jobs = new ArrayDeque<>();
  private final Driver driver;
  private final List<Poll> polls;
  private final Set<Poll> failing = new HashSet<>();
  private final Duration grace;

  private volatile boolean stopping;
  private volatile @Nullable Long polledAt;
  private boolean pollIsNext;
  private boolean firstReadingWaited;
  private long expiredAt;

  Runner(Instrument instrument, CommandQueue queue) {
    this.instrument = instrument;
    this.queue = queue;
    this.port = instrument.port();
    this.ticker = instrument.environment().ticker();
    this.link = new LinkState(instrument, queue);
    this.driver = instrument.plan().blueprint().driver().apply(new Publisher(instrument, this));
    driver.bind(handlers);
    this.polls = List.copyOf(driver.polls());
    Duration timeouts = port.timeout().multipliedBy(3);
    this.grace = timeouts.compareTo(LEAST_GRACE) > 0 ? timeouts : LEAST_GRACE;
    this.expiredAt = ticker.nanos();
    port.onUnsolicited(driver::unsolicited);
    port.onWait(this::expireValues);
  }

  /** The thread's whole life. */
  void run() {
    try {
      start();
      while (!stopping) {
        step(LONGEST_IDLE);
      }
    } finally {
      finish();
    }
  }

  void start() {
    driver.start();
  }

  /** Does the next thing, or waits up to {@code longestIdle} nanoseconds for there to be one. */
  void step(long longestIdle) {
    try {
      port.idle(0);
      DriverContext.Job job = jobs.poll();
      if (job != null) {
        runJob(job);
      } else if (!link.isUp()) {
        reconnect(longestIdle);
      } else if (port.loss().isPresent()) {
        // The last frames may have come since the look above. They are older than the loss.
        port.idle(0);
        lose(port.loss().get());
      } else if (port.pauseLeft() > 0) {
        // Choosing after the pause lets a stop that comes during it go first.
        port.idle(Math.min(longestIdle, port.pauseLeft()));
      } else if (!runCommandOrPoll()) {
        port.idle(Math.min(longestIdle, nextPollIn()));
      }
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      // After a fault in a driver its values cannot be trusted, but it may well recover. If the
      // thread ended instead, no alarm would say so and a failsafe could never act again.
      LOG.error("{}: the driver failed", instrument.name(), e);
      lose("The driver failed: " + e);
    }
  }

  /** Asks the thread to end, from any thread. */
  void stop() {
    stopping = true;
    port.closeWithin(TIME_TO_LEAVE);
  }

  void finish() {
    try {
      jobs.forEach(this::runJob);
      if (link.isUp()) {
        port.begin(Urgency.COMMAND);
        driver.leave();
      }
    } catch (LinkException e) {
      LOG.warn("{}: while stopping: {}", instrument.name(), e.getMessage());
    } finally {
      link.stopped();
      driver.close();
      port.detach();
    }
  }

  void startJob(DriverContext.Job job) {
    jobs.add(job);
  }

  void yieldTurn() throws LinkException {
    // What waits now and one poll more: the job gets on, however busy the instrument is.
    for (int turns = queue.size() + 1; turns > 0 && link.isUp() && !stopping; turns--) {
      port.waitUntil(ticker.nanos() + port.pauseLeft());
      if (stopping || !runCommandOrPoll()) {
        break;
      }
    }
    // Sitting out the pause here keeps a step from going out after a shutdown has begun.
    port.waitUntil(ticker.nanos() + port.pauseLeft());
    port.begin(Urgency.POLL);
    if (stopping || !link.isUp()) {
      throw new LinkException(
          LinkException.Kind.DOWN, stopping ? "The server is stopping" : "The link was lost");
    }
  }

  LinkState link() {
    return link;
  }

  boolean handles(Member member) {
    return handlers.of(member).isPresent();
  }

  long reconnects() {
    return link.reconnects();
  }

  Optional<Duration> pollAge() {
    return Optional.ofNullable(polledAt).map(then -> Duration.ofNanos(ticker.nanos() - then));
  }

  /** Whether the link is up and every poll has had its first turn. */
  boolean hasPolledAll() {
    return link.isUp() && polls.stream().noneMatch(poll -> poll.isWanted() && poll.hasNeverRun());
  }

  private void reconnect(long longestIdle) {
    if (link.retryIn() > 0) {
      port.idle(Math.min(longestIdle, link.retryIn()));
      return;
    }
    port.forgetLoss();
    port.begin(Urgency.POLL);
    try {
      driver.connect();
      long now = ticker.nanos();
      polls.forEach(poll -> poll.restart(now));
      link.established();
    } catch (LinkException e) {
      lose(e.getMessage());
    }
  }

  private boolean runCommandOrPoll() {
    long now = ticker.nanos();
    Poll next = null;
    boolean starved = false;
    for (Poll poll : polls) {
      long dueIn = poll.dueIn(now);
      if (dueIn <= 0 && poll.isWanted()) {
        starved |= -dueIn > STARVED;
        next = next == null || poll.priority(now) > next.priority(now) ? poll : next;
      }
    }
    Optional<CommandQueue.Entry> command = queue.next(now, starved && pollIsNext);
    pollIsNext = command.isPresent();
    if (command.isPresent()) {
      runCommand(command.get());
    } else if (next != null) {
      runPoll(next.hasNeverRun() ? aheadOfFirstReading(next, now) : next, now);
    }
    return command.isPresent() || next != null;
  }

  /** The first readings can take so long that the earliest would expire before the last is made. */
  private Poll aheadOfFirstReading(Poll first, long now) {
    Optional<Poll> pressing =
        polls.stream()
            .filter(poll -> !firstReadingWaited && poll.isHalfwayToExpiry(now, grace))
            .min(Comparator.comparingLong(poll -> poll.dueIn(now)));
    firstReadingWaited = pressing.isPresent();
    return pressing.orElse(first);
  }

  /**
   * A poll can be kept from its turn, or crawl, without ever failing. Its values age all the same.
   */
  private void expireValues() {
    long now = ticker.nanos();
    if (!link.isUp() || now - expiredAt < EXPIRY_CHECKS) {
      return;
    }
    expiredAt = now;
    for (Poll poll : polls) {
      Optional<Duration> age = poll.expiry(now, grace);
      if (age.isPresent()) {
        Instant time = ticker.now();
        long oldest = now - age.get().toNanos();
        poll.points().forEach(point -> instrument.cell(point).expire(oldest, time));
      }
    }
  }

  private long nextPollIn() {
    long now = ticker.nanos();
    long soonest = LONGEST_IDLE;
    for (Poll poll : polls) {
      soonest = poll.isWanted() ? Math.min(soonest, poll.dueIn(now)) : soonest;
    }
    return soonest;
  }

  private void runPoll(Poll poll, long now) {
    port.begin(Urgency.POLL);
    try {
      poll.run(now);
      polledAt = ticker.nanos();
      failing.remove(poll);
    } catch (LinkException e) {
      Instant time = ticker.now();
      poll.points().forEach(point -> instrument.cell(point).markStale(time));
      if (failing.add(poll)) {
        // One mishap must not leave a slow poll's values stale for minutes.
        polls.stream()
            .filter(other -> !Collections.disjoint(other.points(), poll.points()))
            .forEach(other -> other.in(SECOND_CHANCE));
      }
      failed(e);
    }
  }

  private void runCommand(CommandQueue.Entry entry) {
    Operation operation = entry.operation();
    port.begin(entry.stops() ? Urgency.STOP : Urgency.COMMAND);
    try {
      if (!entry.forced()) {
        instrument.checkGuards(operation, entry.caller());
      }
      Handlers.Handler handler = handlers.of(operation.target()).orElseThrow();
      entry.outcome().complete(Outcome.done(handler.handle(operation)));
    } catch (Refusal refusal) {
      entry.outcome().complete(Outcome.of(refusal));
    } catch (LinkException e) {
      boolean sent = port.settingSent();
      failed(e);
      entry
          .outcome()
          .complete(
              sent
                  ? Outcome.failed(Status.BAD_TIMEOUT, "Sent, outcome unknown: " + e.getMessage())
                  : Outcome.failed(Status.BAD_NO_COMMUNICATION, "Not done: " + e.getMessage()));
    } finally {
      entry
          .outcome()
          .complete(Outcome.failed(Status.BAD_INTERNAL_ERROR, "The driver failed: see the log"));
    }
  }

  private void runJob(DriverContext.Job job) {
    port.begin(Urgency.POLL);
    try {
      job.run();
    } catch (LinkException e) {
      if (link.isUp()) {
        failed(e);
      }
    }
  }

  private void failed(LinkException e) {
    int limit = e.kind() == LinkException.Kind.SILENT ? SILENCES_TO_LOSE : FAILURES_TO_LOSE;
    if (e.kind() == LinkException.Kind.DOWN || port.failuresInARow() >= limit) {
      lose(e.getMessage());
    } else {
      link.report(e.getMessage());
    }
  }

  private void lose(String reason) {
    if (stopping) {
      return;
    }
    boolean wasUp = link.isUp();
    link.lost(reason);
    if (wasUp) {
      try {
        driver.disconnected();
      } catch (RuntimeException e) {
        LOG.error("{}: the driver failed after the link was lost", instrument.name(), e);
      }
    }
  }
}
