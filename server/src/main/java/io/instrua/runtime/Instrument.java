package io.instrua.runtime;

import io.instrua.link.Arrival;
import io.instrua.link.Line;
import io.instrua.link.Port;
import io.instrua.model.Command;
import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Member;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Role;
import io.instrua.model.Sample;
import io.instrua.model.Status;
import io.instrua.model.Values;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running instrument, as the address space, history and status page see it. Reads come from its
 * cells. Every write and call passes through it, whoever makes it. Any thread may use it.
 */
public final class Instrument {
  private static final Logger LOG = LoggerFactory.getLogger(Instrument.class);

  /** Can forbid an operation. It is asked on submission, and again just before sending. */
  public interface Guard {
    void check(Operation operation, Caller caller) throws Refusal;
  }

  /** Carries out a feature's write or call on the caller's thread, with the link up or down. */
  public interface LocalHandler {
    Values handle(Operation operation, Caller caller) throws Refusal;
  }

  /** A {@link LocalHandler} whose outcome comes later, such as once it is on the disk. */
  public interface DeferredHandler {
    CompletableFuture<Outcome> handle(Operation operation, Caller caller) throws Refusal;
  }

  private interface Unchecked {
    Operation check() throws Refusal;
  }

  private final Plan plan;
  private final Environment environment;
  private final Port port;
  private final Map<String, Cell<?>> cells = new LinkedHashMap<>();
  private final Map<String, DeferredHandler> localHandlers = new HashMap<>();
  private final Map<Class<?>, Object> services = new HashMap<>();
  private final Set<String> heartbeats = new HashSet<>();
  private final Set<String> triggers = new HashSet<>();
  private final List<Guard> guards = new CopyOnWriteArrayList<>();
  private final List<Runnable> detachments = new ArrayList<>();
  private final CommandQueue queue = new CommandQueue();
  private final Runner runner;

  /** Builds the driver and attaches the features. Nothing is sent until the runner runs. */
  Instrument(Plan plan, Line line, Environment environment) {
    this.plan = plan;
    this.environment = environment;
    this.port = line.port(plan.blueprint().address(), plan.timeout());
    var now = Arrival.now(environment.ticker());
    plan.model().points().forEach(point -> cells.put(point.path(), new Cell<>(point, now)));
    set(Common.MANUFACTURER, plan.kind().type().manufacturer());
    if (plan.readOnly()) {
      port.forbidSettings();
    }
    try {
      this.runner = new Runner(this, queue);
      attachFeatures();
    } catch (RuntimeException e) {
      // A feature left attached would keep its timers, and write over its successor's files.
      detachFeatures();
      port.detach();
      throw e;
    }
  }

  private void attachFeatures() {
    detachments.add(new StallWatch(this, runner.link()).start());
    plan.features().forEach(feature -> detachments.add(feature.attach(this)));
    for (Member member : plan.model().members()) {
      boolean operable =
          member instanceof Command || (member instanceof Point<?> p && p.writeRole() != null);
      if (operable && !isLocal(member) && !runner.handles(member)) {
        throw new IllegalStateException(member.path() + " has no handler");
      }
    }
  }

  public String name() {
    return plan.name();
  }

  public Plan plan() {
    return plan;
  }

  public Model model() {
    return plan.model();
  }

  public Environment environment() {
    return environment;
  }

  /** For its statistics and its line's trace. Only the driver may exchange through it. */
  public Port port() {
    return port;
  }

  /** A folder of this instrument's own for what must outlast a restart. It may not exist yet. */
  public Path stateDirectory() {
    return environment.data().resolve("state").resolve(name());
  }

  /** In the model's order. */
  public Collection<Cell<?>> cells() {
    return Collections.unmodifiableCollection(cells.values());
  }

  @SuppressWarnings("unchecked") // A path has one type within a model.
  public <T> Cell<T> cell(Point<T> point) {
    return (Cell<T>) Objects.requireNonNull(cells.get(point.path()), point.path());
  }

  public int queueDepth() {
    return queue.size();
  }

  /** How long ago a poll last succeeded, if one ever did. */
  public Optional<Duration> pollAge() {
    return runner.pollAge();
  }

