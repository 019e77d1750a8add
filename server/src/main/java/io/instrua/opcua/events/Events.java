package io.instrua.opcua.events;

import io.instrua.link.Ticker;
import io.instrua.model.Role;
import io.instrua.opcua.space.Access;
import io.instrua.opcua.space.InstrumentSpace;
import io.instrua.runtime.Plant;
import io.instrua.runtime.alarm.ServerAlarms;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries events to subscribers in the order in which they were sent. Filters run on a thread of
 * its own, so no client can slow an instrument's polling.
 */
public final class Events implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Events.class);

  /** The most events that wait for the filters. Beyond it, subscribers are told of a loss. */
  static final int BACKLOG = 65_536;

  private final Subscribers subscribers;
  private final EventTypes types;
  private final Access access;
  private final ThreadPoolExecutor courier;
  private final Conditions conditions;
  private final Runnable stopListening;

  /**
   * Make it before the space watches the plant, so that no condition is served without parts.
   *
   * @param trimQueues brings all subscriptions' queues back within their limit
   */
  public Events(OpcUaServer server, InstrumentSpace space, Plant plant, Runnable trimQueues) {
    this.subscribers = new Subscribers(trimQueues);
    this.types = new EventTypes(server, space.store());
    this.access = space.access();
    this.courier =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(BACKLOG),
            task -> {
              Thread thread = plant.environment().threads().newThread(task);
              thread.setName("events");
              return thread;
            },
            (task, executor) -> subscribers.all().forEach(Subscriber::markOverflow));
    server.getAddressSpaceManager().registerFirst(subscribers);
    Ticker ticker = plant.environment().ticker();
    this.conditions = new Conditions(space.store(), ticker, name -> requireRefresh(name, ticker));
    plant.watch(conditions);
    var refreshes = new Refreshes(conditions, subscribers, access, courier, ticker);
    server
        .getAddressSpaceManager()
        .registerFirst(new ConditionServices(conditions, refreshes, access));
    var services = new ItemServices(types, subscribers);
    server.getConfig().getEndpoints().stream()
        .map(endpoint -> EndpointUtil.getPath(endpoint.getEndpointUrl()))
        .filter(path -> !path.endsWith("/discovery"))
        .distinct()
        .forEach(path -> server.addServiceSet(path, services));
    this.stopListening =
        plant
            .environment()
            .events()
            .listen(event -> post(() -> UaEvent.of(event), event.instrument(), Role.OBSERVER));
  }

  /**
   * Sends an event that is not on the timeline, so history does not keep it. It never blocks.
   *
   * @param instrument whose subscribers get it, besides those on the Server object; empty for none
   * @param least the role that a subscriber needs, on that instrument
   */
  public void send(UaEvent event, String instrument, Role least) {
    post(() -> event, instrument, least);
  }

  /**
   * Prepares a filter, to treat stored events as live ones are treated.
   *
   * @throws UaException Bad_EventFilterInvalid, if it selects nothing or its where clause is bad
   */
  public Selection selection(EventFilter filter) throws UaException {
    return new Selection(filter, types).requireUsable();
  }

  /** Puts the server's own alarms, present and future, into the address space. */
  public void serve(ServerAlarms alarms) {
    conditions.serve(alarms);
  }

  @Override
  public void close() {
    stopListening.run();
    courier.shutdownNow();
  }

  /** The thread on which the filters run. */
  Executor courier() {
    return courier;
  }

  private void requireRefresh(String instrument, Ticker ticker) {
    String message = "The alarms of " + instrument + " were reconfigured";
    send(
        UaEvent.of(NodeIds.RefreshRequiredEventType, ticker.now(), 1, message),
        instrument,
        Role.OBSERVER);
  }

  private void post(Supplier<UaEvent> event, String instrument, Role least) {
    if (!subscribers.all().isEmpty()) {
      courier.execute(() -> deliver(event.get(), instrument, least));
    }
  }

  private void deliver(UaEvent event, String instrument, Role least) {
    for (Subscriber subscriber : subscribers.all()) {
      try {
        if (subscriber.mayHear(instrument, least, access)) {
          subscriber.offer(event);
        }
      } catch (RuntimeException e) {
        LOG.error("An event filter failed", e);
        subscriber.markOverflow();
      }
      subscribers.trimAfterGrowth();
    }
  }
}
