package io.instrua.sim.netbox;

/** The three layouts of an event. */
public enum EventFormat {
  FULL(0),
  SIMPLE(1),
  BINARY(2);

  private final int code;

  EventFormat(int code) {
    this.code = code;
  }

  /** The value of frame-format. */
  int code() {
    return code;
  }

  static EventFormat of(Settings settings) {
    return switch (settings.number(Setting.FRAME_FORMAT)) {
      case 0 -> FULL;
      case 1 -> SIMPLE;
      default -> BINARY;
    };
  }

  /** How many analogue inputs a frame carries. */
  int channels(Settings settings) {
    return this == FULL ? AnalogInputs.CHANNELS : settings.number(Setting.FRAME_AICHANELS);
  }

  /** The shortest time between two frames, by section 4.4.1, which gives none for FULL. */
  int fastestMillis(int channels) {
    int binary = channels <= 2 ? 2 + channels : channels <= 4 ? 5 : 6;
    return switch (this) {
      case BINARY -> binary;
      case SIMPLE -> channels <= 4 ? binary + 1 : 9;
      case FULL -> 10;
    };
  }
}
