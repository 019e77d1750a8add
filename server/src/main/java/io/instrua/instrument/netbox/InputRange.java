package io.instrua.instrument.netbox;

/** An analogue input's range, in the order of ai-range's digits. */
enum InputRange {
  UNIPOLAR_6_V("6V", 0, 6_144),
  UNIPOLAR_12_V("12V", 0, 12_288),
  BIPOLAR_3_V("+-3V", -3_072, 3_072),
  BIPOLAR_6_V("+-6V", -6_144, 6_144),
  BIPOLAR_12_V("+-12V", -12_288, 12_288);

  private static final long STEPS = 65_536;

  private final String word;
  private final int lowMillivolts;
  private final int highMillivolts;

  InputRange(String word, int lowMillivolts, int highMillivolts) {
    this.word = word;
    this.lowMillivolts = lowMillivolts;
    this.highMillivolts = highMillivolts;
  }

  String word() {
    return word;
  }

  /** Offset binary: in a bipolar range, 32,768 is 0 V. */
  double volts(int raw) {
    return (lowMillivolts * STEPS + (long) raw * (highMillivolts - lowMillivolts))
        / (STEPS * 1000.0);
  }
}
