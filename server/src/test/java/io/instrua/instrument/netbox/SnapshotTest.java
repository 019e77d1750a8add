package io.instrua.instrument.netbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class SnapshotTest {
  /** The manual's example of mix on LAN, after its command word. */
  private static final String MIX =
      "10000000000000 11000000000000 78 9876 0 0 0 0 0 0 0 0 0 0 0 0 10000000"
          + " 1 0 0 1023 0 0 0 60000 1 40 NULL 1234.000";

  private static Optional<Snapshot> read(String text) {
    return Words.read(text, words -> Snapshot.ofMix(words, true));
  }

  @Test
  void numberThatABlankHasSplitShiftsNoChannel() {
    assertThat(read(MIX).orElseThrow().analogInputs()).endsWith(60_000);
    assertThat(read(MIX.replace("60000", "600 0"))).isEmpty();
  }

  @Test
  void messageMayStillHaveBlanks() {
    assertThat(read(MIX.replace("NULL", "2 doors open"))).isPresent();
  }
}
