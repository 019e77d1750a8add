package io.instrua.runtime.commands;

import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.Attempt;
import io.instrua.runtime.Caller;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's argument tags, and who wrote each. It takes no lock, because it hears of refused
 * writes from within the lock of the audit trail.
 */
final class Arguments {
  static final int LONGEST_TEXT = 4096;

  private record Client(String user, String application) {
    Client(Caller caller) {
      this(caller.user(), caller.application());
    }
  }

  /**
   * @param refusal why the same client's later write failed, if one did
   */
  private record Written(Object value, Client by, @Nullable String refusal) {}

  private final Instrument instrument;
  private final Map<String, Written> byPath = new ConcurrentHashMap<>();

  Arguments(Instrument instrument) {
    this.instrument = instrument;
  }

  <T> void take(Point<T> argument) {
    instrument.handleLocally(
        argument,
        (operation, caller) -> {
          T value = argument.accept(((Operation.Write) operation).value());
          if (value instanceof String text && text.length() > LONGEST_TEXT) {
            throw new Refusal(
                Status.BAD_OUT_OF_RANGE,
                argument.path() + " takes at most " + LONGEST_TEXT + " characters");
          }
          byPath.put(argument.path(), new Written(value, new Client(caller), null));
          instrument.set(argument, value);
          return Values.NONE;
        });
  }

  /**
   * A refusal spoils only the writer's own value, or an observer could keep commands from running.
   */
  void attempted(Attempt attempt) {
    if (attempt.outcome().status().isBad() && attempt.instrument().equals(instrument.name())) {
      byPath.computeIfPresent(
          attempt.target().path(),
          (path, old) ->
              old.by.equals(new Client(attempt.caller()))
                  ? new Written(old.value, old.by, attempt.outcome().message())
                  : old);
    }
  }

  /** The values, if each is this very client's latest word. */
  List<Object> of(Tags tags, Caller caller) throws Refusal {
    List<Object> values = new ArrayList<>();
    for (Point<?> argument : tags.arguments) {
      Written written = byPath.get(argument.path());
      if (written == null) {
        throw missing(argument, "has had no value written since the server started");
      }
      if (!written.by.equals(new Client(caller))) {
        throw missing(argument, "was last written by another user or client application");
      }
      if (written.refusal != null) {
        throw missing(argument, "was refused when it was last written (" + written.refusal + ")");
      }
      values.add(written.value);
    }
    return values;
  }

  private static Refusal missing(Point<?> argument, String why) {
    return new Refusal(
        Status.BAD_ARGUMENTS_MISSING,
        "Not sent: "
            + Names.lastOf(argument.path())
            + " "
            + why
            + ". Write every argument, then a new RequestId");
  }
}
