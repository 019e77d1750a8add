package io.instrua.runtime.failsafe;

import static io.instrua.model.Command.Effect.CHANGES;
import static io.instrua.model.ValueType.BOOLEAN;
import static io.instrua.model.ValueType.STRING;
import static io.instrua.model.ValueType.UINT32;

import io.instrua.model.AlarmRule;
import io.instrua.model.Command;
import io.instrua.model.Model;
import io.instrua.model.Point;
import io.instrua.model.Role;

/** What a failsafe adds to its instrument. */
final class Nodes {
  static final Point<Long> HEARTBEAT =
      Point.of(
              "Heartbeat",
              UINT32,
              "Keep writing a changing number. The first arms the failsafe, which trips when they stop.")
          .writableBy(Role.OPERATOR)
          .local(0L);
  static final Point<Boolean> ARMED =
      flag("Armed", "Whether a heartbeat is expected. It stays true when the failsafe trips.");
  static final Point<Boolean> TRIPPED =
      flag("Tripped", "Whether the heartbeat stopped. The outputs are held safe until Reset.");
  static final Point<Boolean> CONFIRMED =
      flag("Confirmed", "Whether it has tripped, and the instrument reports the safe state.");
  static final Point<Boolean> IMPAIRED =
      flag("Impaired", "Whether something keeps the failsafe from doing all that it should.");
  static final Point<String> PROBLEM =
      Point.of("Failsafe.Problem", STRING, "Why Impaired is true; empty if it is not.").local("");
  static final Command RESET =
      Command.of(
          "Failsafe.Reset",
          Role.OPERATOR,
          CHANGES,
          "Ends a trip and frees the outputs. It moves none, and the failsafe stays armed.");
  static final Command DISARM =
      Command.of(
          "Failsafe.Disarm",
          Role.ENGINEER,
          CHANGES,
          "Ends a trip, and expects no heartbeat until the next one comes. It moves no output.");

  static final Model MODEL =
      Model.builder()
          .add(HEARTBEAT)
          .group("Failsafe", "Puts the instrument into a safe state when Heartbeat stops changing.")
          .add(ARMED, TRIPPED, CONFIRMED, IMPAIRED, PROBLEM, RESET, DISARM)
          .alarm(
              AlarmRule.when(
                  "FailsafeTripped",
                  TRIPPED,
                  true,
                  900,
                  "The heartbeat stopped: the failsafe has tripped"))
          .alarm(
              AlarmRule.when("FailsafeImpaired", IMPAIRED, true, 800, "The failsafe is impaired")
                  .detailedBy(PROBLEM))
          .build();

  private Nodes() {}

  private static Point<Boolean> flag(String name, String description) {
    return Point.of("Failsafe." + name, BOOLEAN, description).local(false).recorded();
  }
}
