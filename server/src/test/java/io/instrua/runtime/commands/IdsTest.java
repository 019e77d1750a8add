package io.instrua.runtime.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.model.Refusal;
import io.instrua.runtime.FakeClock;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class IdsTest {
  @Test
  void sixtyThousandIdsWithinAMinuteLeaveNoRoomUntilItIsOver() throws Refusal {
    var clock = new FakeClock(Duration.ofSeconds(1));
    var ids = new Ids(clock, Entry.FRESH);
    for (long id = 1; id <= 60_000; id++) {
      assertThat(ids.isRepeat(id)).isFalse();
      ids.take(id);
    }
    assertThatThrownBy(() -> ids.isRepeat(60_001)).hasMessageContaining("60000 ids were used");
    assertThat(ids.isRepeat(60_000)).isTrue();
    clock.advance(Duration.ofSeconds(61));
    assertThat(ids.isRepeat(60_001)).isFalse();
  }
}
