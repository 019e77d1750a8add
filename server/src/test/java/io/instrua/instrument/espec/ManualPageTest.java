package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.app.Configuration;
import io.instrua.config.InputException;
import io.instrua.link.Endpoint;
import io.instrua.model.Model;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Common;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManualPageTest {
  private static final Path PAGE = Path.of("../docs/instruments/espec.md");

  /** Tables 3.1 and 3.2 of the manual. */
  private static final String COMMANDS =
      """
      ROM?, DATE?, TIME?, SRQ?, MASK?, TIMER ON?, TIMER USE?, TIMER LIST?, ALARM?, KEYPROTECT?
      TYPE?, MODE?, MON?, TEMP?, HUMI?, SET?, REF?, RELAY?, %?, CONSTANT SET?, PRGM MON?, PRGM SET?
      PRGM USE?, PRGM DATA?, SYSTEM SET?, MON PTC?, SET PTC?, PTC?, PRGM DATA PTC?, RUN PRGM MON?
      RUN PRGM?, DATE, TIME, MASK, SRQ, TIMER WRITE, TIMER ERASE, TIMER, KEYPROTECT, POWER, TEMP
      HUMI, SET, RELAY, MODE, PRGM, PRGM DATA WRITE, PRGM ERASE, RUN PRGM, TEMP PTC, PTC""";

  @Test
  void everyCommandHasNodesThatExist() throws IOException {
    Model model = Common.ALL.plus(new EspecKind().type().model());
    String table = Files.readString(PAGE).split("## Commands and nodes", -1)[1];
    for (String command : COMMANDS.split(", |\n", -1)) {
      String row =
          table
              .lines()
              .filter(line -> line.startsWith("| `" + command + "` |"))
              .findFirst()
              .orElseThrow(() -> new AssertionError(command));
      List<String> nodes =
          Pattern.compile("`([^`]+)`")
              .matcher(row.split("\\|", -1)[2])
              .results()
              .map(node -> node.group(1))
              .toList();
      assertThat(nodes).as(command).isNotEmpty().allMatch(path -> model.member(path).isPresent());
    }
  }

  @Test
  void everyKeyIsExplained() throws IOException {
    String page = Files.readString(PAGE);
    Settings.KEYS.forEach(key -> assertThat(page).contains("| `" + key.name() + "` |"));
  }

  @Test
  void exampleIsValid() {
    assertThat(Configuration.read(Path.of("../config/espec.yaml")).instruments()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "address: 17 | 1 to 16",
        "echo-back: false | protocol: old",
        "alarm-texts: {door: Open} | not an alarm number",
        "alarm-texts: {7: A, 07: B} | already has a text"
      })
  void mistakesNameTheirRemedy(String settings, String remedy) {
    assertThatThrownBy(() -> Bench.of(new EspecKind()).settings(settings).plan())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(remedy);
  }

  @Test
  void linesThatCannotWorkAreRefused() {
    assertThatThrownBy(() -> Bench.of(new EspecKind()).line(Bench.UDP).plan())
        .hasMessageContaining("57732");
    assertThatThrownBy(
            () -> Bench.of(new EspecKind()).line(new Endpoint.Prologix(Bench.TCP)).plan())
        .hasMessageContaining("needs 'address'");
  }
}
