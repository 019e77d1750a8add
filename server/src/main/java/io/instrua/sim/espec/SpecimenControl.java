package io.instrua.sim.espec;

import java.util.List;
import java.util.stream.Collectors;

/** The settings of specimen temperature control (PTC), and their commands. */
final class SpecimenControl {
  private static final double INITIAL_DEVIATION = 20;

  private boolean enabled;
  private double above = INITIAL_DEVIATION;
  private double below = -INITIAL_DEVIATION;
  private List<Double> tuning = List.of(150.0, -40.0, 1.0, 36.0, 2.0, 0.0, 0.0);

  boolean isEnabled() {
    return enabled;
  }

  /** How far the air leads the setpoint, while the specimen is this far short of it. */
  double airOffset(double shortfall) {
    return Math.max(below, Math.min(above, shortfall));
  }

  /** {@code TEMP PTC}. */
  void set(Parameters in) {
    boolean on = in.expect(",PTC").onOrOff();
    double newAbove = in.expect(",DEVP").tenths(0, 50);
    below = in.last(in.expect(",DEVN").tenths(-50, 0));
    above = newAbove;
    enabled = on;
  }

  /** {@code PTC}. */
  void tune(Parameters in) {
    tuning =
        in.last(
            List.of(
                in.expect(",").temperature(),
                in.expect(",").temperature(),
                in.expect(",").tenths(0, 100),
                in.expect(",").tenths(0, 1000),
                in.expect(",").tenths(0, 1000),
                in.expect(",").tenths(0, 0),
                in.expect(",").tenths(0, 0)));
  }

  String tuningReply() {
    return tuning.stream().map(Replies::tenths).collect(Collectors.joining(", "));
  }

  String reply(boolean on) {
    return Replies.fields(Replies.onOff(on), Replies.tenths(above), Replies.tenths(below));
  }

  /** No command sets a step's deviations, so they stay as they are at first. */
  static String stepDeviations() {
    return Replies.fields(
        "DEVP" + Replies.tenths(INITIAL_DEVIATION), "DEVN " + Replies.tenths(-INITIAL_DEVIATION));
  }
}
