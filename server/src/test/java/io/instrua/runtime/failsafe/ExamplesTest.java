package io.instrua.runtime.failsafe;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExamplesTest {
  @ParameterizedTest
  @ValueSource(strings = {"espec", "uio5144", "netbox"})
  void eachCommentedFailsafeIsValid(String type) throws IOException {
    String text = Files.readString(Path.of("..", "config", type + ".yaml"));
    assertHasFailsafe(text.replaceAll("# (failsafe:|  timeout:|  write:|  watchdog:)", "$1"));
  }

  @Test
  void theManualsExampleIsValid() throws IOException {
    String page = Files.readString(Path.of("..", "docs", "failsafe.md"));
    assertHasFailsafe(page.split("```(yaml)?", -1)[1]);
  }

  private static void assertHasFailsafe(String text) {
    assertThat(Configuration.parse(Path.of("example.yaml"), text).instruments())
        .anyMatch(plan -> plan.model().point("Commands.Failsafe.Reset.RequestId").isPresent());
  }
}
