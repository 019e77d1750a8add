package io.instrua.instrument.espec.program;

import io.instrua.link.LinkException;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One Read, Write or Erase, from its first exchange to its outcome in the tags. */
final class ProgramJob {
  private static final Logger LOG = LoggerFactory.getLogger(ProgramJob.class);

  /** What a job does. It returns its success in words. */
  interface Work {
    String run(ProgramJob job) throws LinkException, Refusal;
  }

  private final DriverContext context;
  private final Memory memory;
  private final ProgramCommands commands;
  private final String title;
  private Optional<Program> old = Optional.empty();
  private String backupNote = "";
  private boolean cancelled;

  /** From here on the chamber's memory may differ from the backup. */
  private boolean touched;

  /** From here on it is quicker and safer to finish than to cancel. */
  private boolean committed;

  ProgramJob(DriverContext context, Memory memory, ProgramCommands commands) {
    this.context = context;
    this.memory = memory;
    this.commands = commands;
    this.title = "Program " + commands.number();
  }

  int number() {
    return commands.number();
  }

  void announce(long id, JobState first) {
    context.publish(StoredProgramNodes.BUSY, true);
    context.publish(StoredProgramNodes.STATE, first);
    context.publish(StoredProgramNodes.RESULT, Status.BAD_WAITING_FOR_INITIAL_DATA.code());
    context.publish(StoredProgramNodes.MESSAGE, "");
    context.publish(StoredProgramNodes.PROGRESS, 0.0);
    context.publish(StoredProgramNodes.CSV, "");
    context.publish(StoredProgramNodes.JOB_PROGRAM, number());
    context.publish(StoredProgramNodes.JOB_ID, id);
  }

