package io.instrua.link;

import static io.instrua.link.Requests.once;
import static io.instrua.link.Requests.soon;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.instrua.sim.wire.SimulationHost;
import io.instrua.sim.wire.StreamDevice;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Many ports, each on its own thread, on one TCP line. Requests that begin with ! go unanswered.
 */
class SharedLineTest {
  private record Heard(String request, long nanos) {}

  private static final Duration PATIENT = Duration.ofSeconds(20);

  private final SimulationHost host = new SimulationHost();
  private final SystemNetwork network = new SystemNetwork();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Heard> heard = new CopyOnWriteArrayList<>();
  private final List<Port> ports = new ArrayList<>();
  private Line line;

  private void open(Dialect dialect) throws IOException {
    StreamDevice bus =
        wire ->
            new StreamDevice.Session() {
              @Override
              public void receive(byte[] bytes) {
                for (String request : new String(bytes, ISO_8859_1).lines().toList()) {
                  heard.add(new Heard(request, System.nanoTime()));
                  if (!request.startsWith("!")) {
                    wire.send(("=" + request + "\r\n").getBytes(ISO_8859_1));
                  }
                }
              }

              @Override
              public void close() {}
            };
    int port = host.serveTcp(new NumberedBus(), bus, SimulationHost.loopback(0)).port();
    var endpoint = new Endpoint.Tcp(new Endpoint.Address("127.0.0.1", port));
    line = new Line("the bus", network.transport(endpoint), dialect, Ticker.SYSTEM);
  }

  private Port port(Duration timeout) {
    ports.add(line.port(OptionalInt.of(ports.size() + 1), timeout));
    return ports.get(ports.size() - 1);
  }

  private List<String> requests() {
    return heard.stream().map(Heard::request).toList();
  }

  @AfterEach
  void stop() {
    ports.forEach(port -> port.closeWithin(Duration.ZERO));
    threads.shutdown();
    soon().until(threads::isTerminated);
    line.close();
    network.close();
    host.close();
  }

  @Test
  void sixteenAddressesGetTheirOwnRepliesAndKeepTheirPauses() throws Exception {
    open(Requests.CRLF);
    Duration pause = Duration.ofMillis(10);
    List<Callable<Void>> askers = new ArrayList<>();
    for (char name = 'a'; name <= 'p'; name++) {
      Port port = port(PATIENT);
      String prefix = String.valueOf(name);
      askers.add(
          () -> {
            for (int i = 0; i < 30; i++) {
              assertThat(port.exchange(once(prefix + i).thenPause(pause)))
                  .isEqualTo("=" + prefix + i);
            }
            return null;
          });
    }
    for (Future<Void> asker : threads.invokeAll(askers)) {
      asker.get();
    }
    List<Heard> ofOne = heard.stream().filter(each -> each.request.startsWith("c")).toList();
    assertThat(ofOne).hasSize(30);
    for (int i = 1; i < ofOne.size(); i++) {
      assertThat(ofOne.get(i).nanos - ofOne.get(i - 1).nanos).isGreaterThan(pause.toNanos());
    }
  }

  @Test
  void oneAddressesPauseDoesNotHoldTheLine() throws Exception {
    open(Requests.CRLF);
    Port pausing = port(PATIENT);
    pausing.exchange(once("a").thenPause(Duration.ofHours(1)));
    Future<String> waiting = threads.submit(() -> pausing.exchange(once("again")));
    assertThat(port(PATIENT).exchange(once("b"))).isEqualTo("=b");
    assertThat(waiting).isNotDone();
  }

  @Test
  void stopPassesPollThatWaitsOutTheLinesPause() throws Exception {
    open(Requests.CRLF.pausingWholeLine(true));
    Port polling = port(PATIENT);
    Port stopping = port(PATIENT);
    port(PATIENT).exchange(once("first").thenPause(Duration.ofSeconds(1)));
    Future<String> poll = threads.submit(() -> polling.exchange(once("poll")));
    soon().until(() -> polling.equals(line.turns().holder()));
    stopping.begin(Urgency.STOP);
    stopping.exchange(once("stop"));
    poll.get();
    assertThat(requests()).containsExactly("first", "stop", "poll");
  }

  @Test
  void liveAddressDoesNotQueueBehindManyDeadOnes() throws Exception {
    open(Requests.CRLF);
    Port alive = port(PATIENT);
    List<Port> dead = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      dead.add(port(Duration.ofMillis(30)));
      failOnce(dead.get(i), "!first");
    }
    Request<String> probe = once("!probe").allowingExtra(Duration.ofMillis(300));
    dead.forEach(port -> threads.submit(() -> port.exchange(probe)));
    soon().until(() -> requests().contains("!probe"));
    assertThat(alive.exchange(once("poll"))).isEqualTo("=poll");
    assertThat(requests()).filteredOn("!probe"::equals).hasSizeLessThan(dead.size());
    assertThat(alive.loss()).isEmpty();
  }

  private static void failOnce(Port port, String request) {
    assertThatThrownBy(() -> port.exchange(once(request))).hasMessageStartingWith("No reply");
  }
}
