package io.instrua.instrument.espec.program;

import io.instrua.instrument.espec.program.Capacity.Refrigeration;
import io.instrua.model.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;

/** Chambers and programs for the tests. */
final class Samples {
  static final Range RANGE = new Range(-40, 150);
  static final Capacity BENCH_TOP =
      new Capacity(false, 8, 99, 2, 999, RANGE, true, Refrigeration.SELECTABLE, 2, true);
  static final Capacity OLD =
      new Capacity(true, 1, 9, 1, 99, RANGE, true, Refrigeration.SELECTABLE, 2, true);
  static final Capacity PLAIN =
      new Capacity(false, 1, 12, 2, 999, RANGE, false, Refrigeration.NONE, 0, false);

  private Samples() {}

  static Program program(String csv) {
    try {
      return ProgramReader.read(csv, Capacity.ANY).program();
    } catch (ProgramException e) {
      throw new AssertionError(e.getMessage() + " in\n" + csv, e);
    }
  }

  /** One that a bench-top chamber with two time signals can store. */
  static Program random(long seed) {
    var random = new Random(seed);
    List<Step> steps = new ArrayList<>();
    for (int i = 1 + random.nextInt(6); i > 0; i--) {
      boolean ramp = random.nextBoolean();
      boolean humid = random.nextBoolean();
      boolean humidityRamp = humid && random.nextBoolean();
      steps.add(
          new Step(
              OptionalInt.of(random.nextInt(-400, 1501)),
              ramp,
              humid ? OptionalInt.of(random.nextInt(101)) : OptionalInt.empty(),
              humidityRamp,
              random.nextInt(1, 6000),
              !ramp && !humidityRamp && random.nextBoolean(),
              List.of(0, 1, 9).get(random.nextInt(3)),
              List.of(1, 2).stream().filter(relay -> random.nextBoolean()).toList(),
              random.nextBoolean()));
    }
    Loop a = loop(random, steps.size());
    Loop b = loop(random, steps.size());
    return new Program(
        List.of("A", "=1+1", "-40", "'Q", "@X", "1/2", "007", "85C-85RH").get(random.nextInt(8)),
        steps,
        a,
        a.crosses(b) ? Loop.NONE : b,
        new End(End.Action.values()[random.nextInt(4)], 0),
        conditions(random, 235, 1500, -400),
        conditions(random, 50, 100, 0));
  }

  private static Loop loop(Random random, int steps) {
    int last = 1 + random.nextInt(steps);
    return random.nextInt(4) == 0
        ? Loop.NONE
        : new Loop(1 + random.nextInt(last), last, 1 + random.nextInt(4));
  }

  private static Conditions conditions(Random random, int value, int high, int low) {
    var start = Conditions.Start.values()[random.nextInt(3)];
    return new Conditions(
        start,
        start == Conditions.Start.VALUE ? value : 0,
        random.nextBoolean() ? OptionalInt.of(high) : OptionalInt.empty(),
        random.nextBoolean() ? OptionalInt.of(low) : OptionalInt.empty());
  }
}
