package io.instrua.campaign;

import io.instrua.link.Ticker;
import io.instrua.model.Sample;
import io.instrua.runtime.Instrument;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;

/** Judges every sample of the probed points. All but its listeners run where the simulator does. */
final class Oracle {
  private static final Duration LEAST_GRACE = Duration.ofSeconds(3);
  private static final long TIME_TO_CONNECT = Duration.ofSeconds(2).toNanos();

  /** How long ago a reply may have left the instrument, when nothing delays it. */
  private static final long IN_TRANSIT = Duration.ofSeconds(1).toNanos();

  private record Shown(Watch watch, Sample<?> sample, long at) {}

  /** A time during which the protocol may hide a fault. */
  static final class Window {
    private long from = Long.MAX_VALUE;
    private long until = Long.MIN_VALUE;

    void open(long now) {
      from = isOpen(now) ? from : now;
      until = Long.MAX_VALUE;
    }

    void closeAt(long time) {
      until = until == Long.MAX_VALUE ? time + IN_TRANSIT : until;
    }

    private boolean isOpen(long now) {
      return from <= now && now <= until;
    }
  }

  final Window flips = new Window();
  final Window delays = new Window();

  private final Ticker ticker;
  private final Tally tally;
  private final BiConsumer<Finding.Kind, String> findings;
  private final Queue<Shown> unjudged = new ConcurrentLinkedQueue<>();
  private final List<Watch> watches = new ArrayList<>();
  private final List<Watch> leads = new ArrayList<>();
  private long timeout;

  Oracle(Ticker ticker, Tally tally, BiConsumer<Finding.Kind, String> findings) {
    this.ticker = ticker;
    this.tally = tally;
    this.findings = findings;
  }

  void watch(Instrument instrument, Specimen specimen) {
    timeout = instrument.plan().timeout().toNanos();
    int first = watches.size();
    for (Specimen.Probe probe : specimen.probes()) {
      var watch = new Watch(specimen.name(), probe);
      watches.add(watch);
      instrument
          .cell(instrument.model().point(probe.path()).orElseThrow())
          .listen((sample, changed) -> unjudged.add(new Shown(watch, sample, ticker.nanos())));
    }
    leads.add(watches.get(first));
  }

  void judge() {
    // Only what was shown before the truth is read: it cannot be ahead of it.
    int waiting = unjudged.size();
    long now = ticker.nanos();
    for (Watch watch : watches) {
      watch.observe(now);
    }
    for (int i = 0; i < waiting; i++) {
      judge(unjudged.remove());
    }
    for (Watch watch : watches) {
      long overdue = overdue(watch, now);
      tally.add(Tally.Span.STALENESS, overdue);
      if (overdue > grace(watch)) {
        findings.accept(Finding.Kind.STALE, watch + ", " + watch.age(now) / 1_000_000 + " ms old");
        watch.withdraw();
      }
    }
  }

  /** Whether each instrument shows a measurement that was true at this time or later. */
  boolean isFreshSince(long time) {
    return leads.stream().allMatch(lead -> lead.isConfirmedSince(time));
  }

  private void judge(Shown shown) {
    Watch watch = shown.watch;
    if (!shown.sample.status().isGood()) {
      watch.withdraw();
      return;
    }
    tally.add(Tally.Count.GOOD_VALUES);
    double value = number(shown.sample.value());
    Watch.Doubt doubt = watch.show(value, shown.at);
    boolean plainlyTrue = doubt == Watch.Doubt.NONE && watch.age(shown.at) <= IN_TRANSIT;
    if (plainlyTrue) {
      return;
    }
    if (flips.isOpen(shown.at) && isFlipped(watch, value)) {
      tally.add(Tally.Count.FLIPPED_DIGITS);
      watch.settle(shown.at);
    } else if (delays.isOpen(shown.at) && isDelayed(watch, value)) {
      tally.add(Tally.Count.HIDDEN_DELAYS);
      watch.settle(shown.at);
    } else if (doubt != Watch.Doubt.NONE) {
      boolean never = doubt == Watch.Doubt.NEVER_HAD;
      findings.accept(never ? Finding.Kind.NEVER_HAD : Finding.Kind.WENT_BACK, watch.toString());
    }
  }

  private boolean isFlipped(Watch watch, double value) {
    Notation notation = watch.probe().notation();
    return watch.hadSince(flips.from - IN_TRANSIT, had -> notation.flipsInto(had, value));
  }

  /** Whether this point, or its like at another address, had the value during the delay. */
  private boolean isDelayed(Watch watch, double value) {
    return watches.stream()
        .filter(other -> other.probe().path().equals(watch.probe().path()))
        .anyMatch(other -> other.hadSince(delays.from - IN_TRANSIT, had -> had == value));
  }

  /** What the server allows a late poll, a reply under way, and a TCP connection being made. */
  private long grace(Watch watch) {
    long least = Math.max(LEAST_GRACE.toNanos(), 3 * timeout);
    return Math.max(least, watch.probe().period().toNanos()) + timeout + TIME_TO_CONNECT;
  }

  private static long overdue(Watch watch, long now) {
    return watch.age(now) - watch.probe().period().toNanos();
  }

  private static double number(Object value) {
    if (value instanceof Boolean on) {
      return on ? 1 : 0;
    }
    return value instanceof Enum<?> constant ? constant.ordinal() : ((Number) value).doubleValue();
  }
}
