package io.instrua.instrument.uio;

import io.instrua.config.Spelling;
import io.instrua.model.Refusal;
import io.instrua.model.Status;
import java.util.List;
import java.util.Optional;

/**
 * How the unit's switches and jumpers are set.
 *
 * @param handshake whether it is in 788A mode
 * @param ioMode the reply to {@code :INPUT:IOMODE?}
 */
record Layout(boolean handshake, int ioMode) {
  static final int PORTS = 5;
  static final int BITS = 8 * PORTS;

  /** In 788A mode the external status is port 4, and the other ports serve the handshake. */
  private static final int STATUS_PORT = 4;

  boolean has(int port) {
    return !handshake || port == STATUS_PORT;
  }

  boolean isInput(int port) {
    return handshake ? port == STATUS_PORT : (ioMode >> port & 1) != 0;
  }

  boolean negativeOutputs() {
    return (ioMode & 32) != 0;
  }

  boolean negativeInputs() {
    return (ioMode & 64) != 0;
  }

  /** Everything that can be output to or played on. */
  List<Target> outputs() {
    return handshake
        ? Target.HANDSHAKE_OUTPUTS
        : Target.ALL.stream()
            .filter(target -> target.ports().stream().noneMatch(this::isInput))
            .toList();
  }

  /** A client's name for an input or an output; in 788A mode, for an output. */
  Target target(String name) throws Refusal {
    Optional<Target> target = handshake ? Target.parseHandshakeOutput(name) : Target.parse(name);
    String names = handshake ? "BIT0 to BIT7 or BYTE0 in 788A mode" : Target.NAMES;
    return target.orElseThrow(
        () ->
            new Refusal(
                Status.BAD_INVALID_ARGUMENT, Spelling.quote(name) + " is no target. Use " + names));
  }

  Target output(String name) throws Refusal {
    Target target = target(name);
    for (int port : target.ports()) {
      if (isInput(port)) {
        throw new Refusal(
            Status.BAD_INVALID_STATE,
            target.name() + " is no output: port " + port + " is an input on this unit");
      }
    }
    return target;
  }

  void requireHandshake(boolean needed) throws Refusal {
    if (handshake != needed) {
      throw new Refusal(
          Status.BAD_NOT_SUPPORTED,
          "This needs the unit in " + (needed ? "788A" : "5144") + " mode");
    }
  }
}
