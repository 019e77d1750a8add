package io.instrua.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The one declaration of a method. Start with {@link #of} and add what applies. */
public record Command(
    String path,
    String description,
    Role role,
    Effect effect,
    List<Field<?>> inputs,
    List<Field<?>> outputs)
    implements Member {

  /** What a command does to the instrument, which decides its place in the queue. */
  public enum Effect {
    /** Nothing changes, so it is allowed on a read-only instrument. */
    READS,
    CHANGES,
    /** Sets something running. A stop cancels it while it waits. */
    STARTS,
    /** Goes ahead of everything that waits. */
    STOPS
  }

  public Command {
    Names.requirePath(path);
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
  }

  public static Command of(String path, Role role, Effect effect, String description) {
    return new Command(path, description, role, effect, List.of(), List.of());
  }

  public Command taking(Field<?>... fields) {
    return new Command(path, description, role, effect, List.of(fields), outputs);
  }

  public Command returning(Field<?>... fields) {
    return new Command(path, description, role, effect, inputs, List.of(fields));
  }

  /** Checks a client's arguments, and gives them their types. */
  public Values accept(List<?> arguments) throws Refusal {
    if (arguments.size() != inputs.size()) {
      throw new Refusal(
          arguments.size() < inputs.size()
              ? Status.BAD_ARGUMENTS_MISSING
              : Status.BAD_TOO_MANY_ARGUMENTS,
          path + " takes " + inputs.size() + " arguments, not " + arguments.size());
    }
    Map<String, Object> accepted = new LinkedHashMap<>();
    for (int i = 0; i < inputs.size(); i++) {
      try {
        accepted.put(inputs.get(i).name(), inputs.get(i).accept(arguments.get(i)));
      } catch (Refusal refusal) {
        throw refusal.status() == Status.BAD_TYPE_MISMATCH
            ? new Refusal(Status.BAD_INVALID_ARGUMENT, refusal.getMessage())
            : refusal;
      }
    }
    return new Values(accepted);
  }
}
