package io.instrua.instrument.espec.program;

import io.instrua.instrument.espec.program.DataReplies.Outline;
import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The chamber's program memory. It remembers an open edit, so that none is left behind. */
final class Memory {
  private static final Logger LOG = LoggerFactory.getLogger(Memory.class);
  private static final Pattern WITH_TEMPERATURE =
      Pattern.compile(",(STEP\\d+,TEMP|[HL]TEMP,|PRE TSV,)");

  private final Conversation chamber;
  private @Nullable ProgramCommands openEdit;

  Memory(Conversation chamber) {
    this.chamber = chamber;
  }

  <T> T ask(String command, Function<String, Optional<T>> parser) throws LinkException, Refusal {
    return chamber.monitor(command, parser);
  }

  /** Empty if no program has this number. */
  Optional<Outline> outline(ProgramCommands commands) throws LinkException, Refusal {
    try {
      return Optional.of(ask(commands.outline(), DataReplies::outline));
    } catch (Refusal refusal) {
      if (refusal.status() == Status.BAD_NOT_FOUND) {
        return Optional.empty();
      }
      throw refusal;
    }
  }

  void set(String command) throws LinkException, Refusal {
    if (WITH_TEMPERATURE.matcher(command).find()) {
      chamber.setTemperatures(command);
    } else {
      chamber.set(command);
    }
  }

  void startEdit(ProgramCommands commands) throws LinkException, Refusal {
    mark(commands);
    try {
      set(commands.editStart());
    } catch (Refusal refusal) {
      // A server that died in mid-upload has left its edit open.
      if (!mayBeAnOpenEdit(refusal, commands.chamber()) || !cancelLeftover(commands.chamber())) {
        mark(null);
        throw refusal;
      }
      restartEdit(commands);
    }
  }

  void endEdit(ProgramCommands commands) throws LinkException, Refusal {
    set(commands.editEnd());
    mark(null);
  }

  void abandonEdit() throws LinkException {
    if (openEdit != null) {
      cancel(openEdit);
      mark(null);
    }
  }

  /** A last try on a failing link. If it fails too, the next connection makes up for it. */
  void abandonEditQuietly() {
    try {
      abandonEdit();
    } catch (LinkException e) {
      LOG.debug("A program edit stays open: {}", e.getMessage());
    }
  }

  private void restartEdit(ProgramCommands commands) throws LinkException, Refusal {
    try {
      set(commands.editStart());
    } catch (Refusal refusal) {
      mark(null);
      throw refusal;
    }
  }

  /** The new series says INVALID REQ, and the old one PRGM WRITE ERR-n. */
  private static boolean mayBeAnOpenEdit(Refusal refusal, Capacity capacity) {
    return refusal.status()
        == (capacity.isOldSeries() ? Status.BAD_INVALID_STATE : Status.BAD_NOT_SUPPORTED);
  }

  /** A cancel must name the program that is being edited, and nothing says which that is. */
  private boolean cancelLeftover(Capacity capacity) throws LinkException {
    for (int number = 1; number <= capacity.programs(); number++) {
      if (cancel(new ProgramCommands(capacity, number))) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether that edit was open. */
  private boolean cancel(ProgramCommands commands) throws LinkException {
    try {
      set(commands.editCancel());
      return true;
    } catch (Refusal refusal) {
      return false;
    }
  }

  private void mark(@Nullable ProgramCommands edit) {
    openEdit = edit;
    chamber.editing(edit != null);
  }
}
