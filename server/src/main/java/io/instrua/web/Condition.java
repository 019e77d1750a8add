package io.instrua.web;

import io.instrua.model.Point;
import io.instrua.runtime.Common;
import io.instrua.runtime.DeviceHealth;
import io.instrua.runtime.Instrument;
import java.util.Objects;

/** An instrument's link and health, in one word or two. */
enum Condition {
  NORMAL("Healthy", "good"),
  CONNECTING("Connecting", "unknown"),
  NO_ANSWER("No answer", "bad"),
  FAULT("Reports a fault", "bad"),
  CHECK_FUNCTION("Being checked", "warning"),
  OFF_SPEC("Out of specification", "warning"),
  MAINTENANCE_REQUIRED("Needs maintenance", "warning");

  private final String words;
  private final String tone;

  Condition(String words, String tone) {
    this.words = words;
    this.tone = tone;
  }

  static Condition of(Instrument instrument) {
    DeviceHealth health = instrument.cell(Common.DEVICE_HEALTH).sample().value();
    if (!isTrue(instrument, Common.CONNECTED) || health == null) {
      return isTrue(instrument, Common.LOST) ? NO_ANSWER : CONNECTING;
    }
    return switch (health) {
      case NORMAL -> NORMAL;
      case FAILURE -> FAULT;
      case CHECK_FUNCTION -> CHECK_FUNCTION;
      case OFF_SPEC -> OFF_SPEC;
      case MAINTENANCE_REQUIRED -> MAINTENANCE_REQUIRED;
    };
  }

  static boolean isTrue(Instrument instrument, Point<Boolean> point) {
    return Objects.equals(instrument.cell(point).sample().value(), true);
  }

  String words() {
    return words;
  }

  /** The page's colour for it. */
  String tone() {
    return tone;
  }
}
