package io.instrua.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Event;
import io.instrua.model.EventType;
import io.instrua.model.Values;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntakeTest {
  @Test
  void tenThousandEventsWaitAndMoreAreDroppedAndCounted() {
    var intake = new Intake(() -> {});
    var event =
        new Event(
            UUID.randomUUID(),
            Rig.START,
            "A",
            EventType.of("TestEventType", 1, "A test."),
            1,
            "",
            Values.NONE);
    IntStream.range(0, 10_003).forEach(i -> intake.offer(event));
    assertThat(intake.dropped()).isEqualTo(3);
    assertThat(intake.drain().events()).hasSize(10_000);
  }
}
