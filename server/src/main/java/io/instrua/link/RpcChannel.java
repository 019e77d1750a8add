package io.instrua.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Calls one ONC RPC program over one TCP connection (RFC 5531), with no authentication. */
final class RpcChannel implements Transport.Receiver {
  static final int MAX_RECORD = 16 * 1024;

  private static final int LAST_FRAGMENT = 0x8000_0000;
  private static final int RPC_VERSION = 2;
  private static final int CALL = 0;
  private static final int REPLY = 1;
  private static final int SUCCESS = 0;

  /**
   * @param name for users
   */
  record Program(String name, int number, int version) {}

  private record Pending<T>(Function<ByteBuf, T> decoder, CompletableFuture<T> result) {
    void complete(ByteBuf results) {
      result.complete(decoder.apply(results));
    }
  }

  private final Transport socket;
  private final Program program;
  private final Consumer<String> onLoss;
  private final Ticker ticker;
  private final ByteBuf unread = Unpooled.buffer();
  private final ByteBuf record = Unpooled.buffer();
  private final Map<Integer, Pending<?>> pending = new HashMap<>();
  private int lastId;
  private volatile @Nullable String loss;

  RpcChannel(Transport socket, Program program, Consumer<String> onLoss, Ticker ticker) {
    this.socket = socket;
    this.program = program;
    this.onLoss = onLoss;
    this.ticker = ticker;
  }

  /** XDR for a sequence of integers, and of strings with one character for each byte. */
  private static void encode(ByteBuf out, Object... values) {
    for (Object value : values) {
      if (value instanceof String text) {
        out.writeInt(text.length()).writeBytes(text.getBytes(ISO_8859_1));
        out.writeZero(-text.length() & 3);
      } else {
        out.writeInt((Integer) value);
      }
    }
  }

  /** Reads a length and that many bytes. A false length throws, and allocates nothing. */
  static byte[] opaque(ByteBuf in) {
    int length = in.readInt();
    ByteBuf slice = in.readSlice(length);
    byte[] bytes = new byte[length];
    slice.readBytes(bytes);
    in.skipBytes(Math.min(-length & 3, in.readableBytes()));
    return bytes;
  }

  void open() throws IOException {
    socket.open(this);
    if (loss != null) {
      socket.close();
      throw new IOException(loss);
    }
  }

  void close() {
    fail("The connection to the " + program.name() + " is closed");
    socket.close();
  }

  /** The result completes on the network's thread. */
  <T> CompletableFuture<T> start(int procedure, Function<ByteBuf, T> decoder, Object... arguments)
      throws IOException {
    var result = new CompletableFuture<T>();
    int id;
    synchronized (this) {
      if (loss != null) {
        throw new IOException(loss);
      }
      id = ++lastId;
      pending.put(id, new Pending<>(decoder, result));
    }
    ByteBuf call = Unpooled.buffer().writeInt(0);
    encode(call, id, CALL, RPC_VERSION, program.number(), program.version(), procedure);
    // Credentials and verifier, both of the flavour AUTH_NONE.
    encode(call, 0, "", 0, "");
    encode(call, arguments);
    call.setInt(0, LAST_FRAGMENT | (call.readableBytes() - Integer.BYTES));
    socket.write(
        new Transport.Outgoing(call.toString(ISO_8859_1), OptionalInt.empty(), Duration.ZERO));
    return result;
  }

  <T> T call(Duration patience, int procedure, Function<ByteBuf, T> decoder, Object... arguments)
      throws IOException {
    return await(start(procedure, decoder, arguments), ticker.nanos() + patience.toNanos());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Waking cannot fail.
  <T> T await(CompletableFuture<T> result, long deadline) throws IOException {
    Thread caller = Thread.currentThread();
    result.whenComplete((value, failure) -> ticker.unpark(caller));
    while (!result.isDone()) {
      long left = deadline - ticker.nanos();
      if (left <= 0 || caller.isInterrupted()) {
        throw new IOException("The " + program.name() + " does not answer. Check the gateway.");
      }
      ticker.park(left);
    }
    if (result.isCompletedExceptionally()) {
      throw new IOException(loss);
    }
    return result.join();
  }

  @Override
  public void received(byte[] bytes) {
    if (loss != null) {
      return;
    }
    unread.writeBytes(bytes);
    try {
      while (unread.readableBytes() >= Integer.BYTES) {
        int mark = unread.getInt(unread.readerIndex());
        int length = mark & ~LAST_FRAGMENT;
        if (length > MAX_RECORD - record.readableBytes()) {
          throw new IllegalArgumentException("A record is too long");
        }
        if (unread.readableBytes() < Integer.BYTES + length) {
          break;
        }
        record.writeBytes(unread.skipBytes(Integer.BYTES), length);
        if ((mark & LAST_FRAGMENT) != 0) {
          takeReply();
          record.clear();
        }
      }
      unread.discardReadBytes();
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      lost("The reply of the " + program.name() + " is not understood. Check the address.");
    }
  }

  @Override
  public void lost(String reason) {
    if (fail(reason)) {
      onLoss.accept(reason);
    }
  }

  private void takeReply() {
    int id = record.readInt();
    boolean accepted = record.readInt() == REPLY && record.readInt() == SUCCESS;
    if (accepted) {
      // The verifier.
      opaque(record.skipBytes(Integer.BYTES));
    }
    if (!accepted || record.readInt() != SUCCESS) {
      lost("The " + program.name() + " refuses our calls. Check that it is a VXI-11 gateway.");
      return;
    }
    Pending<?> call;
    synchronized (this) {
      call = pending.get(id);
    }
    if (call != null) {
      // It stays listed meanwhile, so that it fails if its results cannot be read.
      call.complete(record);
      synchronized (this) {
        pending.remove(id);
      }
    }
  }

  /** Returns whether this is the first failure. */
  private boolean fail(String reason) {
    List<Pending<?>> failed;
    synchronized (this) {
      if (loss != null) {
        return false;
      }
      loss = reason;
      failed = new ArrayList<>(pending.values());
      pending.clear();
    }
    failed.forEach(call -> call.result().completeExceptionally(new IOException(reason)));
    return true;
  }
}
