package io.instrua.instrument.espec.program;

import io.instrua.link.LinkException;
import io.instrua.model.Point;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import io.instrua.runtime.DriverContext;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The time left in the running program. The chamber reports only the step's, so the program is read
 * once in each run: it cannot be edited while it runs.
 */
public final class TimeLeft {
  public static final Point<Long> MINUTES = StoredProgramNodes.MINUTES_LEFT;

  private final DriverContext context;
  private final Conversation chamber;
  private final Memory memory;
  private volatile @Nullable Download download;
  private Status meanwhile = Status.BAD_WAITING_FOR_INITIAL_DATA;

  TimeLeft(DriverContext context, Conversation chamber, Memory memory) {
    this.context = context;
    this.chamber = chamber;
    this.memory = memory;
    context.provide(Profile.Source.class, this::profile);
  }

  /**
   * Takes what {@code PRGM MON?} reported.
   *
   * @param holding whether the program has ended and holds its last step
   */
  public void show(int program, int step, long inStep, List<Integer> counters, boolean holding) {
    if (download == null || download.number() != program) {
      download = new Download(memory, new ProgramCommands(chamber.capacity(), program));
      meanwhile = Status.BAD_WAITING_FOR_INITIAL_DATA;
    }
    if (holding) {
      context.publish(MINUTES, 0L);
    } else if (!download.isDone()) {
      context.withhold(MINUTES, meanwhile);
    } else {
      download
          .program()
          .map(running -> left(running, step, inStep, counters))
          .orElse(OptionalLong.empty())
          .ifPresentOrElse(
              minutes -> context.publish(MINUTES, minutes),
              () -> context.withhold(MINUTES, Status.BAD_STATE_NOT_ACTIVE));
    }
  }

  /** No stored program is known to run. */
  public void forget() {
    download = null;
  }

  public boolean needsSteps() {
    return download != null && !download.isDone();
  }

  /** One exchange more of the running program. */
  public void readOn() throws LinkException, Refusal {
    try {
      if (download != null) {
        download.advance();
      }
    } catch (Refusal refusal) {
      meanwhile = Status.BAD_DEVICE_FAILURE;
      throw refusal;
    }
  }

  private Optional<Profile> profile(int program) {
    return Optional.ofNullable(download)
        .filter(read -> read.number() == program)
        .flatMap(Download::program)
        .map(Profile::of);
  }

  boolean isRunning(int program) {
    return download != null && download.number() == program;
  }

  private static OptionalLong left(Program program, int step, long inStep, List<Integer> counters) {
    boolean unreported =
        (counters.isEmpty() && program.counterA().isUsed())
            || (counters.size() < 2 && program.counterB().isUsed());
    if (unreported) {
      return OptionalLong.empty();
    }
    int a = repeats(program.counterA(), counters.isEmpty() ? 0 : counters.get(0));
    int b = repeats(program.counterB(), counters.size() < 2 ? 0 : counters.get(1));
    OptionalLong left = Timetable.left(program, step, inStep, a, b);
    return left.orElse(0) > Timetable.MOST_HOURS * 60 ? OptionalLong.empty() : left;
  }

  /** No more passes can follow the present one than the loop has. */
  private static int repeats(Loop loop, int counter) {
    return Math.max(0, Math.min(counter, loop.cycles() - 1));
  }
}