  void cancel() throws Refusal {
    if (committed) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "Too late to cancel: the job is checking what the chamber holds. Wait for its end.");
    }
    cancelled = true;
  }

  void run(Work work) throws LinkException {
    try {
      finish(Status.GOOD, work.run(this));
    } catch (Refusal refusal) {
      finish(refusal.status(), refusal.getMessage());
    } catch (LinkException e) {
      finish(
          touched ? Status.BAD_TIMEOUT : Status.BAD_NO_COMMUNICATION,
          sentence(e.getMessage()) + (touched ? unknown() : unchanged()));
      throw e;
    } catch (RuntimeException e) {
      finish(
          Status.BAD_INTERNAL_ERROR,
          "The driver failed: see the log." + (touched ? unknown() : ""));
      throw e;
    }
  }

  String read() throws LinkException, Refusal {
    Program program = download(JobState.READING, 0, 100).orElseThrow(this::notStored);
    context.publish(StoredProgramNodes.CSV, ProgramWriter.write(program));
    return title + " is read: " + ProgramFile.summary(program);
  }

  String erase() throws LinkException, Refusal {
    backUp(90);
    if (old.isEmpty()) {
      throw notStored();
    }
    turn(JobState.ERASING, 90);
    committed = true;
    touched = true;
    Optional<String> silence = Optional.empty();
    try {
      memory.set(commands.erase());
    } catch (LinkException e) {
      silence = Optional.of(e.getMessage());
    }
    turn(JobState.VERIFYING, 95);
    if (memory.outline(commands).isPresent()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          title + " is still stored. " + silence.orElse("Is the panel on a program screen?"));
    }
    return title + " is erased." + backupNote;
  }

  String write(Program program) throws LinkException, Refusal {
    backUp(20);
    if (old.isPresent() && !old.get().isWritable()) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          title
              + " has a step with control off, which only the panel could restore. Erase it"
              + " first, or use another number.");
    }
    Program stored;
    try {
      upload(program, JobState.WRITING, 20, 75);
      stored = verified(program, download(JobState.VERIFYING, 75, 100));
    } catch (Refusal refusal) {
      throw recover(refusal);
    } catch (LinkException e) {
      if (e.kind() == LinkException.Kind.DOWN) {
        memory.abandonEditQuietly();
        throw e;
      }
      throw recover(new Refusal(Status.BAD_TIMEOUT, e.getMessage()));
    }
    context.publish(StoredProgramNodes.CSV, ProgramWriter.write(stored));
    return title + " is stored and verified: " + ProgramFile.summary(stored) + backupNote;
  }

  private void backUp(double progress) throws LinkException, Refusal {
    context.publish(StoredProgramNodes.BACKUP, "");
    old = download(JobState.BACKING_UP, 0, progress);
    if (old.isEmpty()) {
      return;
    }
    String csv = ProgramWriter.write(old.get());
    context.publish(StoredProgramNodes.BACKUP, csv);
    var backups = new Backups(context.stateDirectory().resolve("programs"));
    try {
      backupNote =
          " The old program is saved as " + backups.save(number(), csv).getFileName() + ".";
    } catch (IOException e) {
      LOG.warn(
          "{}: cannot save a backup in {}: {}", context.name(), backups.folder(), e.toString());
      throw new Refusal(
          Status.BAD_RESOURCE_UNAVAILABLE,
          "The backup cannot be saved. Check the server's data folder and its log." + unchanged());
    }
  }

  private void upload(Program program, JobState state, double from, double to)
      throws LinkException, Refusal {
    List<String> content = commands.content(program);
    turn(state, from);
    boolean touchedBefore = touched;
    touched = true;
    try {
      memory.startEdit(commands);
    } catch (Refusal refusal) {
      touched = touchedBefore;
      throw refusal;
    }
    for (int i = 0; i < content.size(); i++) {
      turn(state, from + (to - from) * (i + 1) / (content.size() + 2));
      memory.set(content.get(i));
    }
    turn(state, to);
    committed = true;
    memory.endEdit(commands);
  }

  private static Program verified(Program sent, Optional<Program> stored) throws Refusal {
    Optional<String> difference =
        stored.isEmpty()
            ? Optional.of("nothing is stored")
            : Comparison.difference(sent, stored.get());
    if (difference.isPresent()) {
      throw new Refusal(
          Status.BAD_DEVICE_FAILURE,
          "The read-back differs: " + difference.get() + ". Is the panel on a program screen?");
    }
    return stored.orElseThrow();
  }

  /** Puts the old program back if need be, and returns the failure with how things stand now. */
  private Refusal recover(Refusal failure) throws LinkException {
    String cause = sentence(failure.getMessage());
    if (!touched) {
      return new Refusal(failure.status(), cause + unchanged());
    }
    committed = true;
    cancelled = false;
    try {
      memory.abandonEdit();
      // The manual does not promise that a cancelled edit leaves the old program alone.
      if (isOld(download(JobState.RESTORING, 0, 25))) {
        return new Refusal(failure.status(), cause + unchanged());
      }
      if (old.isPresent()) {
        upload(old.get(), JobState.RESTORING, 25, 75);
      } else {
        memory.set(commands.erase());
      }
      if (isOld(download(JobState.RESTORING, 75, 100))) {
        String now =
            old.isPresent() ? " The old program is restored." : " " + title + " is empty again.";
        return new Refusal(failure.status(), cause + now);
      }
      return new Refusal(
          Status.BAD_DATA_LOST, cause + " The restored copy differs too." + unknown());
    } catch (Refusal second) {
      memory.abandonEditQuietly();
      return new Refusal(
          Status.BAD_DATA_LOST,
          cause + " Restoring failed: " + sentence(second.getMessage()) + unknown());
    } catch (LinkException e) {
      memory.abandonEditQuietly();
      throw new LinkException(e.kind(), cause + " Restoring failed: " + e.getMessage());
    }
  }

  private boolean isOld(Optional<Program> stored) {
    if (old.isEmpty() || stored.isEmpty()) {
      return old.isEmpty() == stored.isEmpty();
    }
    return Comparison.difference(old.get(), stored.get()).isEmpty();
  }

  private Optional<Program> download(JobState state, double from, double to)
      throws LinkException, Refusal {
    var download = new Download(memory, commands);
    while (!download.isDone()) {
      turn(state, from + (to - from) * download.fraction());
      download.advance();
    }
    return download.program();
  }

  /** Shows where the job stands, and lets commands and a poll go first. */
  private void turn(JobState state, double percent) throws LinkException, Refusal {
    context.publish(StoredProgramNodes.STATE, state);
    context.publish(StoredProgramNodes.PROGRESS, Math.floor(percent));
    context.yieldTurn();
    if (cancelled) {
      throw new Refusal(Status.BAD_REQUEST_CANCELLED_BY_CLIENT, "Cancelled.");
    }
  }

  private void finish(Status status, String message) {
    boolean wasCancelled = status == Status.BAD_REQUEST_CANCELLED_BY_CLIENT;
    JobState unhappy = wasCancelled ? JobState.CANCELLED : JobState.FAILED;
    if (status.isGood()) {
      context.publish(StoredProgramNodes.PROGRESS, 100.0);
    }
    if (status.isGood() || wasCancelled) {
      LOG.info("{}: {}", context.name(), message);
    } else {
      context.report(message);
    }
    context.publish(StoredProgramNodes.MESSAGE, message);
    context.publish(StoredProgramNodes.RESULT, status.code());
    context.publish(StoredProgramNodes.STATE, status.isGood() ? JobState.DONE : unhappy);
    context.publish(StoredProgramNodes.BUSY, false);
  }

  private Refusal notStored() {
    return new Refusal(Status.BAD_NOT_FOUND, title + " is empty.");
  }

  private String unchanged() {
    return " " + title + " is unchanged.";
  }

  private String unknown() {
    return " Read program " + number() + " before you run it." + backupNote;
  }

  private static String sentence(String text) {
    return text.endsWith(".") || text.endsWith("?") ? text : text + ".";
  }
}
