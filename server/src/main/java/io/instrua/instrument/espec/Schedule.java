package io.instrua.instrument.espec;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Poll;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The queries of one chamber, and what its topics share. */
final class Schedule {
  /**
   * How often to ask. At 9600 baud a line carries some 28 exchanges a second. {@code MON?} to 16
   * chambers takes 15 of them, and the periods on a bus are chosen to fit into the rest.
   */
  enum Pace {
    ALARMS(2, 2),
    PROGRESS(2, 10),
    SETPOINTS(4, 8),
    OUTPUTS(10, 60),
    SETTINGS(30, 180);

    private final int secondsAlone;
    private final int secondsOnBus;

    Pace(int secondsAlone, int secondsOnBus) {
      this.secondsAlone = secondsAlone;
      this.secondsOnBus = secondsOnBus;
    }
  }

  /**
   * With its pause, one exchange takes nearly this long. A shorter period would starve the rest.
   */
  private static final Duration QUICKEST = Duration.ofMillis(400);

  /** How late the main query may be before it goes ahead of any other. */
  private static final Duration GRACE = Duration.ofMillis(500);

  /** How much a gap between two readings varies on a busy line that is in good order. */
  private static final Duration JITTER = Duration.ofMillis(200);

  private final DriverContext context;
  private final Chamber chamber;
  private final Tags tags;
  private final boolean onBus;
  private final Duration mainPeriod;
  private final List<Query> queries = new ArrayList<>();
  private boolean suspended;
  private long mainAt;
  private boolean mainWasLate;

  Schedule(DriverContext context, Chamber chamber, Tags tags, boolean onBus) {
    this.context = context;
    this.chamber = chamber;
    this.tags = tags;
    this.onBus = onBus;
    this.mainPeriod = Collections.max(List.of(context.pollPeriod(), QUICKEST));
    chamber.onUnconfirmed(() -> queries.forEach(Query::afterLag));
  }

  DriverContext context() {
    return context;
  }

  Chamber chamber() {
    return chamber;
  }

  Tags tags() {
    return tags;
  }

  Deadline deadline() {
    return new Deadline(context.ticker());
  }

  /** Adds the query that runs at the configured period. It comes first. */
  Query main(Collection<? extends Point<?>> points, Query.Reading reading) {
    var query = new Query(this, mainPeriod, points, reading).essential();
    queries.add(0, query);
    return query;
  }

  Query every(Pace pace, Collection<? extends Point<?>> points, Query.Reading reading) {
    Duration period = Duration.ofSeconds(onBus ? pace.secondsOnBus : pace.secondsAlone);
    var query = new Query(this, Collections.max(List.of(period, mainPeriod)), points, reading);
    queries.add(query);
    return query;
  }

  List<Poll> polls() {
    return queries.stream().map(Query::poll).toList();
  }

  void connected(Capabilities capabilities) {
    queries.forEach(query -> query.connected(capabilities));
  }

  /** Stops all queries, so that their values turn Uncertain, or lets them go on. */
  void suspend(boolean stop) {
    if (stop && !suspended) {
      queries.forEach(Query::doubt);
    } else if (!stop && suspended) {
      queries.forEach(Query::soon);
    }
    suspended = stop;
  }

  boolean isSuspended() {
    return suspended;
  }

  /** Another chamber answers at this address now. */
  void forgetChamber() {
    tags.restoreAll();
    queries.forEach(Query::forget);
  }

  /**
   * Runs a query whose turn has come. After a connection or a change of mode, so many are due at
   * once that the temperature and new alarms would wait for seconds, so the main query cuts in.
   */
  void run(Query query) throws LinkException {
    Query main = queries.get(0);
    if (!query.equals(main)) {
      if (main.isAskedFor() || !main.ranWithin(mainPeriod.plus(GRACE))) {
        read(main);
      }
      if (query.isWanted()) {
        query.read();
      }
    } else if (main.isAskedFor() || !main.ranWithin(mainPeriod.dividedBy(2))) {
      read(main);
    } else {
      // The last reading came late, so the next counts from there. It comes earlier if it must fit
      // in before the next try at a dead address.
      boolean hurried = context.port().line().losesTimeToSilence();
      Duration gap = hurried ? mainPeriod.multipliedBy(2).dividedBy(3) : mainPeriod;
      main.poll().in(gap.minusNanos(context.ticker().nanos() - mainAt));
    }
  }

  /** Whether this query would delay a main query that a silent address has made late already. */
  boolean crowdsOutMain(Query query) {
    return mainWasLate && !query.equals(queries.get(0));
  }

  private void read(Query main) throws LinkException {
    main.read();
    long now = context.ticker().nanos();
    mainWasLate =
        context.port().line().losesTimeToSilence()
            && now - mainAt > mainPeriod.plus(JITTER).toNanos();
    mainAt = now;
  }
}
