package io.instrua.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class InboxTest {
  @Test
  void holds16384FramesAndDropsTheNewest() {
    var inbox = new Inbox();
    for (int i = 0; i < 16_384; i++) {
      assertThat(inbox.offer(frame(i))).isTrue();
    }
    assertThat(inbox.offer(frame(16_384))).isFalse();
    assertThat(inbox.poll()).isEqualTo(frame(0));
    assertThat(inbox.offer(frame(16_385))).isTrue();
  }

  private static Inbox.Frame frame(int number) {
    return new Inbox.Frame(new Arrival(Instant.EPOCH, 0), "No. " + number, 0);
  }
}
