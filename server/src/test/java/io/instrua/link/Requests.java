package io.instrua.link;

import java.time.Duration;
import java.util.Optional;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** What the tests of lines share. */
final class Requests {
  static final Dialect CRLF =
      Dialect.of("\r\n", new Framer.Delimited("\r\n"), 256, Dialect.Recovery.WAIT_UNTIL_QUIET);

  private Requests() {}

  /** Sent once, and takes any frame as its reply, so that nothing hides a wrong one. */
  static Request<String> once(String text) {
    return Request.consuming(text, Optional::of);
  }

  static ConditionFactory soon() {
    return Awaitility.await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofSeconds(30));
  }
}
