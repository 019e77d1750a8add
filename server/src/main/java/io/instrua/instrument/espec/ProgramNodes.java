package io.instrua.instrument.espec;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.Command.Effect.STARTS;
import static io.instrua.model.Role.OPERATOR;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT16;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.instrument.espec.program.TimeLeft;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import java.util.List;

/** The nodes that show and steer the stored program that is running. */
public final class ProgramNodes {
  static final int LONGEST_MINUTES = 9999 * 60 + 59;

  public static final Point<Boolean> RUNNING =
      Point.of(
              "Program.Running",
              BOOLEAN,
              "Whether a stored program is running, paused or holding its last step, by MON?.")
          .recorded();
  public static final Point<Boolean> PAUSED =
      Point.of(
              "Program.Paused",
              BOOLEAN,
              "Whether a stored or remote program is paused, from MON?,DETAIL.")
          .recorded();
  public static final Point<Boolean> HOLDING =
      Point.of(
          "Program.Holding",
          BOOLEAN,
          "Whether a stored or remote program has ended and holds its last setpoints, from MON?,DETAIL.");
  public static final Point<Integer> NUMBER =
      Point.of(
              "Program.Number",
              UINT16,
              "The running program's number, from PRGM SET? or PRGM MON?.")
          .recorded();
  public static final Point<Integer> STEP =
      Point.of("Program.Step", UINT16, "The running step, from PRGM MON?.").recorded();
  public static final Point<Long> STEP_MINUTES_LEFT =
      Point.of("Program.StepMinutesLeft", UINT32, "The time left in the step, from PRGM MON?.")
          .measuredIn(Unit.MINUTE, 0, LONGEST_MINUTES);
  public static final Point<Integer> COUNTER_A =
      Point.of("Program.CounterA", UINT16, "The cycles left on counter A, from PRGM MON?.")
          .recorded();
  public static final Point<Integer> COUNTER_B =
      Point.of("Program.CounterB", UINT16, "The cycles left on counter B, from PRGM MON?.")
          .recorded();

  private static final ValueType<Ending> ENDING_TYPE =
      ValueType.enumeration("EspecProgramEnding", Ending.class);

  public static final Point<String> NAME =
      Point.of("Program.Name", STRING, "The running program's name, from PRGM SET?.");
  static final Point<Ending> ENDING =
      Point.of("Program.Ending", ENDING_TYPE, "What follows the running program, from PRGM SET?.");

  static final Field<Integer> START_NUMBER =
      Field.of("Number", UINT16, "The stored program.").within(1, 8);
  static final Field<Integer> START_STEP =
      Field.of("Step", UINT16, "The step, counted from 1.").within(1, 99);
  static final Field<Ending> THEN =
      Field.of("Then", ENDING_TYPE, "What follows: Off, Standby, Constant or Hold.");

  static final Command START =
      Command.of(
              "Program.Start",
              OPERATOR,
              STARTS,
              "Starts a stored program at a step, with PRGM,RUN." + Operating.WARNING)
          .taking(START_NUMBER, START_STEP);
  static final Command PAUSE =
      Command.of(
          "Program.Pause",
          OPERATOR,
          CHANGES,
          "Pauses a stored or remote program, with PRGM,PAUSE.");
  static final Command CONTINUE =
      Command.of(
          "Program.Continue", OPERATOR, STARTS, "Lets a paused program go on, with PRGM,CONTINUE.");
  static final Command ADVANCE =
      Command.of(
          "Program.Advance",
          OPERATOR,
          CHANGES,
          "Skips to a stored program's next step, with PRGM,ADVANCE.");
  static final Command END =
      Command.of(
              "Program.End",
              OPERATOR,
              STARTS,
              "Ends a stored or remote program now, with PRGM,END.")
          .taking(THEN);

  /** What {@code MON?} keeps fresh. */
  static final List<Point<?>> STATES = List.of(RUNNING, PAUSED, HOLDING, RemoteNodes.RUNNING);

  /** What {@code PRGM MON?} keeps fresh. */
  static final List<Point<?>> POSITION =
      List.of(NUMBER, STEP, STEP_MINUTES_LEFT, TimeLeft.MINUTES, COUNTER_A, COUNTER_B);

  /** What {@code PRGM SET?} keeps fresh. */
  static final List<Point<?>> HEADING = List.of(NAME, ENDING);

  private ProgramNodes() {}

  static void declare(Model.Builder model) {
    model
        .group("Program", "The stored program that is running, and the control of any program.")
        .add(RUNNING, PAUSED, HOLDING)
        .add(POSITION)
        .add(HEADING)
        .add(START, PAUSE, CONTINUE, ADVANCE, END);
  }
}
