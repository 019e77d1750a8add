package io.instrua.runtime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.sim.wire.StreamDevice;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;

/**
 * A device that knows only the bytes that a test gives it, delimiters included. A request that
 * nobody expects fails the test, and so does an expected one that never comes.
 */
public final class Transcript implements StreamDevice {
  private record Step(String request, List<String> replies) {}

  private final Queue<Step> expected = new ArrayDeque<>();
  private final Map<String, List<String>> standing = new HashMap<>();
  private Wire wire;

  /** This request must come, after those expected before it. No replies means silence. */
  public Transcript expect(String request, String... replies) {
    expected.add(new Step(request, List.of(replies)));
    return this;
  }

  /** This request may come at any time, as a poll does. A later call replaces the replies. */
  public Transcript answer(String request, String... replies) {
    standing.put(request, List.of(replies));
    return this;
  }

  /** Sends without being asked. */
  public void say(String text) {
    wire.send(text.getBytes(ISO_8859_1));
  }

  public void assertDone() {
    assertThat(expected).as("requests that never came").isEmpty();
  }

  @Override
  public Session connect(Wire connected) {
    wire = connected;
    return new Session() {
      @Override
      public void receive(byte[] bytes) {
        String request = new String(bytes, ISO_8859_1);
        boolean isNext = !expected.isEmpty() && expected.peek().request.equals(request);
        List<String> replies = isNext ? expected.poll().replies : standing.get(request);
        assertThat(replies).as("replies to %s; expected: %s", request, expected.peek()).isNotNull();
        replies.forEach(Transcript.this::say);
      }

      @Override
      public void close() {}
    };
  }
}
