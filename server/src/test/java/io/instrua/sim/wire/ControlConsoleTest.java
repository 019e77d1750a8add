package io.instrua.sim.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ControlConsoleTest {
  private final Shouter unit = new Shouter();
  private final List<String> output = new ArrayList<>();
  private final ControlConsole console =
      new ControlConsole(new FaultySimulation(unit, 1), output::add);

  @Test
  void scriptKeepsItsTimesWithinOneBigStep() {
    var done =
        console.start(
            check(
                "\uFEFF# Title\r\nrepeat 2\r\n\trepeat 2 # inner\n note a\nwait 1ms\nend\n\n"
                    + "wait 1.5s\rend\npower-cycle"));
    assertThat(done).isNotDone();
    console.advance(10_000_000_000L);
    assertThat(unit.log).containsExactly("a@0", "a@1", "a@1502", "a@1503", "power@3004");
    assertThat(unit.nanos).isEqualTo(10_000_000_000L);
    assertThat(done).isCompleted();
  }

  @Test
  void endlessLoopGoesOnThroughSmallSteps() {
    var done = console.start(check("repeat\nwait 10ms\nnote a\nend"));
    for (int i = 0; i < 10; i++) {
      console.advance(3_000_000);
    }
    assertThat(unit.log).containsExactly("a@10", "a@20", "a@30");
    assertThat(done).isNotDone();
  }

  @Test
  void longLoopWithoutWaitsGivesTheThreadBack() {
    var done = console.start(check("repeat 1000000000\nnote a\nend"));
    console.advance(1);
    assertThat(done).isNotDone();
    assertThat(unit.log).hasSize(10_000);
  }

  @Test
  void mistakesNameLineAndRemedy() {
    assertRefused("note a\n\nnote", 3, "Write: note WORD");
    assertRefused("jump", 1, "'jump' is not a control");
    assertRefused("# pause\nwait 2", 2, "such as 600us");
    assertRefused("wait 25h", 1, "up to 24h");
    assertRefused("fault latte", 1, "Name one of these faults");
    assertRefused("repeat 0\nend", 1, "from 1 to");
    assertRefused("note a\nrepeat 2\nnote b", 2, "Add 'end'");
    assertRefused("end", 1, "only to close a 'repeat'");
    assertRefused("wait 1s\nrepeat\nwait 0s\nend", 2, "Add a 'wait'");
  }

  @Test
  void keyboardGoesOnAfterMistakes() throws Exception {
    String typed = "note\r\n" + "x".repeat(5000) + "\nwait 1us\n\nnote a\nhelp";
    try (var host = new SimulationHost()) {
      console.readKeyboard(new BufferedReader(new StringReader(typed)), host);
    }
    assertThat(output)
        .startsWith("Write: note WORD", "Keep a line within 4096 characters.", "Noted.")
        .contains("note WORD: write it down", "power-cycle: switch the instrument off and on");
  }

  @Test
  void aScriptHasAHundredThousandLinesAtMost() {
    assertRefused("note a\n".repeat(100_001), 100_001, "too long");
  }

  private static Script check(String text) {
    return Script.check(text, new FaultySimulation(new Shouter(), 1));
  }

  private static void assertRefused(String text, int line, String remedy) {
    assertThatThrownBy(() -> check(text))
        .isInstanceOfSatisfying(ScriptException.class, e -> assertThat(e.line()).isEqualTo(line))
        .hasMessageContaining(remedy);
  }
}
