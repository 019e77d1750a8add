package io.instrua.instrument.espec.program;

import io.instrua.model.Command;
import io.instrua.model.Command.Effect;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Role;
import io.instrua.model.Status;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import java.util.List;
import java.util.stream.IntStream;

/** The group StoredPrograms, and the time left in the running program. */
final class StoredProgramNodes {
  private static final String GROUP = "StoredPrograms";
  private static final String JOB = GROUP + ".Job";
  private static final int MOST = Capacity.ANY.programs();

  /** The tags of one of the chamber's places for a program. */
  record Slot(
      int number, String path, Point<Boolean> stored, Point<String> name, Point<String> date) {
    static Slot of(int number) {
      String path = GROUP + ".Program" + number;
      return new Slot(
          number,
          path,
          Point.of(
              path + ".Stored",
              ValueType.BOOLEAN,
              "Whether a program has this number (PRGM USE?; on the old series PRGM DATA?)."),
          Point.of(path + ".Name", ValueType.STRING, "The program's name (PRGM USE?)."),
          Point.of(
              path + ".Date",
              ValueType.STRING,
              "The day it was written by the chamber's clock, as YYYY-MM-DD (PRGM USE?)."));
    }

    List<Point<?>> details() {
      return List.of(name, date);
    }
  }

  static final List<Slot> SLOTS = IntStream.rangeClosed(1, MOST).mapToObj(Slot::of).toList();

  static final Point<Long> MINUTES_LEFT =
      Point.of(
              "Program.MinutesLeft",
              ValueType.UINT32,
              "The time left in the whole program, from PRGM MON? and PRGM DATA?. Waits for a"
                  + " guaranteed soak or a pause come on top.")
          .measuredIn(Unit.MINUTE, 0, Timetable.MOST_HOURS * 60.0);

  static final Point<Integer> COUNT =
      Point.of(GROUP + ".Count", ValueType.UINT16, "How many programs are stored (PRGM USE?).");
  static final Point<String> CSV =
      Point.of(
              GROUP + ".Csv",
              ValueType.STRING,
              "The program that the last job read or wrote, as the chamber gave it (PRGM DATA?)."
                  + " Empty unless Job.State is Done.")
          .local("");
  static final Point<String> BACKUP =
      Point.of(
              GROUP + ".Backup",
              ValueType.STRING,
              "The program that the last Write or Erase found in its place, as CSV (PRGM DATA?).")
          .local("");

  static final Point<Long> JOB_ID =
      Point.of(JOB + ".Id", ValueType.UINT32, "The JobId of the job that these tags describe.")
          .local(0L);
  static final Point<Integer> JOB_PROGRAM =
      Point.of(JOB + ".Program", ValueType.UINT16, "The number of the job's program.").local(0);
  static final Point<Boolean> BUSY =
      Point.of(
              JOB + ".Busy",
              ValueType.BOOLEAN,
              "Whether a job runs. It turns false last, when the outcome is in the other tags.")
          .local(false);
  static final Point<JobState> STATE =
      Point.of(
              JOB + ".State",
              ValueType.enumeration("ProgramJobState", JobState.class),
              "What the job is doing, or how it ended.")
          .local(JobState.IDLE);
  static final Point<Double> PROGRESS =
      Point.of(JOB + ".Progress", ValueType.DOUBLE, "How much of the job is done.")
          .measuredIn(Unit.PERCENT, 0, 100)
          .local(0.0);
  static final Point<Long> RESULT =
      Point.of(
              JOB + ".Result",
              ValueType.UINT32,
              "The job's status code: 0 for success, Bad_WaitingForInitialData until it ends.")
          .local(Status.BAD_WAITING_FOR_INITIAL_DATA.code());
  static final Point<String> MESSAGE =
      Point.of(JOB + ".Message", ValueType.STRING, "The job's outcome in words.").local("");

  static final Field<Integer> NUMBER =
      Field.of("Number", ValueType.UINT16, "The program's number.").within(1, MOST);
  static final Field<String> TEXT = Field.of("Csv", ValueType.STRING, "The program as CSV text.");
  static final Field<Long> ID =
      Field.of("JobId", ValueType.UINT32, "What Job.Id shows for this job.");
  static final Field<String> NORMALISED =
      Field.of("Normalised", ValueType.STRING, "The program as it was understood, as CSV.");
  static final Field<String> REMARKS =
      Field.of("Remarks", ValueType.STRING, "The duration, and what was skipped or rounded.");

  static final Command CHECK =
      Command.of(
              GROUP + ".Check",
              Role.ENGINEER,
              Effect.READS,
              "Holds a program against this chamber as Write would (PRGM DATA WRITE), and sends"
                  + " nothing.")
          .taking(TEXT)
          .returning(NORMALISED, REMARKS);
  static final Command WRITE =
      Command.of(
              GROUP + ".Write",
              Role.ENGINEER,
              Effect.CHANGES,
              "Starts a job that backs up the old program, stores this one (PRGM DATA WRITE) and"
                  + " compares it. The outcome is in Job.")
          .taking(NUMBER, TEXT)
          .returning(ID, REMARKS);
  static final Command READ =
      Command.of(
              GROUP + ".Read",
              Role.OPERATOR,
              Effect.READS,
              "Starts a job that reads a program into Csv (PRGM DATA?).")
          .taking(NUMBER)
          .returning(ID);
  static final Command ERASE =
      Command.of(
              GROUP + ".Erase",
              Role.ENGINEER,
              Effect.CHANGES,
              "Starts a job that backs up a program and erases it (PRGM ERASE).")
          .taking(NUMBER)
          .returning(ID);
  static final Command CANCEL =
      Command.of(
          GROUP + ".Cancel",
          Role.OPERATOR,
          Effect.READS,
          "Ends the job and leaves the old program in place (PRGM DATA WRITE, EDIT CANCEL).");

  private StoredProgramNodes() {}

  static void declare(Model.Builder model) {
    model
        .group(GROUP, "The programs in the chamber's memory.")
        .add(COUNT, CSV, BACKUP, CHECK, WRITE, READ, ERASE, CANCEL)
        .group(JOB, "The last Read, Write or Erase.")
        .add(JOB_ID, JOB_PROGRAM, BUSY, STATE, PROGRESS, RESULT, MESSAGE);
    for (Slot slot : SLOTS) {
      model.group(slot.path(), "Stored program " + slot.number() + ".");
      model.add(slot.stored(), slot.name(), slot.date());
    }
  }
}
