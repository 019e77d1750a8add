package io.instrua.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.instrua.model.Role;
import io.instrua.opcua.events.Events;
import io.instrua.opcua.events.UaEvent;
import io.instrua.opcua.nodes.DiNodes;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Plant;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ModelChangeStructureVerbMask;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;

/** Tells clients when a reload adds or removes an instrument, so that they browse again. */
record ModelChanges(Events events) implements Plant.Watcher {
  private static final int SEVERITY = 100;

  @Override
  public void added(Instrument instrument) {
    announce(
        instrument,
        " was added",
        ModelChangeStructureVerbMask.NodeAdded,
        ModelChangeStructureVerbMask.ReferenceAdded);
  }

  /** Clients must not hear that nodes are gone, when they will be back with the server. */
  @Override
  public void shutDown(Instrument instrument) {}

  @Override
  public void removed(Instrument instrument) {
    announce(
        instrument,
        " was removed",
        ModelChangeStructureVerbMask.NodeDeleted,
        ModelChangeStructureVerbMask.ReferenceDeleted);
  }

  private void announce(
      Instrument instrument,
      String what,
      ModelChangeStructureVerbMask itself,
      ModelChangeStructureVerbMask deviceSet) {
    NodeId type = Namespace.TYPES.id(instrument.plan().kind().type().name());
    ModelChangeStructureDataType[] changes = {
      change(Namespace.of(instrument.name(), ""), type, itself),
      change(DiNodes.DEVICE_SET, NodeIds.BaseObjectType, deviceSet)
    };
    UaEvent event =
        UaEvent.of(
            NodeIds.GeneralModelChangeEventType,
            instrument.environment().ticker().now(),
            SEVERITY,
            instrument.name() + what);
    events.send(event.with("Changes", changes), instrument.name(), Role.OBSERVER);
  }

  private static ModelChangeStructureDataType change(
      NodeId node, NodeId type, ModelChangeStructureVerbMask verb) {
    return new ModelChangeStructureDataType(node, type, ubyte(verb.getValue()));
  }
}
