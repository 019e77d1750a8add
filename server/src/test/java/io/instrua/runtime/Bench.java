package io.instrua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.config.Section;
import io.instrua.config.Value;
import io.instrua.link.Endpoint;
import io.instrua.link.Line;
import io.instrua.link.Network;
import io.instrua.model.Event;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * One instrument with the real runner, line and driver, on the test's own thread and a fake clock.
 *
 * <pre>{@code
 * var clock = new FakeClock();
 * clock.drive(simulation::advance);
 * var bench = Bench.of(new UioKind()).settings("poll: 50ms")
 *     .build(clock, MemoryNetwork.ofStream(simulation)).connect();
 * assertThat(bench.write("Port0.Value", 5).status()).isEqualTo(Status.GOOD);
 * }</pre>
 */
public final class Bench implements AutoCloseable {
  public static final Caller ENGINEER = new Caller("test", Role.ENGINEER, "urn:test", "127.0.0.1");
  public static final Endpoint TCP = new Endpoint.Tcp(new Endpoint.Address("127.0.0.1", 20000));
  public static final Endpoint UDP = new Endpoint.Udp(new Endpoint.Address("127.0.0.1", 20000));
  public static final Endpoint SERIAL = new Endpoint.Serial("/dev/ttyTest", 9600, "8N1");
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final FakeClock clock;
  private final Instrument instrument;
  private final List<Event> events = new ArrayList<>();

  /** What the bench is built from. */
  public static final class Builder {
    private final InstrumentKind kind;
    private String settings = "{}";
    private Endpoint line = TCP;
    private List<Extension> extensions = List.of();
    private Path data = Path.of("target", "bench", UUID.randomUUID().toString());

    private Builder(InstrumentKind kind) {
      this.kind = kind;
    }

    /** The instrument's section as YAML, without {@code type} and {@code line}. */
    public Builder settings(String yaml) {
      settings = yaml.isBlank() ? "{}" : yaml;
      return this;
    }

    public Builder line(Endpoint endpoint) {
      line = endpoint;
      return this;
    }

    public Builder extensions(Extension... all) {
      extensions = List.of(all);
      return this;
    }

    public Builder data(Path folder) {
      data = folder;
      return this;
    }

    /** Only reads the settings. */
    public Plan plan() {
      var reader = new PlanReader(extensions);
      var section = new Section(Value.parse("test.yaml", settings), reader.keys(kind));
      return reader.read("Unit1", kind, line, section);
    }

    public Bench build(FakeClock clock, Network network) {
      return build(clock, clock, network);
    }

    public Bench build(FakeClock clock, Timers timers, Network network) {
      return new Bench(plan(), new Environment(clock, timers, Thread::new, network, data), clock);
    }
  }

  private Bench(Plan plan, Environment environment, FakeClock clock) {
    this.clock = clock;
    environment.events().listen(events::add);
    var transport = environment.network().transport(plan.line());
    var line = new Line("the test line", transport, plan.blueprint().dialect(), clock);
    instrument = new Instrument(plan, line, environment);
    instrument.runner().start();
  }

  public static Builder of(InstrumentKind kind) {
    return new Builder(kind);
  }

  public Instrument instrument() {
    return instrument;
  }

  public FakeClock clock() {
    return clock;
  }

  public List<Event> events() {
    return events;
  }

  /** Runs until the link is up and every poll has had its first turn. */
  public Bench connect() {
    runUntil(instrument.runner()::hasPolledAll);
    return this;
  }

  /** Runs for at least this long. An exchange or a job that has begun is finished. */
  public void run(Duration time) {
    long end = clock.nanos() + time.toNanos();
    while (clock.nanos() < end) {
      instrument.runner().step(end - clock.nanos());
    }
  }

  public void runUntil(BooleanSupplier condition) {
    long end = clock.nanos() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (clock.nanos() > end) {
        throw new AssertionError("Waited in vain. Last error: " + value("Link.LastError"));
      }
      instrument.runner().step(end - clock.nanos());
    }
  }

  public Outcome await(CompletableFuture<Outcome> outcome) {
    runUntil(outcome::isDone);
    return outcome.join();
  }

  public Outcome write(String path, Object value) {
    return await(submitWrite(path, value));
  }

  public Outcome call(String path, Object... arguments) {
    return await(submitCall(path, arguments));
  }

  /** Queues a write and does not run. From {@code clock.after}, it can land in mid-job. */
  public CompletableFuture<Outcome> submitWrite(String path, Object value) {
    return instrument.write(cell(path).point(), value, ENGINEER);
  }

  public CompletableFuture<Outcome> submitCall(String path, Object... arguments) {
    var command = instrument.model().command(path).orElseThrow(() -> new AssertionError(path));
    return instrument.call(command, Arrays.asList(arguments), ENGINEER);
  }

  public Cell<?> cell(String path) {
    return instrument.cell(
        instrument.model().point(path).orElseThrow(() -> new AssertionError("No point " + path)));
  }

  public Sample<?> sample(String path) {
    return cell(path).sample();
  }

  public Status status(String path) {
    return sample(path).status();
  }

  /** The value, which must be Good. */
  public Object value(String path) {
    assertThat(status(path)).as(path).isEqualTo(Status.GOOD);
    return sample(path).value();
  }

  /** The points that the driver has left waiting or stale. None should be, with the link up. */
  public List<String> unfedPoints() {
    var unfed =
        List.of(
            Status.BAD_WAITING_FOR_INITIAL_DATA,
            Status.BAD_NO_COMMUNICATION,
            Status.BAD_COMMUNICATION_ERROR,
            Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE);
    return instrument.cells().stream()
        .filter(cell -> unfed.contains(cell.sample().status()))
        .map(cell -> cell.point().path())
        .toList();
  }

  /**
   * Tells the instrument that the server is stopping. From {@code clock.after}, it can land in
   * mid-job.
   */
  public void beginShutdown() {
    instrument.runner().stop();
  }

  /** An orderly shutdown. */
  @Override
  public void close() {
    instrument.detachFeatures();
    instrument.runner().stop();
    instrument.runner().finish();
  }
}
