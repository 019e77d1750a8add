package io.instrua.instrument.espec.program;

import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.probe.Examination;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The stored programs' part of the conformance report: the list, and how the first one begins. */
public final class ProgramReport {
  /** Sends a monitor command. */
  public interface Monitor {
    <T> T ask(String command, Function<String, Optional<T>> parser) throws LinkException, Refusal;
  }

  private ProgramReport() {}

  public static void write(Monitor chamber, Examination examination) {
    Optional<List<Integer>> stored =
        examination.ask(() -> chamber.ask(ProgramCommands.LIST, DataReplies::list));
    if (stored.filter(List::isEmpty).isPresent()) {
      return;
    }
    // The old series has no list, and one program at most.
    boolean old = stored.isEmpty();
    var commands =
        new ProgramCommands(series(old), stored.map(numbers -> numbers.get(0)).orElse(1));
    if (examination.ask(() -> chamber.ask(commands.outline(), DataReplies::outline)).isEmpty()) {
      return;
    }
    examination.ask(() -> chamber.ask(commands.step(1), reply -> DataReplies.step(1, reply)));
    if (!old) {
      examination.ask(() -> chamber.ask(commands.detail(), DataReplies::detail));
      examination.ask(() -> chamber.ask(commands.use(), DataReplies::use));
    }
  }

  /** Only the series decides how a query is written. */
  private static Capacity series(boolean old) {
    Capacity any = Capacity.ANY;
    return new Capacity(
        old,
        any.programs(),
        any.steps(),
        any.counters(),
        any.cycles(),
        any.temperatures(),
        any.hasHumidity(),
        any.refrigeration(),
        any.timeSignals(),
        any.hasPanelPower());
  }
}
