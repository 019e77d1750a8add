package io.instrua.sim.espec;

import java.util.ArrayList;
import java.util.List;

/** The refrigeration setting (0 off, 1 on, 9 automatic) and the time signals that are on. */
public record Outputs(int refrigeration, List<Integer> timeSignals) {
  static final int AUTOMATIC = 9;
  static final Outputs INITIAL = new Outputs(AUTOMATIC, List.of());

  public Outputs {
    timeSignals = timeSignals.stream().distinct().sorted().toList();
  }

  Outputs withRefrigeration(int setting) {
    return new Outputs(setting, timeSignals);
  }

  Outputs switched(List<Integer> signals, boolean on) {
    var result = new ArrayList<>(timeSignals);
    result.removeAll(signals);
    if (on) {
      result.addAll(signals);
    }
    return new Outputs(refrigeration, result);
  }
}
