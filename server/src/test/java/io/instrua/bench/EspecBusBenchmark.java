package io.instrua.bench;

import io.instrua.app.Configuration;
import io.instrua.link.SystemNetwork;
import io.instrua.link.Ticker;
import io.instrua.model.Role;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Environment;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Plant;
import io.instrua.runtime.Timers;
import io.instrua.sim.espec.Chamber;
import io.instrua.sim.espec.ChamberOptions;
import io.instrua.sim.espec.EspecSimulation;
import io.instrua.sim.wire.Fault;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.SimulationHost;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sixteen humidity chambers on one line with the wire time of 9600 baud, in real time and with the
 * default settings. Prints each target with what was measured, and exits with 1 if one is missed.
 *
 * <p>Arguments: the seconds of each phase (40), and {@code constant} (the default) or {@code
 * program} for what the chambers run.
 */
public final class EspecBusBenchmark {
  private static final int CHAMBERS = 16;
  private static final int BAUD = 9600;
  private static final int RETURNS = 4;
  private static final Caller OPERATOR =
      new Caller("benchmark", Role.OPERATOR, "urn:benchmark", "127.0.0.1");
  private static final List<String> SETTINGS =
      Stream.of("Temperature.", "Humidity.")
          .flatMap(
              group ->
                  Stream.of("Setpoint", "ActiveSetpoint", "ActiveHighLimit", "ActiveLowLimit")
                      .map(group::concat))
          .toList();

  private final SimulationHost host;
  private final EspecSimulation bus;
  private final FaultySimulation faults;
  private final List<Instrument> instruments;
  private final Duration phase;
  private final Random random = new Random(1);
  private boolean missed;

  private EspecBusBenchmark(
      SimulationHost host,
      EspecSimulation bus,
      FaultySimulation faults,
      Plant plant,
      Duration phase) {
    this.host = host;
    this.bus = bus;
    this.faults = faults;
    this.instruments = List.copyOf(plant.instruments());
    this.phase = phase;
  }

  public static void main(String[] arguments) throws Exception {
    Duration phase = Duration.ofSeconds(arguments.length > 0 ? Long.parseLong(arguments[0]) : 40);
    boolean programs = arguments.length > 1 && arguments[1].equals("program");
    var bus =
        EspecSimulation.bus(
            ChamberOptions.defaults().withBaud(BAUD), IntStream.rangeClosed(1, CHAMBERS).toArray());
    bus.chambers().forEach(chamber -> start(chamber, programs));
    var faults = new FaultySimulation(bus, 1);
    ScheduledExecutorService timers = Executors.newSingleThreadScheduledExecutor();
    Path data = Path.of("target", "espec-bus-benchmark");
    boolean missed;
    try (var host = new SimulationHost(Duration.ofMillis(1));
        var network = new SystemNetwork();
        var plant =
            new Plant(
                new Environment(Ticker.SYSTEM, Timers.on(timers), Thread::new, network, data))) {
      int port = host.serveTcp(faults, faults.serial(bus, BAUD), SimulationHost.loopback(0)).port();
      plant.apply(Configuration.parse(data.resolve("bus.yaml"), configuration(port)).instruments());
      missed = new EspecBusBenchmark(host, bus, faults, plant, phase).run();
    } finally {
      timers.shutdown();
    }
    System.exit(missed ? 1 : 0);
  }

  /** Each chamber keeps a temperature of its own, so that a misplaced reply shows. */
  private static int temperatureOf(int address) {
    return 10 + 4 * address;
  }

  private static void start(Chamber chamber, boolean program) {
    int degrees = temperatureOf(chamber.address());
    chamber.setTemperature(degrees);
    chamber.atPanel("TEMP,S" + degrees);
    chamber.atPanel("HUMI,S50");
    if (program) {
      for (String part :
          List.of(
              "EDIT START",
              "STEP1,TEMP" + degrees + ",HUMI50,TIME99:00",
              "END,STANDBY",
              "EDIT END")) {
        chamber.atPanel("PRGM DATA WRITE,PGM1," + part);
      }
    }
    chamber.atPanel(program ? "MODE,RUN1" : "MODE,CONSTANT");
  }

