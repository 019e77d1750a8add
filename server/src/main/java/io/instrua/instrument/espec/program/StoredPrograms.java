package io.instrua.instrument.espec.program;

import io.instrua.link.LinkException;
import io.instrua.model.Model;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.model.Values;
import io.instrua.runtime.DriverContext;
import io.instrua.runtime.Handlers;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The methods of the group StoredPrograms: they check, and then start one job at a time. */
public final class StoredPrograms {
  private final DriverContext context;
  private final Conversation chamber;
  private final Memory memory;
  private final Directory directory;
  private final TimeLeft timeLeft;
  private @Nullable ProgramJob job;
  private boolean jobChanges;
  private long lastId;

  public StoredPrograms(DriverContext context, Conversation chamber) {
    this.context = context;
    this.chamber = chamber;
    this.memory = new Memory(chamber);
    this.directory = new Directory(context, chamber, memory);
    this.timeLeft = new TimeLeft(context, chamber, memory);
  }

  public static void declare(Model.Builder model) {
    StoredProgramNodes.declare(model);
  }

  public Directory directory() {
    return directory;
  }

  public TimeLeft timeLeft() {
    return timeLeft;
  }

  public void bind(Handlers handlers) {
    handlers.onCallReturning(StoredProgramNodes.CHECK, this::check);
    handlers.onCallReturning(StoredProgramNodes.WRITE, this::write);
    handlers.onCallReturning(
        StoredProgramNodes.READ,
        arguments -> start(commandsFor(arguments), JobState.READING, ProgramJob::read));
    handlers.onCallReturning(
        StoredProgramNodes.ERASE,
        arguments -> start(commandsFor(arguments), JobState.BACKING_UP, ProgramJob::erase));
    handlers.onCall(StoredProgramNodes.CANCEL, none -> cancel());
  }

  /** Cancels the edit that was open when the link was lost, if there is one. */
  public void abandonEdit() throws LinkException {
    memory.abandonEdit();
  }

  /** Refuses to start a program that is being replaced, or is not verified yet. */
  public void requireSettled(int program) throws Refusal {
    if (job != null && jobChanges && job.number() == program) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "Program " + program + " is being changed. Wait until StoredPrograms.Job.Busy is false.");
    }
  }

  private Values check(Values arguments) throws Refusal {
    ProgramReader.Result read = parse(arguments);
    return Values.of(StoredProgramNodes.NORMALISED, ProgramWriter.write(read.program()))
        .and(StoredProgramNodes.REMARKS, remarks(read));
  }

  private Values write(Values arguments) throws Refusal {
    ProgramCommands commands = commandsFor(arguments);
    ProgramReader.Result read = parse(arguments);
    return start(commands, JobState.BACKING_UP, started -> started.write(read.program()))
        .and(StoredProgramNodes.REMARKS, remarks(read));
  }

  private void cancel() throws Refusal {
    if (job == null) {
      throw new Refusal(Status.BAD_INVALID_STATE, "There is no job to cancel.");
    }
    job.cancel();
  }

  private Values start(ProgramCommands commands, JobState first, ProgramJob.Work work)
      throws Refusal {
    if (job != null) {
      throw new Refusal(
          Status.BAD_INVALID_STATE,
          "A job on program " + job.number() + " is running. Wait for it, or cancel it.");
    }
    boolean changes = first != JobState.READING;
    if (changes && timeLeft.isRunning(commands.number())) {
      throw new Refusal(
          Status.BAD_INVALID_STATE, "Program " + commands.number() + " is running. Stop it first.");
    }
    var started = new ProgramJob(context, memory, commands);
    job = started;
    jobChanges = changes;
    started.announce(++lastId, first);
    context.startJob(
        () -> {
          try {
            started.run(work);
          } finally {
            job = null;
            chamber.changed(commands.number());
          }
        });
    return Values.of(StoredProgramNodes.ID, lastId);
  }

  private ProgramCommands commandsFor(Values arguments) throws Refusal {
    Capacity capacity = capacity();
    int number = arguments.get(StoredProgramNodes.NUMBER);
    if (number > capacity.programs()) {
      throw new Refusal(
          Status.BAD_OUT_OF_RANGE,
          "This chamber stores " + Notation.count(capacity.programs(), "program") + " only.");
    }
    return new ProgramCommands(capacity, number);
  }

  private ProgramReader.Result parse(Values arguments) throws Refusal {
    try {
      return ProgramReader.read(arguments.get(StoredProgramNodes.TEXT), capacity());
    } catch (ProgramException e) {
      throw e.refusal();
    }
  }

  private Capacity capacity() throws Refusal {
    Capacity capacity = chamber.capacity();
    if (capacity.programs() == 0) {
      throw new Refusal(Status.BAD_NOT_SUPPORTED, "This chamber stores no programs.");
    }
    return capacity;
  }

  private static String remarks(ProgramReader.Result read) {
    return Stream.concat(read.remarks().stream(), Stream.of(ProgramFile.summary(read.program())))
        .collect(Collectors.joining("\n"));
  }
}