  /** How often the link came back after it was lost. */
  public long reconnects() {
    return runner.reconnects();
  }

  /** Whether this role may write the point, or call the command, as things stand. */
  public boolean permits(Role role, Member member) {
    try {
      authorize(role, member);
      return true;
    } catch (Refusal refusal) {
      return false;
    }
  }

  /**
   * Writes a point. The result always completes normally.
   *
   * @param value a Boolean, Number, String or Instant, or a List of them
   */
  public CompletableFuture<Outcome> write(Point<?> point, @Nullable Object value, Caller caller) {
    Point<?> own = cell(point).point();
    return submit(
        own,
        Collections.singletonList(value),
        caller,
        () -> new Operation.Write(own, own.accept(value)));
  }

  /** Records a write that came in a form that cannot be carried out, and gives its outcome. */
  public CompletableFuture<Outcome> refuseWrite(
      Point<?> point, @Nullable Object value, Caller caller, String reason) {
    return submit(
        point,
        Collections.singletonList(value),
        caller,
        () -> {
          throw new Refusal(Status.BAD_WRITE_NOT_SUPPORTED, reason);
        });
  }

  /** Calls a command. The result always completes normally. */
  public CompletableFuture<Outcome> call(Command command, List<?> arguments, Caller caller) {
    Command own = model().command(command.path()).orElseThrow();
    return submit(own, arguments, caller, () -> new Operation.Call(own, own.accept(arguments)));
  }

  /**
   * For a failsafe: sends an operation ahead of everything that waits, past the guards and however
   * full the queue is. The caller keeps the number of those that wait small.
   */
  public CompletableFuture<Outcome> force(Operation operation, Caller caller) {
    List<?> values =
        operation instanceof Operation.Write write
            ? List.of(write.value())
            : List.copyOf(((Operation.Call) operation).arguments().byName().values());
    return submit(operation.target(), values, caller, true, () -> operation);
  }

  /** Refuses whatever waits in the queue and is forbidden by a guard now. */
  public void recheckQueue() {
    queue.recheck(this::checkGuards);
  }

  /** For a feature: shows a new Good value of one of its points. */
  public <T> void set(Point<T> point, T value) {
    cell(point).set(Sample.good(value, environment.ticker().now()));
  }

  /** Puts an event on the timeline. */
  public void raise(EventType type, Instant time, String message, Values details) {
    environment
        .events()
        .send(new Event(UUID.randomUUID(), time, name(), type, type.severity(), message, details));
  }

  /** For a feature, while it attaches: takes charge of one of its points or commands. */
  public void handleLocally(Member member, LocalHandler handler) {
    localHandlers.put(
        member.path(),
        (operation, caller) ->
            CompletableFuture.completedFuture(Outcome.done(handler.handle(operation, caller))));
  }

  /** Like {@link #handleLocally}, for a point whose writes are too many to audit one by one. */
  public void handleHeartbeat(Point<?> point, LocalHandler handler) {
    handleLocally(point, handler);
    heartbeats.add(point.path());
  }

  /** Like {@link #handleLocally}. A point is written last in a request, as a trigger is. */
  public void handleDeferred(Member member, DeferredHandler handler) {
    localHandlers.put(member.path(), handler);
    triggers.add(member.path());
  }

  /** Like {@link #handleLocally}, for a point that is written last of all in a request. */
  public void handleTrigger(Point<?> point, LocalHandler handler) {
    handleLocally(point, handler);
    triggers.add(point.path());
  }

  /** Whether the server itself carries it out, at once. */
  public boolean isLocal(Member member) {
    return localHandlers.containsKey(member.path());
  }

  public boolean isTrigger(Point<?> point) {
    return triggers.contains(point.path());
  }

  /** Makes one request's local writes, with no other request's in between. */
  public void exclusively(Runnable localWrites) {
    synchronized (triggers) {
      localWrites.run();
    }
  }

  /** For a feature, while it attaches. */
  public void guard(Guard guard) {
    guards.add(guard);
  }

