package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadRequestsTest {
  @Test
  void aReloadThatFailsInTheServerStillAnswers(@TempDir Path data) {
    Supplier<String> failing =
        () -> {
          throw new IllegalStateException("Unit1 failed");
        };
    var requests = new ReloadRequests(data, failing);
    try {
      assertThatThrownBy(() -> ReloadRequests.ask(data))
          .hasMessageContaining("may be incomplete: Unit1 failed");
    } finally {
      requests.close();
    }
  }
}
