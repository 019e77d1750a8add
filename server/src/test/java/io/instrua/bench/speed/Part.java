package io.instrua.bench.speed;

import java.util.Locale;

/** The parts of the speed benchmark. Each starts servers of its own. */
public enum Part {
  LATENCY(Latency::measure),
  THROUGHPUT(Throughput::measure),
  READS(Reads::measure),
  CLIENTS(ManyClients::measure),
  SCALE(Scale::measure),
  DEMO(Demo::measure);

  private interface Measurement {
    void measure(Run run) throws Exception;
  }

  private final Measurement measurement;

  Part(Measurement measurement) {
    this.measurement = measurement;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public void measure(Run run) throws Exception {
    run.heading(word());
    measurement.measure(run);
  }
}
