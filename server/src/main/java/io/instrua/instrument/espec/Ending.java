package io.instrua.instrument.espec;

import java.util.Optional;

/** What follows a program. Clients program against the order. */
enum Ending {
  OFF,
  STANDBY,
  CONSTANT,
  HOLD,
  NEXT_PROGRAM;

  static Optional<Ending> of(String word) {
    return switch (word) {
      case "OFF", "STANDBY", "HOLD" -> Optional.of(valueOf(word));
      case "CONST", "CONSTANT" -> Optional.of(CONSTANT);
      case "RUN" -> Optional.of(NEXT_PROGRAM);
      default -> Optional.empty();
    };
  }
}