  private static String configuration(int port) {
    return IntStream.rangeClosed(1, CHAMBERS)
        .mapToObj(n -> "  Chamber" + n + ": {type: espec, line: bus, address: " + n + "}\n")
        .collect(
            Collectors.joining(
                "", "lines:\n  bus: {tcp: \"127.0.0.1:" + port + "\"}\ninstruments:\n", ""));
  }

  private boolean run() throws InterruptedException {
    long start = System.nanoTime();
    await(
        () ->
            instruments.stream()
                .allMatch(each -> cell(each, "Temperature.Actual").sample().status().isGood()));
    note("From start-up to every temperature", since(start));
    await(
        () ->
            instruments.stream()
                .allMatch(each -> cell(each, "Clock.Time").sample().status().isGood()));
    if (host.call(bus.chamber()::runningProgram) > 0) {
      // For this, the program's steps are read once.
      await(
          () ->
              instruments.stream()
                  .allMatch(each -> cell(each, "Program.MinutesLeft").sample().status().isGood()));
    }
    note("From start-up to every value", since(start));
    steady();
    alarms();
    writes();
    lateReplies();
    oneDead();
    recovery();
    count("Pause violations", host.call(bus::pauseViolations));
    return missed;
  }

  private void steady() throws InterruptedException {
    var temperatures = new Refreshes(instruments, List.of("Temperature.Actual"));
    // During a program, constant operation's setpoints are not in force and are read seldom.
    boolean program = host.call(bus.chamber()::runningProgram) > 0;
    var settings =
        new Refreshes(
            instruments,
            SETTINGS.stream().filter(path -> !program || path.contains("Active")).toList());
    Thread.sleep(phase.toMillis());
    target("Temperature refresh, slowest chamber's median", temperatures.worstMedian(), 1.2);
    target("Setpoint and limit refresh, longest gap", settings.longest(), 10);
  }

  private void alarms() throws InterruptedException {
    double longest = 0;
    for (int address = 1; address <= CHAMBERS; address++) {
      Chamber chamber = bus.chamber(address);
      Cell<?> alarm = cell(instruments.get(address - 1), "ChamberAlarms.Other");
      Thread.sleep(random.nextInt(500));
      long start = System.nanoTime();
      host.run(() -> chamber.raiseAlarm(7));
      await(() -> Objects.equals(alarm.sample().value(), true));
      longest = Math.max(longest, since(start));
      host.run(() -> chamber.clearAlarm(7));
    }
    target("New alarm with its number, longest of " + CHAMBERS, longest, 3);
  }

  private void writes() throws InterruptedException {
    List<Double> times = new ArrayList<>();
    long failed = 0;
    for (int i = 0; i < CHAMBERS; i++) {
      Instrument chamber = instruments.get(i);
      Thread.sleep(500 + random.nextInt(1000));
      long start = System.nanoTime();
      Outcome outcome =
          chamber
              .write(
                  cell(chamber, "Temperature.Setpoint").point(),
                  temperatureOf(i + 1) + 0.1,
                  OPERATOR)
              .join();
      times.add(since(start));
      failed += outcome.status().isGood() ? 0 : 1;
    }
    target("Setpoint write, median of " + CHAMBERS, median(times), 0.7);
    count("Failed writes", failed);
  }

  private void lateReplies() throws InterruptedException {
    var misplaced = new AtomicLong();
    for (int i = 0; i < CHAMBERS; i++) {
      int own = temperatureOf(i + 1);
      for (String path :
          List.of("Temperature.Actual", "Temperature.Setpoint", "Temperature.ActiveSetpoint")) {
        cell(instruments.get(i), path)
            .listen(
                (sample, changed) -> {
                  if (sample.value() instanceof Double degrees && Math.abs(degrees - own) > 2) {
                    misplaced.incrementAndGet();
                  }
                });
      }
    }
    long timeout = instruments.get(0).plan().timeout().toMillis();
    for (long start = System.nanoTime(); since(start) < phase.toSeconds() / 2.0; ) {
      // The request and the reply take up to 0.1 s on the wire as well.
      Duration delay = Duration.ofMillis(timeout + random.nextInt((int) timeout - 100));
      host.run(() -> faults.once(Fault.LATE, delay));
      Thread.sleep(4 * timeout);
    }
    count(
        "Misplaced values after " + host.call(() -> faults.strikes(Fault.LATE)) + " late replies",
        misplaced.get());
  }

