package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgramCommandTest {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  @TempDir Path folder;

  @Test
  void printsTheProgramApartFromTheRemarks() throws IOException {
    assertThat(check("Plan 7\ntime;temperature\n01:30:00;23,5\n")).isZero();
    assertThat(out.toString())
        .isEqualTo(
            """
            End,standby
            Temperature,Humidity,Time,Ramp,Guaranteed soak,Repeat from,Cycles
            23.5,off,1:30,off,off,,
            """);
    assertThat(err.toString().lines())
        .containsExactly(
            "Line 1: 'Plan 7' is taken for a title.", "1 step, duration 1:30 (hours:minutes).");
  }

  @Test
  void aMistakeGetsOneLineAndNoProgram() throws IOException {
    assertThat(check("Temperature,Time\n23,30\n")).isEqualTo(2);
    assertThat(out.toString()).isEmpty();
    assertThat(err.toString()).hasLineCount(1).contains("p.csv:2: column 2 (Time): '30' could be");
  }

  @Test
  void needsItsSubcommand() {
    assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), "program")).isEqualTo(2);
    assertThat(err.toString()).contains("instrua program --help");
  }

  private int check(String text) throws IOException {
    Path file = Files.writeString(folder.resolve("p.csv"), text);
    return Main.run(
        new PrintWriter(out), new PrintWriter(err), "program", "check", file.toString());
  }
}
