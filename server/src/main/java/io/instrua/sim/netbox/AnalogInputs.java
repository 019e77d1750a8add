package io.instrua.sim.netbox;

import java.util.ArrayDeque;
import java.util.Deque;

/** The voltages at the analogue inputs, and their conversion. Bipolar ranges are offset binary. */
final class AnalogInputs {
  static final int CHANNELS = 8;
  static final int MAX_RAW = 65_535;

  private static final double[] LOWEST_VOLTS = {0, 0, -3.072, -6.144, -12.288};
  private static final double[] HIGHEST_VOLTS = {6.144, 12.288, 3.072, 6.144, 12.288};
  private static final long SAMPLE_PERIOD = 50 * Clock.MILLISECOND;
  private static final int[] SAMPLES_OF_FILTER = {0, 10, 20, 40};

  private final Settings settings;
  private final Clock.Timer sampler;
  private final double[] volts = new double[CHANNELS];
  private final Deque<double[]> samples = new ArrayDeque<>();

  AnalogInputs(Clock clock, Settings settings) {
    this.settings = settings;
    sampler = clock.timer(this::sample);
  }

  void setVolts(int channel, double value) {
    volts[channel] = value;
  }

  /** Applies the voltage that gives this reading in the present range. */
  void setRaw(int channel, int raw) {
    volts[channel] = lowest(channel) + raw * step(channel);
  }

  int raw(int channel) {
    double filtered =
        samples.stream().mapToDouble(sample -> sample[channel]).average().orElse(volts[channel]);
    long raw = Math.round((filtered - lowest(channel)) / step(channel));
    return (int) Math.max(0, Math.min(MAX_RAW, raw));
  }

  String readings(int channels) {
    return Fields.each(channels, this::raw);
  }

  void restartFilter() {
    samples.clear();
    sampler.stop();
    if (settings.isOn(Setting.AI_FILTER)) {
      sample();
    }
  }

  private void sample() {
    int window = SAMPLES_OF_FILTER[settings.number(Setting.AI_FILTER)];
    samples.pollFirst();
    while (samples.size() < window) {
      samples.addLast(volts.clone());
    }
    sampler.start(SAMPLE_PERIOD);
  }

  private double lowest(int channel) {
    return LOWEST_VOLTS[settings.digit(Setting.AI_RANGE, channel)];
  }

  private double step(int channel) {
    double highest = HIGHEST_VOLTS[settings.digit(Setting.AI_RANGE, channel)];
    return (highest - lowest(channel)) / (MAX_RAW + 1);
  }
}
