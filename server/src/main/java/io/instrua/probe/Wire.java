package io.instrua.probe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.link.Endpoint;
import io.instrua.link.Network;
import io.instrua.link.Ticker;
import io.instrua.link.Transport;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The search's one connection at a time. It takes raw bytes, as it knows no dialect yet. */
final class Wire implements Talk, AutoCloseable {
  /** An ESPEC chamber needs half a second after anything that it does not take for a query. */
  private static final long PAUSE = Duration.ofMillis(550).toNanos();

  /** Longer than the gap between two bytes of one reply. */
  private static final long QUIET = Duration.ofMillis(60).toNanos();

  /** How much longer than the timeout a reply may go on arriving. */
  private static final long OVERTIME = Duration.ofSeconds(1).toNanos();

  private static final long LOOK = Duration.ofMillis(5).toNanos();
  private static final int MAX_KEPT = 4096;
  private static final Pattern LINE = Pattern.compile("([^\r\n\u0004]+)(\r\n|[\r\n\u0004]|\\z)");

  private final Network network;
  private final Ticker ticker;
  private final long timeout;
  private final Sightings sightings;
  private final Consumer<String> progress;
  private @Nullable Connection connection;
  private String terminator = "";
  private boolean inStep;
  private long restsUntil;

  Wire(
      Network network,
      Ticker ticker,
      Duration timeout,
      Sightings sightings,
      Consumer<String> progress) {
    this.network = network;
    this.ticker = ticker;
    this.timeout = timeout.toNanos();
    this.sightings = sightings;
    this.progress = progress;
    this.restsUntil = ticker.nanos();
  }

  /** Opens the endpoint, unless it is open. */
  void use(Endpoint endpoint) throws IOException {
    if (connection == null || !connection.endpoint.equals(endpoint) || connection.loss != null) {
      close();
      var opening = new Connection(endpoint);
      try {
        opening.transport.open(opening);
      } catch (IOException e) {
        opening.transport.close();
        throw e;
      }
      connection = opening;
      inStep = false;
    }
  }

  @Override
  public Endpoint endpoint() {
    return Objects.requireNonNull(connection).endpoint;
  }

  @Override
  public void endWith(String next) {
    inStep &= terminator.equals(next);
    terminator = next;
  }

  @Override
  public void progress(String text) {
    progress.accept(text);
  }

  /**
   * What went out at another speed or with another terminator may still lie in the instrument's
   * buffer and spoil a query, so the first one gets a second try. A bare terminator would clear the
   * buffer too, but could complete a setting that another host left there half sent.
   */
  @Override
  public <T> Optional<Reply<T>> ask(String query, Function<String, Optional<T>> parser)
      throws IOException {
    Optional<Reply<T>> reply = askOnce(query, parser);
    if (reply.isEmpty() && !inStep) {
      reply = askOnce(query, parser);
    }
    inStep = true;
    return reply;
  }

  @Override
  public void close() {
    if (connection != null) {
      connection.transport.close();
      connection = null;
    }
  }

  /** Leaves the instrument ready for whoever speaks next. */
  void rest() {
    waitUntil(restsUntil);
  }

  private <T> Optional<Reply<T>> askOnce(String query, Function<String, Optional<T>> parser)
      throws IOException {
    Connection line = Objects.requireNonNull(connection);
    rest();
    // A late reply has its pause too, but a stream of frames must not hold up the search.
    waitUntil(line.lastByteAt + PAUSE);
    sightings.heard(line.endpoint, query, line.take());
    line.requireAlive();
    line.transport.write(
        new Transport.Outgoing(query + terminator, OptionalInt.empty(), Duration.ofNanos(timeout)));
    long sentAt = ticker.nanos() + timeOnWire(line.endpoint, query + terminator);
    restsUntil = sentAt + PAUSE;
    boolean waiting = true;
    while (waiting) {
      ticker.park(LOOK);
      long late = ticker.nanos() - sentAt - timeout;
      boolean quiet = ticker.nanos() - line.lastByteAt >= QUIET;
      if (find(line.peek(), query, parser, quiet).isPresent()) {
        // The LF of a CRLF may be on its way.
        waitUntil(line.lastByteAt + QUIET);
        break;
      }
      waiting = line.loss == null && (late < 0 || (!quiet && late < OVERTIME));
    }
    String received = line.take();
    if (!received.isEmpty()) {
      restsUntil = Math.max(restsUntil, line.lastByteAt + PAUSE);
    }
    Optional<Reply<T>> reply = find(received, query, parser, true);
    if (reply.isEmpty()) {
      sightings.heard(line.endpoint, query, received);
      line.requireAlive();
    }
    return reply;
  }

  private static <T> Optional<Reply<T>> find(
      String received, String query, Function<String, Optional<T>> parser, boolean ended) {
    List<String> before = new ArrayList<>();
    for (Matcher line = LINE.matcher(received); line.find(); ) {
      if (!line.group(1).equals(query) && (ended || !line.group(2).isEmpty())) {
        Optional<T> value = parser.apply(line.group(1));
        if (value.isPresent()) {
          return Optional.of(new Reply<>(value.get(), line.group(2), before));
        }
        before.add(line.group(1));
      }
    }
    return Optional.empty();
  }

  private static long timeOnWire(Endpoint endpoint, String text) {
    return endpoint instanceof Endpoint.Serial serial
        ? text.length() * 11_000_000_000L / serial.baud()
        : 0;
  }

  private void waitUntil(long time) {
    while (time - ticker.nanos() > 0) {
      ticker.park(time - ticker.nanos());
    }
  }

  private final class Connection implements Transport.Receiver {
    private final Endpoint endpoint;
    private final Transport transport;
    private final StringBuilder received = new StringBuilder();
    private volatile long lastByteAt = ticker.nanos() - PAUSE;
    private volatile @Nullable String loss;

    Connection(Endpoint endpoint) {
      this.endpoint = endpoint;
      this.transport = network.transport(endpoint);
    }

    @Override
    public synchronized void received(byte[] bytes) {
      lastByteAt = ticker.nanos();
      received.append(new String(bytes, ISO_8859_1));
      received.append(endpoint instanceof Endpoint.Udp ? "\n" : "");
      received.setLength(Math.min(received.length(), MAX_KEPT));
    }

    @Override
    public synchronized void lost(String reason) {
      // The closing that follows a failure is reported too, and says less.
      if (loss == null) {
        loss = reason;
      }
    }

    synchronized String peek() {
      return received.toString();
    }

    synchronized String take() {
      String text = peek();
      received.setLength(0);
      return text;
    }

    void requireAlive() throws IOException {
      String reason = loss;
      if (reason != null) {
        throw new IOException(reason);
      }
    }
  }
}
