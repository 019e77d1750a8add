package io.instrua.instrument.espec.program;

import io.instrua.config.InputException;
import io.instrua.config.TextFile;
import java.nio.file.Path;
import java.util.List;

/**
 * A program's file, checked with no chamber at hand.
 *
 * @param csv the program in its normal form
 * @param summary its steps and duration, in a sentence
 */
public record ProgramFile(String csv, String summary, List<String> remarks) {
  /**
   * @throws InputException if the file cannot be read, or no chamber could store the program
   */
  public static ProgramFile check(Path file) {
    try {
      String text = TextFile.read(file, ProgramReader.LONGEST_TEXT);
      ProgramReader.Result read = ProgramReader.read(text, Capacity.ANY);
      Program program = read.program();
      return new ProgramFile(ProgramWriter.write(program), summary(program), read.remarks());
    } catch (ProgramException e) {
      throw e.in(file.toString());
    }
  }

  static String summary(Program program) {
    boolean waits = program.steps().stream().anyMatch(s -> s.guaranteedSoak() || s.pause());
    return Notation.count(program.steps().size(), "step")
        + ", duration "
        + Notation.time(Timetable.duration(program))
        + " (hours:minutes)"
        + (waits ? ", plus the waits for guaranteed soaks and pauses." : ".");
  }
}
