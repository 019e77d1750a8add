package io.instrua.sim.interlock;

import java.util.OptionalLong;

/**
 * The points on which the manual is unclear, and so real repeaters may differ.
 *
 * @param trailingComma whether a frame with commas also has one after its last connector
 * @param maskWidth digits for each connector's mask, 3 or 4; a mask of another width is ignored
 * @param answersFrequency false for a repeater that stays silent after {@code F}
 * @param livelySeed if present, contacts trip and the frequency drifts by themselves
 */
public record InterlockOptions(
    Commas commas,
    boolean trailingComma,
    int maskWidth,
    boolean answersFrequency,
    OptionalLong livelySeed) {

  /** Which frames have commas between their connectors. */
  public enum Commas {
    ALWAYS,
    /** As the manual draws them: in {@code R} and {@code M}, but not in {@code Q}. */
    IN_REPLIES,
    NEVER
  }

  public InterlockOptions {
    if (maskWidth != 3 && maskWidth != 4) {
      throw new IllegalArgumentException("A mask is 3 or 4 digits wide, not " + maskWidth + ".");
    }
  }

  /** A quiet repeater whose frames are as the manual draws them. */
  public static InterlockOptions defaults() {
    return new InterlockOptions(Commas.IN_REPLIES, true, 4, true, OptionalLong.empty());
  }

  public InterlockOptions withCommas(Commas value) {
    return new InterlockOptions(value, trailingComma, maskWidth, answersFrequency, livelySeed);
  }

  public InterlockOptions withTrailingComma(boolean value) {
    return new InterlockOptions(commas, value, maskWidth, answersFrequency, livelySeed);
  }

  public InterlockOptions withMaskWidth(int value) {
    return new InterlockOptions(commas, trailingComma, value, answersFrequency, livelySeed);
  }

  public InterlockOptions withAnswersFrequency(boolean value) {
    return new InterlockOptions(commas, trailingComma, maskWidth, value, livelySeed);
  }

  /** One of connector 1's first four contacts opens now and then, and the frequency drifts. */
  public InterlockOptions withLively(long seed) {
    return new InterlockOptions(
        commas, trailingComma, maskWidth, answersFrequency, OptionalLong.of(seed));
  }
}