  /** For a feature, while it attaches: offers the rest of the server more than tags. */
  public <S> void provide(Class<S> type, S service) {
    services.put(type, service);
  }

  public <S> Optional<S> service(Class<S> type) {
    return Optional.ofNullable(services.get(type)).map(type::cast);
  }

  Runner runner() {
    return runner;
  }

  void checkGuards(Operation operation, Caller caller) throws Refusal {
    for (Guard guard : guards) {
      guard.check(operation, caller);
    }
  }

  void detachFeatures() {
    detachments.forEach(Runnable::run);
    detachments.clear();
  }

  private void authorize(Role role, Member member) throws Refusal {
    Role needed = member instanceof Command command ? command.role() : null;
    if (member instanceof Point<?> point && cell(point).isWritable()) {
      needed = point.writeRole();
    }
    if (needed == null) {
      throw new Refusal(Status.BAD_NOT_WRITABLE, member.path() + " cannot be written");
    }
    if (!role.includes(needed)) {
      throw new Refusal(
          Status.BAD_USER_ACCESS_DENIED, member.path() + " needs the role " + needed.word());
    }
    boolean reads = member instanceof Command command && command.effect() == Command.Effect.READS;
    if (plan.readOnly() && !reads && !isLocal(member)) {
      throw new Refusal(
          member instanceof Command ? Status.BAD_USER_ACCESS_DENIED : Status.BAD_NOT_WRITABLE,
          name() + " is configured read-only");
    }
  }

  private CompletableFuture<Outcome> submit(
      Member target, List<?> values, Caller caller, Unchecked unchecked) {
    return submit(target, values, caller, false, unchecked);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // An outcome always completes normally.
  private CompletableFuture<Outcome> submit(
      Member target, List<?> values, Caller caller, boolean forced, Unchecked unchecked) {
    Instant time = environment.ticker().now();
    Sample<?> before = target instanceof Point<?> point ? cell(point).sample() : null;
    var outcome = new CompletableFuture<Outcome>();
    CompletableFuture<Outcome> recorded =
        outcome.thenApply(
            result -> {
              boolean routine = result.status().isGood() && isRoutine(target, values, before);
              record(new Attempt(time, name(), target, values, before, caller, result, routine));
              return result;
            });
    try {
      authorize(caller.role(), target);
      Operation operation = unchecked.check();
      if (!forced) {
        checkGuards(operation, caller);
      }
      DeferredHandler local = localHandlers.get(target.path());
      if (local != null) {
        local.handle(operation, caller).thenAccept(outcome::complete);
      } else if (before != null && before.status() == Status.BAD_NOT_SUPPORTED) {
        throw new Refusal(Status.BAD_NOT_SUPPORTED, "This unit has no " + target.path());
      } else {
        long now = environment.ticker().nanos();
        queue.add(new CommandQueue.Entry(operation, caller, forced, now, outcome));
        port.wake();
      }
    } catch (Refusal refusal) {
      outcome.complete(Outcome.of(refusal));
    } catch (RuntimeException e) {
      LOG.error("{}: {} failed", name(), target.path(), e);
      outcome.complete(Outcome.failed(Status.BAD_INTERNAL_ERROR, "The server failed: see the log"));
    }
    return recorded;
  }

  private boolean isRoutine(Member target, List<?> values, @Nullable Sample<?> before) {
    if (!(target instanceof Point<?> point) || before == null || !isLocal(point)) {
      return false;
    }
    try {
      return heartbeats.contains(point.path())
          || point.accept(values.get(0)).equals(before.value());
    } catch (Refusal refusal) {
      return false;
    }
  }

  private void record(Attempt attempt) {
    Status status = attempt.outcome().status();
    // While the link is down, its cause says more. One who may not write may not write this either.
    if (status.isBad()
        && status != Status.BAD_NO_COMMUNICATION
        && attempt.caller().role().includes(Role.OPERATOR)) {
      String path = attempt.target().path();
      String message = attempt.outcome().message();
      set(Common.LAST_ERROR, message.startsWith(path + " ") ? message : path + ": " + message);
    }
    environment.attempts().send(attempt);
  }
}
