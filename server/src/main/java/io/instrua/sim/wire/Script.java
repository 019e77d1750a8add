package io.instrua.sim.wire;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Checked control lines for a {@link ControlConsole}.
 *
 * <pre>
 * # A word that begins with # starts a comment.
 * repeat 10       # without a count: for ever
 *   open 1.1
 *   wait 500ms
 *   close 1.1
 *   wait 2s
 * end
 * fault silence
 * </pre>
 *
 * <p>Scripts have at most 100,000 lines of 4,096 characters.
 */
public final class Script {
  static final int MAX_LINE_LENGTH = 4096;
  private static final int MAX_LINES = 100_000;

  sealed interface Step {}

  record Control(int line, List<String> words) implements Step {}

  record Wait(long nanos) implements Step {}

  /** The end of a loop, which makes {@code passes} (0: for ever) from the step {@code first}. */
  record End(int first, int passes) implements Step {}

  record Help() implements Step {}

  private record Loop(int line, int first, int passes) {}

  private final List<Step> steps = new ArrayList<>();
  private final Deque<Loop> openLoops = new ArrayDeque<>();
  private int lastWait = -1;

  private Script() {}

  /**
   * Reads a script and tries each of its lines once on a spare simulation.
   *
   * @param text with any line ends, and with or without a byte-order mark
   * @param rehearsal made like the one that will run the script (fault wrapper included), connected
   *     to nothing, and thrown away afterwards
   * @throws ScriptException for the first mistake
   */
  public static Script check(String text, Simulation rehearsal) {
    var script = new Script();
    List<String> lines = text.replace("\uFEFF", "").lines().limit(MAX_LINES + 1).toList();
    if (lines.size() > MAX_LINES) {
      throw new ScriptException(lines.size(), "The script is too long. Shorten it with 'repeat'.");
    }
    for (int line = 1; line <= lines.size(); line++) {
      try {
        script.add(line, words(lines.get(line - 1)), rehearsal);
      } catch (IllegalArgumentException e) {
        throw new ScriptException(line, String.valueOf(e.getMessage()));
      }
    }
    if (!script.openLoops.isEmpty()) {
      throw new ScriptException(
          script.openLoops.element().line(), "This 'repeat' is not closed. Add 'end' below it.");
    }
    return script;
  }

  /** A line's words, up to its comment. */
  static List<String> words(String line) {
    if (line.length() > MAX_LINE_LENGTH) {
      throw new IllegalArgumentException("Keep a line within " + MAX_LINE_LENGTH + " characters.");
    }
    return Arrays.stream(line.split("\\h+"))
        .filter(word -> !word.isEmpty())
        .takeWhile(word -> !word.startsWith("#"))
        .toList();
  }

  static long waitNanos(List<String> words) {
    if (words.size() != 2) {
      throw new IllegalArgumentException("Write: wait TIME, such as 'wait 2s'.");
    }
    return ControlWords.duration(words.get(1)).toNanos();
  }

  List<Step> steps() {
    return steps;
  }

  private void add(int line, List<String> words, Simulation rehearsal) {
    if (words.isEmpty()) {
      return;
    }
    switch (words.get(0)) {
      case "help" -> steps.add(new Help());
      case "wait" -> {
        long nanos = waitNanos(words);
        if (nanos > 0) {
          lastWait = steps.size();
        }
        steps.add(new Wait(nanos));
        rehearsal.advance(nanos);
      }
      case "repeat" -> {
        if (words.size() > 2) {
          throw new IllegalArgumentException("Write 'repeat [COUNT]', then lines, then 'end'.");
        }
        int passes = words.size() == 1 ? 0 : ControlWords.number(words.get(1), 1, 1_000_000_000);
        openLoops.push(new Loop(line, steps.size(), passes));
      }
      case "end" -> endLoop(words);
      default -> {
        rehearsal.control(words);
        steps.add(new Control(line, words));
      }
    }
  }

  private void endLoop(List<String> words) {
    if (openLoops.isEmpty() || words.size() > 1) {
      throw new IllegalArgumentException("Write 'end' alone, and only to close a 'repeat'.");
    }
    Loop loop = openLoops.pop();
    if (loop.passes() == 0 && lastWait < loop.first()) {
      throw new ScriptException(
          loop.line(), "This repeats for ever without a pause. Add a 'wait' or a count.");
    }
    steps.add(new End(loop.first(), loop.passes()));
  }
}
