package io.instrua.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;

/** Holds what one point shows against what its simulator has had. */
final class Watch {
  /** Something wrong with a Good value. */
  enum Doubt {
    NONE,
    NEVER_HAD,
    WENT_BACK
  }

  /** A value, and when it ceased to be true. */
  private static final class Spell {
    private final double value;
    private long until = Long.MAX_VALUE;

    Spell(double value) {
      this.value = value;
    }
  }

  private final String name;
  private final Specimen.Probe probe;
  private final List<Spell> spells = new ArrayList<>();

  /** What was shown so far fits the spells up to this one, in their order. */
  private int reached;

  private double shown = Double.NaN;
  private long shownTrueAt;
  private long confirmedAt = Long.MIN_VALUE;

  Watch(String instrument, Specimen.Probe probe) {
    this.name = instrument + "." + probe.path();
    this.probe = probe;
    spells.add(new Spell(probe.truth().getAsDouble()));
  }

  Specimen.Probe probe() {
    return probe;
  }

  void observe(long now) {
    double truth = probe.truth().getAsDouble();
    if (truth != latest().value) {
      latest().until = now;
      spells.add(new Spell(truth));
    }
    shownTrueAt = shown == truth ? now : shownTrueAt;
  }

  Doubt show(double value, long now) {
    shown = value;
    int last = spells.size() - 1;
    while (last >= 0 && spells.get(last).value != value) {
      last--;
    }
    if (last < reached) {
      shownTrueAt = now;
      return last < 0 ? Doubt.NEVER_HAD : Doubt.WENT_BACK;
    }
    while (spells.get(reached).value != value) {
      reached++;
    }
    shownTrueAt = Math.min(now, spells.get(last).until);
    confirmedAt = shownTrueAt;
    return Doubt.NONE;
  }

  void withdraw() {
    shown = Double.NaN;
  }

  /** The value has been accounted for. It must still be replaced in time. */
  void settle(long now) {
    shownTrueAt = now;
  }

  /** For how long the Good value has been untrue; 0 if there is none. */
  long age(long now) {
    return Double.isNaN(shown) ? 0 : now - shownTrueAt;
  }

  /** Whether a value is Good that was read, and true, at this time or later. */
  boolean isConfirmedSince(long time) {
    return !Double.isNaN(shown) && confirmedAt >= time;
  }

  /** Whether one of the values that were true at this time or later passes a test. */
  boolean hadSince(long time, DoublePredicate test) {
    for (int i = spells.size() - 1; i >= 0 && spells.get(i).until >= time; i--) {
      if (test.test(spells.get(i).value)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String toString() {
    return name + " shows " + shown + " and is " + latest().value;
  }

  private Spell latest() {
    return spells.get(spells.size() - 1);
  }
}
