package io.instrua.opcua.events;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.instrua.model.ValueType;
import io.instrua.opcua.nodes.ConditionNodes;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.runtime.alarm.Alarm;
import io.instrua.runtime.alarm.AlarmState;
import io.instrua.runtime.alarm.AlarmState.Kind;
import io.instrua.runtime.alarm.AlarmState.Subject;
import java.time.Instant;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** An alarm's state as the fields of its standard type, for events and for the nodes alike. */
final class ConditionFields {
  private ConditionFields() {}

  /**
   * @param now from when the time left on the shelf is counted
   */
  static UaEvent of(AlarmState state, Instant now) {
    Subject alarm = state.subject();
    boolean system = alarm.kind() == Kind.SYSTEM;
    var time = new DateTime(state.time());
    var since = new DateTime(state.phase().since());
    NodeId input =
        alarm.input().isEmpty() ? NodeId.NULL_VALUE : Namespace.of(alarm.owner(), alarm.input());
    UaEvent event =
        UaEvent.base(
                ConditionNodes.type(alarm),
                state.id(),
                state.time(),
                state.severity(),
                state.message())
            .from(ConditionNodes.source(alarm), alarm.owner())
            .with(FieldClause.CONDITION_ID, ConditionNodes.id(alarm))
            .with("ConditionName", alarm.name())
            .with(
                "ConditionClassId",
                system ? NodeIds.SystemConditionClassType : NodeIds.ProcessConditionClassType)
            .with("ConditionClassName", LocalizedText.english(system ? "System" : "Process"))
            .with("BranchId", NodeId.NULL_VALUE)
            .with("Retain", state.isRetained())
            .with("Quality", UaValues.status(state.quality()))
            .with("Quality/SourceTimestamp", time)
            .with("LastSeverity", ushort(0))
            .with("LastSeverity/SourceTimestamp", since)
            .with("Comment", LocalizedText.english(state.remark().comment()))
            .with("Comment/SourceTimestamp", new DateTime(state.remark().time()))
            .with("ClientUserId", state.remark().user())
            .with("InputNode", input)
            .with("ActiveState/TransitionTime", since);
    twoState(event, "EnabledState", state.isEnabled(), "Enabled", "Disabled");
    twoState(event, "ActiveState", state.isActive(), "Active", "Inactive");
    twoState(event, "AckedState", state.isAcked(), "Acknowledged", "Unacknowledged");
    addShelving(event, state, now);
    if (alarm.kind().hasLimit()) {
      addLimit(event, state);
    } else {
      event.with("NormalState", NodeId.NULL_VALUE);
    }
    return event;
  }

  private static void twoState(UaEvent event, String path, boolean is, String yes, String no) {
    LocalizedText text = LocalizedText.english(is ? yes : no);
    // Alarm views show the EffectiveDisplayName.
    event.with(path, text).with(path + "/EffectiveDisplayName", text).with(path + "/Id", is);
  }

  private static void addShelving(UaEvent event, AlarmState state, Instant now) {
    NodeId id =
        switch (state.shelf().mode()) {
          case UNSHELVED -> NodeIds.ShelvedStateMachineType_Unshelved;
          case TIMED_SHELVED -> NodeIds.ShelvedStateMachineType_TimedShelved;
          case ONE_SHOT_SHELVED -> NodeIds.ShelvedStateMachineType_OneShotShelved;
        };
    long left = Math.max(0, state.shelf().until().toEpochMilli() - now.toEpochMilli());
    event
        .with("SuppressedOrShelved", state.isShelved())
        .with("MaxTimeShelved", (double) Alarm.LONGEST_SHELVING.toMillis())
        .with(
            "ShelvingState/CurrentState",
            LocalizedText.english(ValueType.label(state.shelf().mode())))
        .with("ShelvingState/CurrentState/Id", id)
        .with("ShelvingState/UnshelveTime", (double) left);
  }

  private static void addLimit(UaEvent event, AlarmState state) {
    Kind kind = state.subject().kind();
    event.with(ValueType.label(kind) + "Limit", state.subject().limit());
    if (state.isActive()) {
      event
          .with("LimitState/CurrentState", LocalizedText.english(ValueType.label(kind)))
          .with(
              "LimitState/CurrentState/Id",
              kind == Kind.HIGH
                  ? NodeIds.ExclusiveLimitStateMachineType_High
                  : NodeIds.ExclusiveLimitStateMachineType_Low);
    }
  }
}
