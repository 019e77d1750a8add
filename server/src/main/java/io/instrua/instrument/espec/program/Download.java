package io.instrua.instrument.espec.program;

import io.instrua.instrument.espec.program.DataReplies.Detail;
import io.instrua.instrument.espec.program.DataReplies.Outline;
import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads one stored program, an exchange at a time, so that its caller can let others go between.
 */
final class Download {
  private final Memory memory;
  private final ProgramCommands commands;
  private final List<Step> steps = new ArrayList<>();
  private @Nullable Outline outline;
  private volatile Optional<Program> program = Optional.empty();
  private boolean done;

  Download(Memory memory, ProgramCommands commands) {
    this.memory = memory;
    this.commands = commands;
  }

  int number() {
    return commands.number();
  }

  boolean isDone() {
    return done;
  }

  /** Empty until it is done, and then if no program has this number. */
  Optional<Program> program() {
    return program;
  }

  double fraction() {
    return outline == null ? 0 : (steps.size() + 1.0) / (outline.steps() + 2);
  }

  void advance() throws LinkException, Refusal {
    Outline known = outline;
    if (known == null) {
      outline = memory.outline(commands).orElse(null);
      done = outline == null;
    } else if (steps.size() < known.steps()) {
      int step = steps.size() + 1;
      steps.add(memory.ask(commands.step(step), reply -> DataReplies.step(step, reply)));
    } else {
      Detail detail =
          commands.chamber().isOldSeries()
              ? Detail.NONE
              : memory.ask(commands.detail(), DataReplies::detail);
      program = Optional.of(known.with(steps.stream().map(this::settable).toList(), detail));
      done = true;
    }
  }

  /** Whatever a chamber says of refrigeration that cannot be set, it would not take it back. */
  private Step settable(Step step) {
    return commands.chamber().refrigeration() == Capacity.Refrigeration.SELECTABLE
        ? step
        : step.withAutomaticRefrigeration();
  }
}
