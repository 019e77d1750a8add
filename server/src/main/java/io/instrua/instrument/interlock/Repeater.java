package io.instrua.instrument.interlock;

import io.instrua.link.LinkException;
import io.instrua.link.Port;
import io.instrua.link.Request;
import java.util.Optional;

/**
 * Asks a repeater whose replies can wait behind a long run of its own frames: 1,000 of them take 18
 * s at 9600 baud. That is no fault of the link, and the reply counts when it comes.
 */
final class Repeater {
  private interface Exchange<T> {
    Optional<T> run() throws LinkException;
  }

  private final Port port;
  private long announcements;
  private long strays;

  Repeater(Port port) {
    this.port = port;
  }

  /** Notes a Q or QF frame. */
  void announced() {
    announcements++;
  }

  /** Notes a reply that no request was waiting for. */
  void strayed() {
    strays++;
  }

  /** Rises with every sign that replies and requests may be out of step. */
  long confusions() {
    return strays + mishaps();
  }

  /** Empty if the repeater is too busy to answer in time. */
  <T> Optional<T> ask(Request<T> request) throws LinkException {
    return unlessBusy(() -> Optional.of(port.exchange(request)));
  }

  /** Empty also if the repeater does not know the request. */
  <T> Optional<T> tryAsking(Request<T> request) throws LinkException {
    return unlessBusy(() -> port.tryExchange(request));
  }

  void send(Request<?> request) throws LinkException {
    port.send(request);
  }

  /** Rises whenever a frame is damaged or dropped. */
  long lostFrames() {
    return port.statistics().badFrames();
  }

  /** Rises also when a request goes unanswered, which may show an outage. */
  long mishaps() {
    return lostFrames() + port.statistics().timeouts();
  }

  private <T> Optional<T> unlessBusy(Exchange<T> exchange) throws LinkException {
    long before = announcements;
    try {
      return exchange.run();
    } catch (LinkException e) {
      if (e.kind() == LinkException.Kind.DOWN || announcements == before) {
        throw e;
      }
      return Optional.empty();
    }
  }
}
