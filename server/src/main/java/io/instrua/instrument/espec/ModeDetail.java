package io.instrua.instrument.espec;

import java.util.Arrays;
import java.util.Optional;

/** What the new series reports with {@code DETAIL}. Clients program against the order. */
enum ModeDetail {
  OFF("OFF"),
  STANDBY("STANDBY"),
  CONSTANT("CONSTANT"),
  RUN("RUN"),
  RUN_PAUSED("RUNPAUSE"),
  RUN_HOLDING("RUNENDHOLD"),
  REMOTE_RUN("RMTRUN"),
  REMOTE_PAUSED("RMTRUNPAUSE"),
  REMOTE_HOLDING("RMTRUNENDHOLD");

  private final String word;

  ModeDetail(String word) {
    this.word = word;
  }

  static Optional<ModeDetail> of(String word) {
    return Arrays.stream(values()).filter(each -> each.word.equals(word)).findFirst();
  }

  Mode mode() {
    return switch (this) {
      case OFF -> Mode.OFF;
      case STANDBY -> Mode.STANDBY;
      case CONSTANT -> Mode.CONSTANT;
      default -> Mode.RUN;
    };
  }

  boolean isStopped() {
    return this == OFF || this == STANDBY;
  }

  boolean isRemote() {
    return this == REMOTE_RUN || this == REMOTE_PAUSED || this == REMOTE_HOLDING;
  }

  boolean isPaused() {
    return this == RUN_PAUSED || this == REMOTE_PAUSED;
  }

  boolean isHolding() {
    return this == RUN_HOLDING || this == REMOTE_HOLDING;
  }
}
