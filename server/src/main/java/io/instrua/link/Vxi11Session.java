package io.instrua.link;

import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One connection to a VXI-11 gateway's core channel, with a link for each GPIB address. */
final class Vxi11Session {
  private static final int MAX_REPLY = 8192;

  private static final int CREATE_LINK = 10;
  private static final int DEVICE_WRITE = 11;
  private static final int DEVICE_READ = 12;
  private static final int DEVICE_CLEAR = 15;

  private static final int NO_FLAGS = 0;
  private static final int END_FLAG = 8;
  private static final int END_REASON = 4;
  private static final int NO_LOCK = 0;
  private static final int INVALID_LINK = 4;

  /** For the bus, when a message has no reply whose timeout would serve. */
  private static final Duration TIME_TO_SEND = Duration.ofSeconds(1);

  /** What the gateway gets beyond the bus's timeout, before it counts as lost itself. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private record Link(int error, int id, int maxWrite) {
    static Link decode(ByteBuf in) {
      int error = in.readInt();
      int id = in.readInt();
      // The abort channel's port comes next.
      return new Link(error, id, in.skipBytes(Integer.BYTES).readInt());
    }
  }

  private record Written(int error, int size) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Read(int error, int reason, byte[] data) {}

  private final RpcChannel core;
  private final String bus;
  private final Transport.Receiver receiver;
  private final Ticker ticker;
  private final Map<Integer, Link> links = new HashMap<>();

  /** The addresses whose instruments hold no unread reply. */
  private final Set<Integer> clean = new HashSet<>();

  /** Counts messages. A read that ends after its message's time is dropped. */
  private final AtomicLong exchange = new AtomicLong();

  private int address;
  private volatile long deadline;
  private volatile @Nullable CompletableFuture<Read> reading;

  Vxi11Session(RpcChannel core, String bus, Transport.Receiver receiver, Ticker ticker) {
    this.core = core;
    this.bus = bus;
    this.receiver = receiver;
    this.ticker = ticker;
  }

  /** Returns once the instrument has taken the message. Its reply goes to the receiver. */
  void write(Transport.Outgoing message) throws IOException {
    long number = exchange.incrementAndGet();
    boolean answered = !message.replyWithin().isZero();
    address = message.gpibAddress();
    long lastReadEnds = deadline + GRACE.toNanos();
    deadline = ticker.nanos() + (answered ? message.replyWithin() : TIME_TO_SEND).toNanos();
    CompletableFuture<Read> lastRead = reading;
    if (lastRead != null && !lastRead.isDone()) {
      // A gateway answers every read, if only with an error. Without that, the connection is dead.
      core.await(lastRead, lastReadEnds);
    }
    Link link = link();
    if (!clean.contains(address)) {
      int millis = millisLeft();
      check(
          core.call(
              patience(), DEVICE_CLEAR, ByteBuf::readInt, link.id(), NO_FLAGS, NO_LOCK, millis));
    }
    clean.remove(address);
    send(link, message.wire());
    clean.add(address);
    if (answered) {
      read(link, number, MAX_REPLY);
    }
  }

  void abandon() {
    exchange.incrementAndGet();
    clean.remove(address);
  }

  private Link link() throws IOException {
    Link link = links.get(address);
    if (link == null) {
      int client = (int) ProcessHandle.current().pid();
      link = core.call(patience(), CREATE_LINK, Link::decode, client, NO_LOCK, NO_LOCK, device());
      check(link.error());
      links.put(address, link);
    }
    return link;
  }

  private void send(Link link, String text) throws IOException {
    int most = link.maxWrite() > 0 ? link.maxWrite() : text.length();
    for (int sent = 0; sent < text.length(); ) {
      if (deadline - ticker.nanos() <= 0) {
        throw new Transport.AddressException("The gateway was too slow to send to " + device());
      }
      String piece = text.substring(sent, sent + Math.min(most, text.length() - sent));
      Written written =
          core.call(
              patience(),
              DEVICE_WRITE,
              in -> new Written(in.readInt(), in.readInt()),
              link.id(),
              millisLeft(),
              NO_LOCK,
              sent + piece.length() == text.length() ? END_FLAG : NO_FLAGS,
              piece);
      check(written.error());
      if (written.size() <= 0 || written.size() > piece.length()) {
        throw new Transport.AddressException(device() + " did not take the command");
      }
      sent += written.size();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The channel reports its own loss.
  private void read(Link link, long number, int room) throws IOException {
    CompletableFuture<Read> started =
        core.start(
            DEVICE_READ,
            in -> new Read(in.readInt(), in.readInt(), RpcChannel.opaque(in)),
            link.id(),
            room,
            millisLeft(),
            NO_LOCK,
            NO_FLAGS,
            0);
    reading = started;
    started.thenAccept(piece -> take(link, number, room, piece));
  }

  private void take(Link link, long number, int room, Read piece) {
    int length = piece.data().length;
    if (exchange.get() != number || length == 0 || length > room) {
      return;
    }
    receiver.received(piece.data());
    if (piece.error() == 0 && (piece.reason() & END_REASON) == 0 && length < room) {
      try {
        read(link, number, room - length);
      } catch (IOException e) {
        receiver.lost(String.valueOf(e.getMessage()));
      }
    }
  }

  private void check(int error) throws Transport.AddressException {
    if (error == INVALID_LINK) {
      links.remove(address);
    }
    if (error != 0) {
      throw new Transport.AddressException(
          "The gateway cannot reach " + device() + " (VXI-11 error " + error + "). " + hint(error));
    }
  }

  private static String hint(int error) {
    return switch (error) {
      case 1, 3, 21 -> "Check the name of the bus, and the address.";
      case 9 -> "It has too many links open.";
      case 11 -> "Another program has locked the instrument.";
      case 15, 17 -> "Check the address, the GPIB cable and that the instrument is switched on.";
      default -> "See the gateway's manual.";
    };
  }

  private String device() {
    return bus + "," + address;
  }

  private int millisLeft() {
    return (int) Math.max(1, Duration.ofNanos(deadline - ticker.nanos()).toMillis());
  }

  private Duration patience() {
    return GRACE.plusMillis(millisLeft());
  }
}
