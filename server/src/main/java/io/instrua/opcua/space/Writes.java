package io.instrua.opcua.space;

import io.instrua.model.Point;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.runtime.Cell;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.WriteContext;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** The Write service. Timestamps that come with a value are ignored: the instrument's count. */
record Writes(NodeStore store, Access access) {
  private record Item(int index, Instrument instrument, Point<?> point, WriteValue sent) {}

  List<StatusCode> write(WriteContext context, List<WriteValue> requests) {
    Session session = context.getSession().orElseThrow();
    var results = new StatusCode[requests.size()];
    var batch = new Batch(context.getTimeoutHint());
    Map<Instrument, List<Item>> local = new LinkedHashMap<>();
    for (int i = 0; i < requests.size(); i++) {
      WriteValue request = requests.get(i);
      Served served = store.find(request.getNodeId());
      Instrument instrument = served == null ? null : served.instrument();
      Cell<?> cell = served == null ? null : served.cell();
      if (served == null) {
        results[i] = new StatusCode(StatusCodes.Bad_NodeIdUnknown);
      } else if (!AttributeId.isValid(request.getAttributeId())) {
        results[i] = new StatusCode(StatusCodes.Bad_AttributeIdInvalid);
      } else if (instrument == null
          || cell == null
          || !AttributeId.Value.isEqual(request.getAttributeId())) {
        results[i] = new StatusCode(StatusCodes.Bad_NotWritable);
      } else {
        var item = new Item(i, instrument, cell.point(), request);
        if (instrument.isLocal(item.point)) {
          local.computeIfAbsent(instrument, key -> new ArrayList<>()).add(item);
        } else {
          batch.add(
              instrument,
              false,
              () -> submit(item, session),
              outcome -> results[item.index] = UaValues.status(outcome.status()));
        }
      }
    }
    local.forEach((instrument, items) -> writeTogether(instrument, items, session, results));
    batch.run();
    return Arrays.asList(results);
  }

  /** A command's arguments and its trigger go in as one, whatever their order in the request. */
  private void writeTogether(
      Instrument instrument, List<Item> items, Session session, StatusCode[] results) {
    items.sort(Comparator.comparing(item -> instrument.isTrigger(item.point)));
    Map<Integer, CompletableFuture<Outcome>> outcomes = new LinkedHashMap<>();
    instrument.exclusively(
        () -> items.forEach(item -> outcomes.put(item.index, submit(item, session))));
    // Outside the lock: a trigger that waits for the disk must not hold up a heartbeat.
    outcomes.forEach((index, outcome) -> results[index] = UaValues.status(outcome.join().status()));
  }

  private CompletableFuture<Outcome> submit(Item item, Session session) {
    var caller = access.caller(session, item.instrument.name());
    Object value = UaValues.plain(item.sent.getValue().value());
    String range = item.sent.getIndexRange();
    if (range != null && !range.isEmpty()) {
      return item.instrument.refuseWrite(item.point, value, caller, "Write the whole value");
    }
    if (!item.sent.getValue().statusCode().isGood()) {
      return item.instrument.refuseWrite(item.point, value, caller, "The value is not marked Good");
    }
    return item.instrument.write(item.point, value, caller);
  }
}
