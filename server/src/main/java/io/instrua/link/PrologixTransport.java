package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A GPIB bus behind an adapter that takes lines beginning with {@code ++} as its own commands. */
final class PrologixTransport implements Transport {
  private static final int MAX_REPLY = 8192;
  private static final long LONGEST_READ_MILLIS = 3000;
  private static final long ASK_AGAIN_MILLIS = 900;
  private static final long SET_UP_MILLIS = 2000;
  private static final long GLANCE = Duration.ofMillis(2).toNanos();
  private static final char ESCAPE = 0x1B;

  /**
   * Be the controller, read only when told to, end with EOI, and add nothing in either direction.
   */
  private static final String SETTINGS = "++mode 1\n++auto 0\n++eoi 1\n++eos 3\n++eot_enable 0\n";

  private static final String VERSION = "++ver\n";
  private static final String READ = "++read eoi\n";

  /** A read timeout that no instrument would say. Once it comes back, older output has passed. */
  private static final String MARK = "2987";

  private final Transport adapter;
  private final String name;
  private final Ticker ticker;
  private volatile @Nullable Session session;

  PrologixTransport(Transport adapter, String name, Ticker ticker) {
    this.adapter = adapter;
    this.name = name;
    this.ticker = ticker;
  }

  @Override
  public void open(Receiver receiver) throws IOException {
    var opening = new Session(receiver);
    session = opening;
    adapter.open(opening);
    opening.setUp();
  }

  @Override
  public void write(Outgoing message) throws IOException {
    current().write(message);
  }

  @Override
  public void keepWaiting() throws IOException {
    current().readAgainIfDue();
  }

  @Override
  public void abandon() {
    Session current = session;
    if (current != null) {
      current.abandon();
    }
  }

  @Override
  public void close() {
    session = null;
    adapter.close();
  }

  private Session current() throws IOException {
    Session current = session;
    if (current == null) {
      throw new IOException("The " + name + " is closed");
    }
    return current;
  }

  private static String escape(String data) {
    var escaped = new StringBuilder();
    for (int i = 0; i < data.length(); i++) {
      char c = data.charAt(i);
      if (c == '\r' || c == '\n' || c == '+' || c == ESCAPE) {
        escaped.append(ESCAPE);
      }
      escaped.append(c);
    }
    return escaped.toString();
  }

  /** One connection, and what the adapter has been told on it. */
  private final class Session implements Receiver {
    private final Receiver receiver;
    private final StringBuilder greeting = new StringBuilder();
    private final AtomicInteger room = new AtomicInteger();

    /** The addresses whose instruments hold no unread reply. */
    private final Set<Integer> clean = new HashSet<>();

    private volatile boolean ready;
    private volatile @Nullable String loss;
    private String noSaving = "";
    private String selection = "";
    private boolean mayHaveRestarted;
    private int address;
    private long readNanos;
    private long readEnds;
    private long readsLeft;

    Session(Receiver receiver) {
      this.receiver = receiver;
    }

    void setUp() throws IOException {
      String version = identify();
      // A Prologix saves each setting unless told not to. An AR488 saves only on this very command.
      noSaving = version.contains("AR488") ? "" : "++savecfg 0\n";
      String settings = noSaving + SETTINGS + "++read_tmo_ms " + MARK + "\n++read_tmo_ms\n";
      Predicate<String> isMark = text -> text.endsWith("\n") && text.strip().endsWith(MARK);
      if (ask(settings, isMark, SET_UP_MILLIS).isEmpty()) {
        throw noAnswer();
      }
      ready = true;
    }

    /** Outlasts a read that is still running, and asks anew meanwhile in case a try was lost. */
    private String identify() throws IOException {
      for (long waited = 0; waited <= LONGEST_READ_MILLIS; waited += ASK_AGAIN_MILLIS) {
        // The first spoils half a command that an earlier host left, where a bare LF would send it.
        String question = VERSION.repeat(waited == 0 ? 2 : 1);
        Optional<String> version = ask(question, text -> text.contains("\n"), ASK_AGAIN_MILLIS);
        if (version.isPresent()) {
          return version.get();
        }
      }
      throw noAnswer();
    }

    void write(Outgoing message) throws IOException {
      address = message.gpibAddress();
      long millis = Math.max(1, message.replyWithin().toMillis());
      long reads = (millis + LONGEST_READ_MILLIS - 1) / LONGEST_READ_MILLIS;
      String wanted = "++addr " + address + "\n++read_tmo_ms " + millis / reads + "\n";
      var text = new StringBuilder();
      if (mayHaveRestarted || !wanted.equals(selection)) {
        // Saving is on again after a restart, which need not break the connection.
        text.append(noSaving).append(mayHaveRestarted ? SETTINGS : "").append(wanted);
        selection = wanted;
        mayHaveRestarted = false;
      }
      if (clean.add(address)) {
        text.append("++clr\n");
      }
      text.append(escape(message.wire())).append('\n');
      boolean answered = !message.replyWithin().isZero();
      readNanos = Duration.ofMillis(millis / reads).toNanos();
      readEnds = ticker.nanos() + readNanos;
      readsLeft = answered ? reads - 1 : 0;
      room.set(answered ? MAX_REPLY : 0);
      send(answered ? text + READ : text.toString());
    }

    /** One read lasts three seconds at most. */
    void readAgainIfDue() throws IOException {
      if (readsLeft > 0 && room.get() == MAX_REPLY && ticker.nanos() - readEnds >= 0) {
        readsLeft--;
        readEnds = ticker.nanos() + readNanos;
        send(READ);
      }
    }

    void abandon() {
      clean.remove(address);
      mayHaveRestarted = true;
    }

    @Override
    public void received(byte[] bytes) {
      if (!ready) {
        synchronized (greeting) {
          greeting.append(new String(bytes, ISO_8859_1));
          greeting.delete(0, Math.max(0, greeting.length() - MAX_REPLY));
        }
      } else if (room.getAndUpdate(left -> Math.max(0, left - bytes.length)) >= bytes.length) {
        receiver.received(bytes);
      }
    }

    @Override
    public void lost(String reason) {
      loss = reason;
      receiver.lost(reason);
    }

    private Optional<String> ask(String commands, Predicate<String> isComplete, long millis)
        throws IOException {
      send(commands);
      long deadline = ticker.nanos() + Duration.ofMillis(millis).toNanos();
      while (deadline - ticker.nanos() > 0) {
        if (!equals(session) || loss != null) {
          throw noAnswer();
        }
        synchronized (greeting) {
          String answer = greeting.toString();
          if (isComplete.test(answer)) {
            greeting.setLength(0);
            return Optional.of(answer);
          }
        }
        ticker.park(GLANCE);
        receiver.stillOpening();
      }
      return Optional.empty();
    }

    private IOException noAnswer() {
      return new IOException(
          loss != null
              ? loss
              : "The " + name + " does not answer. Check that it is a Prologix-style adapter.");
    }

    private void send(String text) throws IOException {
      adapter.write(new Outgoing(text, OptionalInt.empty(), Duration.ZERO));
    }
  }
}
