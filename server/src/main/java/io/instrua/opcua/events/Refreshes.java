package io.instrua.opcua.events;

import io.instrua.link.Ticker;
import io.instrua.model.Role;
import io.instrua.opcua.space.Access;
import io.instrua.runtime.alarm.AlarmState;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;

/** ConditionRefresh and ConditionRefresh2: the current alarms again, for those who ask alone. */
final class Refreshes {
  private static final long PATIENCE_SECONDS = 10;

  private final Conditions conditions;
  private final Subscribers subscribers;
  private final Access access;
  private final Executor courier;
  private final Ticker ticker;
  private final Set<Subscriber> inProgress = ConcurrentHashMap.newKeySet();

  Refreshes(
      Conditions conditions,
      Subscribers subscribers,
      Access access,
      Executor courier,
      Ticker ticker) {
    this.conditions = conditions;
    this.subscribers = subscribers;
    this.access = access;
    this.courier = courier;
    this.ticker = ticker;
  }

  static boolean isOne(CallMethodRequest request) {
    return request.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh)
        || request.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh2);
  }

  /** Returns the status code of the call, once the events are in their queues. */
  long run(CallMethodRequest request, Variant[] arguments, Session session) {
    boolean oneItem = request.getMethodId().equals(NodeIds.ConditionType_ConditionRefresh2);
    int expected = oneItem ? 2 : 1;
    if (!request.getObjectId().equals(NodeIds.ConditionType)) {
      return StatusCodes.Bad_MethodInvalid;
    }
    if (arguments.length != expected) {
      return arguments.length < expected
          ? StatusCodes.Bad_ArgumentsMissing
          : StatusCodes.Bad_TooManyArguments;
    }
    if (!Arrays.stream(arguments).allMatch(argument -> argument.value() instanceof UInteger)) {
      return StatusCodes.Bad_InvalidArgument;
    }
    var id = (UInteger) Objects.requireNonNull(arguments[0].value());
    Subscription subscription = session.getSubscriptionManager().getSubscription(id);
    if (subscription == null) {
      return session.getServer().getSubscriptions().containsKey(id)
          ? StatusCodes.Bad_UserAccessDenied
          : StatusCodes.Bad_SubscriptionIdInvalid;
    }
    List<Subscriber> items =
        subscription.getMonitoredItems().values().stream()
            .filter(Subscriber.class::isInstance)
            .map(Subscriber.class::cast)
            .filter(item -> !oneItem || item.getId().equals(arguments[1].value()))
            .toList();
    return oneItem && items.isEmpty() ? StatusCodes.Bad_MonitoredItemIdInvalid : await(items);
  }

  /** On the courier's thread, a state cannot go out after the event that replaced it. */
  private long await(List<Subscriber> items) {
    if (items.stream().anyMatch(inProgress::contains)) {
      return StatusCodes.Bad_RefreshInProgress;
    }
    inProgress.addAll(items);
    try {
      CompletableFuture.runAsync(() -> refresh(items), courier)
          .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
      return StatusCode.GOOD.value();
    } catch (TimeoutException e) {
      return StatusCodes.Bad_Timeout;
    } catch (ExecutionException e) {
      throw new IllegalStateException("A refresh failed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return StatusCodes.Bad_Shutdown;
    } finally {
      items.forEach(inProgress::remove);
    }
  }

  private void refresh(List<Subscriber> items) {
    Instant now = ticker.now();
    UaEvent start = UaEvent.of(NodeIds.RefreshStartEventType, now, 1, "Refresh started");
    UaEvent end = UaEvent.of(NodeIds.RefreshEndEventType, now, 1, "Refresh ended");
    List<AlarmState> retained = conditions.retained();
    for (Subscriber item : items) {
      List<UaEvent> shown =
          retained.stream()
              .filter(state -> item.mayHear(state.subject().instrument(), Role.OBSERVER, access))
              .map(state -> ConditionFields.of(state, now))
              .toList();
      item.refresh(start, shown, end);
      subscribers.trimAfterGrowth();
    }
  }
}
