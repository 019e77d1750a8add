package io.instrua.history;

import io.instrua.model.Sample;
import org.jspecify.annotations.Nullable;

/** Records one point. It never waits for the disk. */
public final class Recorder {
  /** In binary, 25.1 is a hair more than 0.1 above 25.0. */
  private static final double ROUNDING = 1 + 1e-9;

  private final Intake intake;
  private final String name;
  private final double deadband;
  private @Nullable Sample<?> latest;

  Recorder(Intake intake, String name, double deadband) {
    this.intake = intake;
    this.name = name;
    this.deadband = deadband;
  }

  /** Stores the sample if its status is new, or its value has moved by more than the deadband. */
  public synchronized void record(Sample<?> sample) {
    if (latest == null || isNews(sample, latest)) {
      latest = sample;
      intake.offer(name, new Reading(Ticks.of(sample.time()), sample.status(), sample.value()));
    }
  }

  /** Stores the present value again, for a new file. */
  synchronized void restate(long now) {
    if (latest != null) {
      intake.offer(name, new Reading(now, latest.status(), latest.value()));
    }
  }

  private boolean isNews(Sample<?> sample, Sample<?> stored) {
    boolean isWithinDeadband =
        deadband > 0
            && sample.status() == stored.status()
            && sample.value() instanceof Number now
            && stored.value() instanceof Number before
            && Math.abs(now.doubleValue() - before.doubleValue()) <= deadband * ROUNDING;
    return !isWithinDeadband && sample.differsFrom(stored);
  }
}
