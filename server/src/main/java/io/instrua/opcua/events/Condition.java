package io.instrua.opcua.events;

import io.instrua.link.Ticker;
import io.instrua.model.Member;
import io.instrua.model.Point;
import io.instrua.opcua.nodes.ConditionNodes;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.opcua.space.Computed;
import io.instrua.opcua.space.Served;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.alarm.Alarm;
import io.instrua.runtime.alarm.AlarmMembers;
import io.instrua.runtime.alarm.AlarmState;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * An alarm in the address space.
 *
 * @param instrument null for an alarm of the server itself
 */
record Condition(Alarm alarm, @Nullable Instrument instrument, Performer performer, Ticker ticker) {
  /** What OPC 10000-9 lets a client read of a disabled condition, and what never changes. */
  private static final Set<String> ALWAYS_READABLE =
      Set.of(
          "EventId",
          "EventType",
          "SourceNode",
          "SourceName",
          "Time",
          "EnabledState",
          "EnabledState/Id",
          "ConditionName",
          "Retain");

  /** Carries out a write or call, with the check of the role and the entry in the audit trail. */
  interface Performer {
    Outcome perform(Member member, List<?> values, Caller caller);
  }

  AlarmState.Subject subject() {
    return alarm.state().subject();
  }

  /** The nodes under its object that are not stored. They are made anew for each request. */
  List<Served> parts() {
    List<Node> nodes = ConditionNodes.parts(subject());
    if (instrument == null) {
      nodes = Stream.concat(nodes.stream(), ConditionNodes.tags(subject()).stream()).toList();
    }
    return nodes.stream().map(this::serve).toList();
  }

  private Served serve(Node node) {
    boolean varies =
        node.content() instanceof Node.Variable variable && variable.constant().isNull();
    return new Served(node, instrument, null, varies ? new Part(this, node) : null);
  }

  private record Part(Condition condition, Node node) implements Computed {
    @Override
    public DataValue read() {
      AlarmState state = condition.alarm.state();
      Point<?> tag = ((Node.Variable) node.content()).point();
      if (tag != null) {
        return UaValues.dataValue(tag.type(), AlarmMembers.sample(tag, state, state.time()));
      }
      int start = ConditionNodes.id(state.subject()).getIdentifier().toString().length() + 1;
      String path = node.id().getIdentifier().toString().substring(start).replace('.', '/');
      if (!state.isEnabled() && !ALWAYS_READABLE.contains(path)) {
        return new DataValue(StatusCodes.Bad_ConditionDisabled);
      }
      Variant value = ConditionFields.of(state, condition.ticker.now()).field(path);
      StatusCode status =
          value.isNull() ? new StatusCode(StatusCodes.Bad_StateNotActive) : StatusCode.GOOD;
      var time = new DateTime(state.time());
      return new DataValue(value, status, time, time);
    }

    @Override
    public Runnable onChange(Runnable task) {
      return condition.alarm.listen(state -> task.run());
    }
  }
}
