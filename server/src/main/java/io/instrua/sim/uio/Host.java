package io.instrua.sim.uio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.uio.UioOptions.Trait;
import io.instrua.sim.wire.StreamDevice.Wire;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One connected host: the commands that it has sent, and what holds them up. */
final class Host {
  /** Messages that arrive behind this many waiting ones are lost. */
  private static final int MAX_WAITING = 1024;

  private final Wire wire;
  private final UioOptions options;
  private final MessageFramer framer;
  private final Deque<String> waiting = new ArrayDeque<>();
  private @Nullable BooleanSupplier awaited;
  private int completionsOwed;

  Host(Wire wire, UioOptions options) {
    this.wire = wire;
    this.options = options;
    framer = new MessageFramer(options.delimiter(), this::enqueue);
  }

  void receive(byte b) {
    framer.accept(b);
  }

  boolean isFull() {
    return waiting.size() == MAX_WAITING;
  }

  /** The next command, unless there is none or an earlier one is still waiting. */
  @Nullable String nextCommand() {
    if (awaited != null && !awaited.getAsBoolean()) {
      return null;
    }
    awaited = null;
    return waiting.poll();
  }

  /** Holds up this host's later commands until a condition is true. */
  void await(BooleanSupplier condition) {
    awaited = condition;
  }

  void reply(Object... fields) {
    replyAll(List.of(fields));
  }

  void replyAll(List<?> fields) {
    String comma = options.has(Trait.SPACED_REPLIES) ? ", " : ",";
    String text = String.join(comma, fields.stream().map(Object::toString).toList());
    wire.send((text + options.delimiter().text()).getBytes(ISO_8859_1));
  }

  void oweCompletion() {
    completionsOwed++;
  }

  /** Answers each {@code *OPC?} that has been waiting. */
  void reportCompletion() {
    while (completionsOwed > 0) {
      completionsOwed--;
      reply(1);
    }
  }

  void forgetCompletions() {
    completionsOwed = 0;
  }

  void dropReceived() {
    framer.clear();
    waiting.clear();
    awaited = null;
  }

  private void enqueue(String message) {
    if (!isFull()) {
      waiting.add(message);
    }
  }
}
