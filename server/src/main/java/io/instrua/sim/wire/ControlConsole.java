package io.instrua.sim.wire;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Works a simulation's controls from the keyboard and from a {@link Script}. It wraps the
 * simulation, so that a script's waits are exact in simulated time: host this in its place.
 *
 * <pre>{@code
 * var faults = new FaultySimulation(unit, seed);
 * var console = new ControlConsole(faults, System.out::println);
 * Script script = Script.check(text, new FaultySimulation(spareUnit, seed));
 * host.serveTcp(console, faults.stream(unit), address);
 * CompletableFuture<Void> done = host.call(() -> console.start(script));
 * console.readKeyboard(standardInput, host);
 * }</pre>
 */
public final class ControlConsole implements Simulation {
  /** Lines that run with no time between them, before the host gets its thread back. */
  private static final int MAX_STEPS_AT_ONCE = 10_000;

  private final Simulation simulation;
  private final Consumer<String> output;
  private @Nullable Run run;

  /**
   * @param output gets one line for each thing done or refused, on the host's thread
   */
  public ControlConsole(Simulation simulation, Consumer<String> output) {
    this.simulation = simulation;
    this.output = output;
  }

  /**
   * Starts a script, and cancels any that is running. Call it on the host's thread.
   *
   * @return done after the last line; failed with a {@link ScriptException} if a line is refused
   */
  public CompletableFuture<Void> start(Script script) {
    if (run != null) {
      run.done.cancel(false);
    }
    var started = new Run(script.steps());
    run = started;
    started.proceed();
    return started.done;
  }

  /**
   * Carries out typed or piped lines until the input ends, blocking the calling thread. A mistake
   * is reported to the output, and reading goes on. A script may run meanwhile.
   */
  public void readKeyboard(BufferedReader keyboard, SimulationHost host)
      throws IOException, InterruptedException {
    for (String line = nextLine(keyboard); line != null; line = nextLine(keyboard)) {
      try {
        List<String> words = Script.words(line);
        if (!words.isEmpty() && words.get(0).equals("wait")) {
          TimeUnit.NANOSECONDS.sleep(Script.waitNanos(words));
        } else if (!words.isEmpty()) {
          host.run(() -> typed(words));
        }
      } catch (IllegalArgumentException e) {
        host.run(() -> output.accept(String.valueOf(e.getMessage())));
      }
    }
  }

  @Override
  public void advance(long nanos) {
    long left = nanos;
    while (run != null && !run.done.isDone() && run.waitLeft <= left) {
      Run current = run;
      simulation.advance(current.waitLeft);
      left -= current.waitLeft;
      current.waitLeft = 0;
      current.proceed();
      if (current.waitLeft == 0) {
        break;
      }
    }
    if (run != null) {
      run.waitLeft = Math.max(0, run.waitLeft - left);
    }
    simulation.advance(left);
  }

  @Override
  public String control(List<String> words) {
    return simulation.control(words);
  }

  @Override
  public List<String> controls() {
    return simulation.controls();
  }

  @Override
  public void powerCycle() {
    simulation.powerCycle();
  }

  /** The next line, cut just past the longest that is allowed; null at the end of the input. */
  private static @Nullable String nextLine(BufferedReader keyboard) throws IOException {
    var line = new StringBuilder();
    int next = keyboard.read();
    if (next < 0) {
      return null;
    }
    for (; next >= 0 && next != '\n' && next != '\r'; next = keyboard.read()) {
      if (line.length() <= Script.MAX_LINE_LENGTH && next != '\uFEFF') {
        line.append((char) next);
      }
    }
    return line.toString();
  }

  private void typed(List<String> words) {
    switch (words.get(0)) {
      case "help" -> help();
      case "repeat", "end" -> output.accept("Loops work in scripts only. Put this in a file.");
      default -> output.accept(control(words));
    }
  }

  private void help() {
    var lines = new ArrayList<>(controls());
    lines.add("wait TIME: pause before the next line; a TIME is like 600us, 20ms, 1.5s or 2m");
    lines.add("repeat [COUNT]: in a script, repeat the lines up to 'end'; no count is for ever");
    lines.add("help: this list");
    lines.forEach(output);
  }

  private final class Run {
    private final CompletableFuture<Void> done = new CompletableFuture<>();
    private final List<Script.Step> steps;
    private final int[] passesMade;
    private int next;
    private long waitLeft;

    Run(List<Script.Step> steps) {
      this.steps = steps;
      passesMade = new int[steps.size()];
    }

    /** Runs up to the next wait. */
    void proceed() {
      for (int i = 0; i < MAX_STEPS_AT_ONCE && waitLeft == 0 && !done.isDone(); i++) {
        if (next == steps.size()) {
          done.complete(null);
        } else {
          perform(next++);
        }
      }
    }

    private void perform(int index) {
      Script.Step step = steps.get(index);
      if (step instanceof Script.Wait wait) {
        waitLeft = wait.nanos();
      } else if (step instanceof Script.End end) {
        if (end.passes() == 0 || ++passesMade[index] < end.passes()) {
          next = end.first();
        } else {
          passesMade[index] = 0;
        }
      } else if (step instanceof Script.Control control) {
        try {
          output.accept(control(control.words()));
        } catch (IllegalArgumentException e) {
          done.completeExceptionally(
              new ScriptException(control.line(), String.valueOf(e.getMessage())));
        }
      } else {
        help();
      }
    }
  }
}
