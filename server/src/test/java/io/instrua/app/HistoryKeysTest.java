package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.config.InputException;
import io.instrua.history.Retention;
import io.instrua.runtime.Plan;
import io.instrua.runtime.Thermostat;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryKeysTest {
  private static Configuration parse(String top, String instrument) {
    return new Configuration.Reader(List.of(new Thermostat()), List.of(new HistoryKeys()))
        .parse(
            Path.of("plant.yaml"),
            top
                + "\ninstruments:\n  T1: {type: thermostat, line: {tcp: '192.0.2.1:1'}, "
                + instrument
                + "}");
  }

  private static List<String> recorded(String keys) {
    Plan plan = parse("", keys).instruments().get(0);
    return plan.model().points().stream()
        .flatMap(
            point ->
                HistoryKeys.deadband(plan, point).stream()
                    .mapToObj(band -> point.path() + " " + band))
        .toList();
  }

  @Test
  void historyIsOnUnlessSwitchedOff() {
    assertThat(parse("", "").history()).contains(Retention.DEFAULT);
    assertThat(parse("history:", "").history()).contains(Retention.DEFAULT);
    assertThat(parse("history: off", "").history()).isEmpty();
    assertThat(parse("history: {max-age: 30d, max-size: 1.5 gb}", "").history())
        .contains(new Retention(Duration.ofDays(30), 1_500_000_000));
  }

  @Test
  void theNearestPathDecides() {
    assertThat(recorded("")).containsExactly("Link.Connected 0.0", "Actual 0.0");
    assertThat(recorded("history: on")).isEqualTo(recorded(""));
    assertThat(recorded("history: off")).isEmpty();
    assertThat(recorded("history: {Link: off, Link.LastError: on, Setpoint: {deadband: 0.5}}"))
        .containsExactly("Link.LastError 0.0", "Actual 0.0", "Setpoint 0.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          history: {max-size: 500}   |                                   | :1: max-size must be a size
          history: {max-size: 0.1MB} |                                   | :1: max-size must be a size
          history: {maxage: 1d}      |                                   | Did you mean 'max-age'?
          history: on                | history: {Actuel: on}             | Did you mean 'Actual'?
          history: on                | history: {Door: {deadband: 1}}    | :3: Door is not a number
          history: on                | history: {Actual: {deadband: -1}} | :3: deadband must be a number from 0
          history: on                | history: {Start: on}              | :3: Start has no value
          """)
  void aMistakeNamesItsLineAndRemedy(String top, String instrument, String message) {
    assertThatThrownBy(() -> parse(top, instrument == null ? "" : instrument))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
