package io.instrua.opcua.events;

import io.instrua.link.Ticker;
import io.instrua.model.Command;
import io.instrua.model.Names;
import io.instrua.opcua.nodes.ConditionNodes;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.space.NodeStore;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import io.instrua.runtime.alarm.Alarm;
import io.instrua.runtime.alarm.AlarmState;
import io.instrua.runtime.alarm.Alarms;
import io.instrua.runtime.alarm.ServerAlarms;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/** Every condition by its ConditionId, as instruments come and go. */
final class Conditions implements Plant.Watcher {
  private final Map<NodeId, Condition> all = new ConcurrentHashMap<>();
  private final NodeStore store;
  private final Ticker ticker;
  private final Consumer<String> refreshRequired;

  /**
   * @param refreshRequired hears of an instrument whose alarms clients may now list wrongly
   */
  Conditions(NodeStore store, Ticker ticker, Consumer<String> refreshRequired) {
    this.store = store;
    this.ticker = ticker;
    this.refreshRequired = refreshRequired;
  }

  /** The condition with this NodeId, or the one of which the node is a child. */
  @Nullable Condition around(NodeId id) {
    if (!Namespace.INSTRUMENTS.holds(id) || !(id.getIdentifier() instanceof String path)) {
      return null;
    }
    Condition itself = all.get(id);
    return itself != null ? itself : all.get(Namespace.INSTRUMENTS.id(Names.parentOf(path)));
  }

  /** The state of those that are active or unacknowledged, oldest first. */
  List<AlarmState> retained() {
    return all.values().stream()
        .map(condition -> condition.alarm().state())
        .filter(AlarmState::isRetained)
        .sorted(Comparator.comparing(AlarmState::time))
        .toList();
  }

  void serve(ServerAlarms own) {
    own.watch(
        alarm -> {
          Condition.Performer performer =
              (member, values, caller) -> own.perform(alarm, member, values, caller);
          add(new Condition(alarm, null, performer, ticker));
          store.add(
              ConditionNodes.ofServer(alarm.state().subject(), alarm.state().message()), null);
        });
  }

  @Override
  public void added(Instrument instrument) {
    Condition.Performer performer =
        (member, values, caller) -> instrument.call((Command) member, values, caller).join();
    alarmsOf(instrument).forEach(alarm -> add(new Condition(alarm, instrument, performer, ticker)));
    warnOfRetained(instrument);
  }

  /** Clients must not hear that nodes are gone, when they will be back with the server. */
  @Override
  public void shutDown(Instrument instrument) {}

  @Override
  public void removed(Instrument instrument) {
    for (Alarm alarm : alarmsOf(instrument)) {
      NodeId id = ConditionNodes.id(alarm.state().subject());
      all.remove(id);
      store.forgetParts(id);
    }
    warnOfRetained(instrument);
  }

  private void add(Condition condition) {
    NodeId id = ConditionNodes.id(condition.subject());
    all.put(id, condition);
    store.makeParts(id, condition::parts);
  }

  private void warnOfRetained(Instrument instrument) {
    if (alarmsOf(instrument).stream().anyMatch(alarm -> alarm.state().isRetained())) {
      refreshRequired.accept(instrument.name());
    }
  }

  private static List<Alarm> alarmsOf(Instrument instrument) {
    return instrument.service(Alarms.class).map(Alarms::all).orElse(List.of());
  }
}