  private void oneDead() throws InterruptedException {
    host.run(() -> bus.chamber(1).setDead(true));
    await(() -> Objects.equals(cell(instruments.get(0), "Link.Connected").sample().value(), false));
    List<Instrument> alive = instruments.subList(1, CHAMBERS);
    var others = new Refreshes(alive, List.of("Temperature.Actual"));
    var settings = new Refreshes(alive, List.of("Temperature.ActiveSetpoint"));
    Thread.sleep(phase.toMillis());
    target("With one chamber dead, slowest other's median", others.worstMedian(), 1.5);
    note("The same, longest gap", others.longest());
    note("The same, setpoint in force, longest gap", settings.longest());
  }

  /** The worst moment to come back is just after a try has gone unanswered. */
  private void recovery() throws InterruptedException {
    Instrument dead = instruments.get(0);
    double longest = 0;
    for (int i = 0; i < RETURNS; i++) {
      host.run(() -> bus.chamber(1).setDead(true));
      await(() -> Objects.equals(cell(dead, "Link.Connected").sample().value(), false));
      long tries = dead.port().statistics().requests();
      await(() -> dead.port().statistics().requests() > tries);
      Thread.sleep(50);
      long start = System.nanoTime();
      host.run(() -> bus.chamber(1).setDead(false));
      await(() -> cell(dead, "Temperature.Actual").sample().status().isGood());
      longest = Math.max(longest, since(start));
    }
    target("Its temperature on its return, longest of " + RETURNS, longest, 5);
  }

  private void target(String what, double seconds, double most) {
    report(
        what,
        String.format(Locale.ROOT, "%6.2f s  (target %.1f s)", seconds, most),
        seconds <= most);
  }

  private void count(String what, long count) {
    report(what, String.format(Locale.ROOT, "%6d    (target 0)", count), count == 0);
  }

  private void note(String what, double seconds) {
    report(what, String.format(Locale.ROOT, "%6.2f s", seconds), true);
  }

  private void report(String what, String figure, boolean met) {
    missed |= !met;
    System.out.printf(Locale.ROOT, "%-48s %s%s%n", what, figure, met ? "" : "  MISSED");
  }

  private static Cell<?> cell(Instrument instrument, String path) {
    return instrument.cell(instrument.model().point(path).orElseThrow());
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    for (long start = System.nanoTime(); !condition.getAsBoolean(); Thread.sleep(5)) {
      if (since(start) > 120) {
        throw new IllegalStateException("The chambers did not get there within two minutes");
      }
    }
  }

  private static double since(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  /** The times at which some points get Good values, from now on. */
  private static final class Refreshes {
    private final List<List<Long>> arrivals = new ArrayList<>();
    private final long start = System.nanoTime();

    Refreshes(List<Instrument> instruments, List<String> paths) {
      for (Instrument instrument : instruments) {
        for (String path : paths) {
          List<Long> times = new CopyOnWriteArrayList<>();
          cell(instrument, path)
              .listen(
                  (sample, changed) -> {
                    if (sample.status().isGood()) {
                      times.add(System.nanoTime());
                    }
                  });
          arrivals.add(times);
        }
      }
    }

    double worstMedian() {
      return arrivals.stream()
          .map(this::gaps)
          .mapToDouble(EspecBusBenchmark::median)
          .max()
          .orElseThrow();
    }

    double longest() {
      return arrivals.stream().map(this::gaps).mapToDouble(Collections::max).max().orElseThrow();
    }

    /** The open gap up to now counts too, so that a point that has stopped shows. */
    private List<Double> gaps(List<Long> times) {
      List<Double> gaps = new ArrayList<>();
      long before = times.isEmpty() ? start : times.get(0);
      for (long time : times.stream().skip(1).toList()) {
        gaps.add((time - before) / 1e9);
        before = time;
      }
      gaps.add(since(before));
      return gaps;
    }
  }
}
