package io.instrua.campaign;

import io.instrua.app.Configuration;
import io.instrua.link.WireEvent;
import io.instrua.model.Status;
import io.instrua.runtime.Common;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.Plant;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One life of a plant: it starts, meets one fault after another, and must recover from each. */
final class Round {
  static final Duration RECOVERY_TARGET = Duration.ofSeconds(5);

  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Set<Status> UNFED =
      EnumSet.of(
          Status.BAD_WAITING_FOR_INITIAL_DATA,
          Status.BAD_NO_COMMUNICATION,
          Status.BAD_COMMUNICATION_ERROR,
          Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE);

  private final Setup setup;
  private final long seed;
  private final Stage stage;
  private final Consumer<String> trace;
  private final Random random;

  /** For what happens in the lab, which is drawn on another thread than the faults. */
  private final Random lab;

  private final Tally tally = new Tally();
  private final Wiring wiring;
  private final Rig rig;
  private final Oracle oracle;
  private final Plant plant;
  private final List<Ledger> ledgers = new ArrayList<>();
  private final long start;
  private volatile String fault = "no fault";
  private volatile boolean over;
  private long nextStir;
  private long nextOrder = Long.MAX_VALUE;

  /**
   * @param trace takes the faults, the traffic and the findings; null for none
   */
  Round(Setup setup, long seed, Stage stage, Consumer<String> trace) {
    this.setup = setup;
    this.seed = seed;
    this.stage = stage;
    this.trace = trace;
    random = new Random(new SplittableRandom(seed * 100 + setup.ordinal()).nextLong());
    lab = new Random(random.nextLong());
    wiring = new Wiring(stage, random);
    rig = setup.build(wiring);
    oracle = new Oracle(stage.environment().ticker(), tally, this::find);
    plant = new Plant(stage.environment());
    start = stage.nanos();
    nextStir = start;
  }

  /** Goes on until this many faults, drawn from {@code troubles}, have struck. */
  Tally play(List<InstrumentKind> kinds, List<Trouble> troubles, int faults) {
    try {
      begin(kinds, troubles.contains(Trouble.LATE_START) && random.nextBoolean());
      Duration timeout = plant.instruments().iterator().next().plan().timeout();
      var saboteur = new Saboteur(stage, wiring, rig, oracle, random, timeout, this::announce);
      while (tally.count(Tally.Count.FAULTS) < faults) {
        stage.pass(Duration.ofMillis(random.nextInt(1000)));
        Trouble trouble = troubles.get(random.nextInt(troubles.size()));
        stage.run(() -> nextOrder = stage.nanos() + (lab.nextBoolean() ? 0 : 2_000_000_000L));
        if (saboteur.cause(trouble)) {
          tally.add(trouble);
        }
        // Otherwise the next fault meets a plant that is still catching up.
        recover(random.nextInt(4) == 0);
      }
      recover(true);
      stage.run(() -> wiring.observe(() -> {}, () -> {}));
      return tally;
    } finally {
      over = true;
      stage.stop(plant);
    }
  }

  private void begin(List<InstrumentKind> kinds, boolean late) {
    if (late) {
      announce(Trouble.LATE_START.name());
      wiring.unplug();
    }
    plant.watch(
        new Plant.Watcher() {
          @Override
          public void added(Instrument instrument) {
            stage.run(() -> enlist(instrument));
          }

          @Override
          public void removed(Instrument instrument) {}
        });
    var reader = new Configuration.Reader(kinds, List.of());
    plant.apply(reader.parse(Path.of("campaign.yaml"), rig.configuration()).instruments());
    if (late) {
      stage.pass(Duration.ofMillis(random.nextInt(5000)));
      wiring.plugIn();
      tally.add(Trouble.LATE_START);
    }
    recover(true);
  }

  private void enlist(Instrument instrument) {
    Specimen specimen = rig.specimens().get(ledgers.size());
    oracle.watch(instrument, specimen);
    ledgers.add(new Ledger(instrument, specimen, tally, this::find));
    wiring.observe(this::observe, oracle::judge);
    if (trace != null && ledgers.size() == 1) {
      instrument.port().line().tap(e -> note(e.direction() + " " + WireEvent.escape(e.text())));
    }
  }

  private void observe() {
    oracle.judge();
    ledgers.forEach(Ledger::book);
    long now = stage.nanos();
    if (now >= nextStir) {
      nextStir = now + lab.nextLong(30_000_000, 400_000_000);
      rig.specimens().forEach(specimen -> specimen.stir(lab));
      oracle.judge();
    }
    if (now >= nextOrder) {
      nextOrder = now + lab.nextLong(100_000_000, 4_000_000_000L);
      int index = lab.nextInt(ledgers.size());
      Specimen.Order order = rig.specimens().get(index).order(lab);
      note("ORDER " + order.trace());
      ledgers.get(index).give(order);
    }
  }

  private void recover(boolean fully) {
    long answering = stage.nanos();
    note("ANSWERING");
    stage.run(() -> nextOrder = Long.MAX_VALUE);
    boolean fresh = stage.await(() -> oracle.isFreshSince(answering) && isConnected(), PATIENCE);
    long took = stage.nanos() - answering;
    stage.run(
        () ->
            List.of(oracle.flips, oracle.delays).forEach(window -> window.closeAt(stage.nanos())));
    boolean whole = !fully || stage.await(() -> unfed().findAny().isEmpty(), PATIENCE);
    long tookInAll = stage.nanos() - answering;
    boolean settled = stage.await(() -> ledgers.stream().allMatch(Ledger::isSettled), PATIENCE);
    stage.run(
        () -> {
          tally.add(Tally.Span.RECOVERY, took);
          tally.add(Tally.Span.FULL_RECOVERY, tookInAll);
          if (!fresh || !whole || !settled) {
            find(Finding.Kind.STUCK, "fresh " + fresh + ", unfed " + unfed().limit(5).toList());
          } else if (took > RECOVERY_TARGET.toNanos()) {
            find(Finding.Kind.SLOW_RECOVERY, took / 1_000_000 + " ms");
          }
          ledgers.forEach(Ledger::audit);
        });
  }

  private boolean isConnected() {
    return plant.instruments().stream()
        .allMatch(
            instrument -> Boolean.TRUE.equals(instrument.cell(Common.CONNECTED).sample().value()));
  }

  private Stream<String> unfed() {
    return plant.instruments().stream()
        .flatMap(instrument -> instrument.cells().stream())
        .filter(cell -> UNFED.contains(cell.sample().status()))
        .map(cell -> cell.point().path());
  }

  private void announce(String newFault) {
    fault = newFault;
    note("FAULT " + newFault);
  }

  private void find(Finding.Kind kind, String details) {
    var finding = new Finding(kind, setup, seed, details + " (" + fault + ", at " + time() + ")");
    tally.findings().add(finding);
    note("FINDING " + finding);
  }

  private void note(String text) {
    if (trace != null && !over) {
      trace.accept(time() + " " + text);
    }
  }

  private String time() {
    return String.format(Locale.ROOT, "%.3f", (stage.nanos() - start) / 1e9);
  }
}
