package io.instrua.opcua.space;

import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Names;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.opcua.nodes.Node;
import io.instrua.opcua.nodes.UaValues;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.AddressSpace.CallContext;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;
import org.jspecify.annotations.Nullable;

/** The Call service. */
public record Calls(NodeStore store, Access access) {
  List<CallMethodResult> call(CallContext context, List<CallMethodRequest> requests) {
    Session session = context.getSession().orElseThrow();
    var results = new CallMethodResult[requests.size()];
    var batch = new Batch(context.getTimeoutHint());
    for (int i = 0; i < requests.size(); i++) {
      int index = i;
      CallMethodRequest request = requests.get(i);
      Served object = store.find(request.getObjectId());
      Instrument instrument = object == null ? null : object.instrument();
      Command command = instrument == null ? null : find(instrument, request).orElse(null);
      if (instrument == null || command == null) {
        long code = object == null ? StatusCodes.Bad_NodeIdUnknown : StatusCodes.Bad_MethodInvalid;
        results[i] = result(new StatusCode(code), List.of(), List.of());
        continue;
      }
      List<@Nullable Object> arguments = new ArrayList<>();
      for (Variant sent : Optional.ofNullable(request.getInputArguments()).orElse(new Variant[0])) {
        arguments.add(UaValues.plain(sent));
      }
      batch.add(
          instrument,
          command.effect() == Command.Effect.STOPS,
          () -> instrument.call(command, arguments, access.caller(session, instrument.name())),
          outcome -> results[index] = result(command, arguments, outcome));
    }
    batch.run();
    return Arrays.asList(results);
  }

  /** A client may name the instrument's own method, or the one in its type. */
  private Optional<Command> find(Instrument instrument, CallMethodRequest request) {
    NodeId id = request.getMethodId();
    Served served = store.find(id);
    if (served == null || !(served.node().content() instanceof Node.Method method)) {
      return Optional.empty();
    }
    String path = method.command().path();
    NodeId inType = Namespace.TYPES.id(instrument.plan().kind().type().name() + "." + path);
    boolean fits =
        (instrument.equals(served.instrument()) || id.equals(inType))
            && request.getObjectId().equals(Namespace.of(instrument.name(), Names.parentOf(path)));
    return fits ? instrument.model().command(path) : Optional.empty();
  }

  /** An outcome as the client gets it, with a verdict on each argument if one was wrong. */
  public static CallMethodResult result(Command command, List<?> arguments, Outcome outcome) {
    List<StatusCode> verdicts = new ArrayList<>();
    List<Variant> outputs = new ArrayList<>();
    if (outcome.status() == Status.BAD_INVALID_ARGUMENT) {
      for (int i = 0; i < arguments.size(); i++) {
        verdicts.add(UaValues.status(verdict(command.inputs().get(i), arguments.get(i))));
      }
    } else if (outcome.status().isGood()) {
      for (Field<?> output : command.outputs()) {
        outputs.add(UaValues.variant(output.type(), outcome.results().get(output)));
      }
    }
    return result(UaValues.status(outcome.status()), verdicts, outputs);
  }

  private static Status verdict(Field<?> input, @Nullable Object argument) {
    try {
      input.accept(argument);
      return Status.GOOD;
    } catch (Refusal refusal) {
      return refusal.status();
    }
  }

  private static CallMethodResult result(
      StatusCode status, List<StatusCode> verdicts, List<Variant> outputs) {
    return new CallMethodResult(
        status,
        verdicts.toArray(StatusCode[]::new),
        new DiagnosticInfo[0],
        outputs.toArray(Variant[]::new));
  }
}
