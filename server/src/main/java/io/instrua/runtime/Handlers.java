package io.instrua.runtime;

import io.instrua.link.LinkException;
import io.instrua.model.Command;
import io.instrua.model.Member;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Values;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Ties each writable point and each command to the driver's code. Values come checked for type,
 * range and role. A handler that returns says that the instrument confirmed the operation.
 */
public final class Handlers {
  /** Carries out a write. */
  public interface Writer<T> {
    void write(T value) throws LinkException, Refusal;
  }

  /** Carries out a call that has no results. */
  public interface Action {
    void run(Values arguments) throws LinkException, Refusal;
  }

  /** Carries out a call that has results. */
  public interface Query {
    Values run(Values arguments) throws LinkException, Refusal;
  }

  /** Either kind of handler. */
  interface Handler {
    Values handle(Operation operation) throws LinkException, Refusal;
  }

  private final Map<String, Handler> byPath = new HashMap<>();

  Handlers() {}

  public <T> void onWrite(Point<T> point, Writer<T> writer) {
    add(
        point,
        operation -> {
          writer.write(point.accept(((Operation.Write) operation).value()));
          return Values.NONE;
        });
  }

  public void onCall(Command command, Action action) {
    onCallReturning(
        command,
        arguments -> {
          action.run(arguments);
          return Values.NONE;
        });
  }

  public void onCallReturning(Command command, Query query) {
    add(command, operation -> query.run(((Operation.Call) operation).arguments()));
  }

  Optional<Handler> of(Member member) {
    return Optional.ofNullable(byPath.get(member.path()));
  }

  private void add(Member member, Handler handler) {
    if (byPath.putIfAbsent(member.path(), handler) != null) {
      throw new IllegalStateException(member.path() + " has two handlers");
    }
  }
}
