package io.instrua.link;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which port uses a line next. */
final class Turns {
  /** How many urgent turns may pass a waiting poll, so that commands cannot starve the values. */
  private static final int MOST_OVERTAKES = 4;

  private record Claim(Port port, Urgency urgency, boolean probing) {
    int rank() {
      return probing ? Integer.MAX_VALUE : urgency.ordinal();
    }
  }

  private final Ticker ticker;
  private final List<Claim> waiting = new ArrayList<>();
  private volatile @Nullable Claim holder;
  private long probesResume;
  private int overtakes;

  Turns(Ticker ticker) {
    this.ticker = ticker;
    this.probesResume = ticker.nanos();
  }

  /**
   * @param probing whether the port's address has stopped answering
   */
  synchronized void claim(Port port, Urgency urgency, boolean probing) {
    waiting.add(new Claim(port, urgency, probing && urgency != Urgency.STOP));
  }

  /** Whether the port has the line now. */
  synchronized boolean isGranted(Port port) {
    grant();
    return port.equals(holder());
  }

  /** For the holder, before it sends: whether a stop has come meanwhile, and now has the line. */
  synchronized boolean giveWayToStop() {
    Claim current = holder;
    if (current == null
        || current.urgency == Urgency.STOP
        || waiting.stream().noneMatch(claim -> claim.urgency == Urgency.STOP)) {
      return false;
    }
    waiting.add(0, current);
    holder = null;
    grant();
    return true;
  }

  /** Gives up the line, or the claim to it. */
  synchronized void release(Port port) {
    waiting.removeIf(claim -> claim.port.equals(port));
    if (port.equals(holder())) {
      holder = null;
    }
    grant();
  }

  /** Keeps dead addresses off the line for a while, so that many of them cannot fill it. */
  synchronized void holdProbesUntil(long nanos) {
    probesResume = nanos;
  }

  synchronized boolean holdsProbes() {
    return ticker.nanos() - probesResume < 0;
  }

  @Nullable Port holder() {
    Claim current = holder;
    return current == null ? null : current.port;
  }

  private void grant() {
    if (holder != null) {
      return;
    }
    boolean probesAllowed = !holdsProbes();
    Claim oldest = null;
    Claim best = null;
    for (Claim claim : waiting) {
      if (probesAllowed || !claim.probing) {
        oldest = oldest == null ? claim : oldest;
        best = best == null || claim.rank() < best.rank() ? claim : best;
      }
    }
    if (best == null || oldest == null) {
      return;
    }
    Claim next = overtakes >= MOST_OVERTAKES && best.urgency != Urgency.STOP ? oldest : best;
    overtakes = next.equals(oldest) ? 0 : overtakes + 1;
    waiting.remove(next);
    holder = next;
    next.port.wake();
  }
}
