package io.instrua.opcua.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.instrua.model.Status;
import io.instrua.runtime.Bench;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.MemoryNetwork;
import io.instrua.runtime.Outcome;
import io.instrua.runtime.Thermostat;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BatchTest {
  @Test
  void afterTheClientHasGivenUpOnlyAStopIsStillSent() {
    Instrument instrument =
        Bench.of(new Thermostat())
            .build(new FakeClock(), MemoryNetwork.ofStream(Thermostat.device()))
            .instrument();
    List<Status> results = new ArrayList<>();
    var batch = new Batch(uint(1));
    for (boolean stops : List.of(false, false, true)) {
      batch.add(
          instrument,
          stops,
          () ->
              new CompletableFuture<Outcome>()
                  .completeOnTimeout(Outcome.DONE, 2, TimeUnit.MILLISECONDS),
          outcome -> results.add(outcome.status()));
    }
    batch.run();
    assertThat(results).containsExactly(Status.GOOD, Status.BAD_RESOURCE_UNAVAILABLE, Status.GOOD);
  }
}
