package io.instrua.instrument.espec.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimetableTest {
  private record Position(int step, int repeatsA, int repeatsB) {}

  @Test
  void nestedLoopsMultiply() {
    Program program =
        Samples.program(
            """
            Temperature,Time,Repeat from,Cycles
            20,1:00
            30,0:10,2,3
            40,0:05,1,10
            20,0:01
            """);
    assertThat(Timetable.duration(program)).isEqualTo((60 + 3 * 10 + 5) * 10 + 1);
    assertThat(Timetable.left(program, 2, 4, 1, 2)).hasValue(4 + 10 + 5 + 2 * 95 + 1);
    assertThat(Timetable.left(program, 5, 4, 1, 2)).isEmpty();
  }

  @Property(seed = "3", tries = 500)
  void theTimeLeftIsWhatRunningItStepByStepTakes(@ForAll long seed) {
    Program program = Samples.random(seed);
    List<Position> run = walk(program);
    long left = run.stream().mapToLong(at -> program.step(at.step).minutes()).sum();
    assertThat(Timetable.duration(program)).isEqualTo(left);
    for (Position at : run) {
      int minutes = program.step(at.step).minutes();
      assertThat(Timetable.left(program, at.step, minutes, at.repeatsA, at.repeatsB))
          .hasValue(left);
      left -= minutes;
    }
  }

  private static List<Position> walk(Program program) {
    Loop[] loops = {program.counterA(), program.counterB()};
    int[] repeats = {loops[0].cycles() - 1, loops[1].cycles() - 1};
    int[] innerFirst = loops[1].first() > loops[0].first() ? new int[] {1, 0} : new int[] {0, 1};
    List<Position> run = new ArrayList<>();
    int step = 1;
    while (step <= program.steps().size()) {
      run.add(new Position(step, repeats[0], repeats[1]));
      int next = step + 1;
      for (int i : innerFirst) {
        if (loops[i].last() == step && next > step) {
          next = repeats[i] > 0 ? loops[i].first() : next;
          repeats[i] = (repeats[i] > 0 ? repeats[i] : loops[i].cycles()) - 1;
        }
      }
      step = next;
    }
    return run;
  }
}
