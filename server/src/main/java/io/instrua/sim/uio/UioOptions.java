package io.instrua.sim.uio;

import java.util.EnumSet;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The unit's switches and jumpers, and the points on which real units may differ from our reading
 * of the manual.
 *
 * @param inputPorts bit n is set if port n is an input; 788A mode has fixed directions instead
 * @param livelySeed if present, the inputs move by themselves
 */
public record UioOptions(
    Mode mode, Delimiter delimiter, int inputPorts, Set<Trait> traits, OptionalLong livelySeed) {

  /** In 788A mode, ports 0 and 1 carry input data, port 2 output data, and port 4 the status. */
  public enum Mode {
    UIO_5144,
    UIO_788A
  }

  /** What ends a reply. A command ends with the same, or with LF. */
  public enum Delimiter {
    CR("\r"),
    CRLF("\r\n"),
    EOT("\u0004"),
    LF("\n");

    private final String text;

    Delimiter(String text) {
      this.text = text;
    }

    public String text() {
      return text;
    }
  }

  /** Ways in which a unit differs from the default one. */
  public enum Trait {
    NEGATIVE_INPUTS,
    NEGATIVE_OUTPUTS,
    /** A space follows each comma of a reply, as the manual prints them. */
    SPACED_REPLIES,
    /** {@code *TRG}, which the manual never names, is a command error. */
    NO_TRIGGER_COMMAND,
    /** {@code *RST} discards the commands that arrived along with it. */
    RESET_DROPS_RECEIVED
  }

  public UioOptions {
    if (inputPorts < 0 || inputPorts >= 1 << Ports.COUNT) {
      throw new IllegalArgumentException("inputPorts has five bits: write 0 to 31.");
    }
    traits = Set.copyOf(traits);
  }

  /** A quiet unit in 5144 mode with LF and positive logic. Ports 3 and 4 are the inputs. */
  public static UioOptions defaults() {
    return new UioOptions(Mode.UIO_5144, Delimiter.LF, 0b11000, Set.of(), OptionalLong.empty());
  }

  public UioOptions withMode(Mode value) {
    return new UioOptions(value, delimiter, inputPorts, traits, livelySeed);
  }

  public UioOptions withDelimiter(Delimiter value) {
    return new UioOptions(mode, value, inputPorts, traits, livelySeed);
  }

  /** Makes these ports inputs, and the others outputs. */
  public UioOptions withInputs(int... ports) {
    int bits = 0;
    for (int port : ports) {
      bits |= 1 << Target.port(port).port();
    }
    return new UioOptions(mode, delimiter, bits, traits, livelySeed);
  }

  public UioOptions with(Trait trait) {
    Set<Trait> more = EnumSet.of(trait);
    more.addAll(traits);
    return new UioOptions(mode, delimiter, inputPorts, more, livelySeed);
  }

  /** A bit of the highest input port turns over every second or so. */
  public UioOptions withLively(long seed) {
    return new UioOptions(mode, delimiter, inputPorts, traits, OptionalLong.of(seed));
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  boolean is788a() {
    return mode == Mode.UIO_788A;
  }
}
