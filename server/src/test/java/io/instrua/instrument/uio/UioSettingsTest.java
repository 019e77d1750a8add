package io.instrua.instrument.uio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.runtime.Bench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UioSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      delimiter: CRFL | Did you mean
      pulses: {Port3.Bit8: none} | 'Port3.Bit8' is no port or bit
      patterns: {A: {target: BYTE5, values: [1], interval: 1s}} | 'BYTE5' is no target
      patterns: {A: {target: BIT00, values: [2], interval: 1s}} | from 0 to 1 for BIT00
      patterns: {A: {target: WORD2, values: [0x100], interval: 1s}} | from 0 to 255 for WORD2
      patterns: {A: {target: BIT00, values: [], interval: 1s}} | 1 to 512 values
      patterns: {A: {target: BIT00, values: [1], interval: 9ms}} | from 10ms
      patterns: {A: {target: BIT00, values: [1]}} | needs the key 'interval'
      patterns: {A: {target: BIT00, values: [1], interval: 1s, repeat: 0}} | forever, or a whole number
      """)
  void aMistakeNamesItsLineAndRemedy(String yaml, String message) {
    assertThatThrownBy(() -> Bench.of(new UioKind()).settings("poll: 1s\n" + yaml).plan())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test.yaml:2: ")
        .hasMessageContaining(message);
  }

  @Test
  void onlyTcpReachesTheUnit() {
    assertThatThrownBy(() -> Bench.of(new UioKind()).line(Bench.UDP).plan())
        .hasMessageContaining("TCP only");
  }

  @Test
  void theExamplePlaysItsPatterns() throws IOException {
    String example = Files.readString(Path.of("../config/uio5144.yaml"));
    var rig = new Rig(example.substring(example.indexOf("    delimiter:")));
    rig.succeeds("PlayPattern", "Blink");
    rig.succeeds("PlayPattern", "Chase");
    assertThat(rig.unit.memory(1)).containsExactly(1, 2, 4, 8, 16, 32, 64, 128, 0);
  }
}
