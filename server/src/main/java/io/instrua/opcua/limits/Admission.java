package io.instrua.opcua.limits;

import io.netty.channel.Channel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.jspecify.annotations.Nullable;

/**
 * Lets one connection's requests onto Milo's unbounded thread pool a few at a time. The others
 * wait, and while many do the socket is not read. It lives on the connection's event loop.
 */
final class Admission {
  private static final int MOST_WAITING = 256;
  private static final int MOST_HELD_BYTES = 2 * Limits.MESSAGE_BYTES;
  private static final int SMALL_BYTES = 80 << 10;

  private record Job(
      int bytes,
      Supplier<CompletableFuture<UaResponseMessageType>> server,
      CompletableFuture<UaResponseMessageType> response) {}

  private static final class Lane {
    final Deque<Job> waiting = new ArrayDeque<>();
    final int width;
    int running;

    Lane(int width) {
      this.width = width;
    }
  }

  /**
   * Writes and calls wait for instruments, and must not hold up the same client's reads or Stop.
   */
  private final Lane slow = new Lane(128);

  private final Lane quick = new Lane(8);
  private final Lane beforeLogin = new Lane(2);
  private final List<Lane> lanes = List.of(slow, quick, beforeLogin);
  private final AtomicInteger publishing = new AtomicInteger();
  private final Channel channel;
  private final AtomicLong allBytes;
  private final BooleanSupplier behind;
  private long heldBytes;

  /**
   * @param allBytes the size of all connections' requests
   * @param behind whether the client has many answers yet to read
   */
  Admission(Channel channel, AtomicLong allBytes, BooleanSupplier behind) {
    this.channel = channel;
    this.allBytes = allBytes;
    this.behind = behind;
  }

  CompletableFuture<UaResponseMessageType> submit(
      UaRequestMessageType request,
      int bytes,
      boolean stranger,
      Supplier<CompletableFuture<UaResponseMessageType>> server) {
    if (!channel.isActive()) {
      return refusal(StatusCodes.Bad_ConnectionClosed);
    }
    if (bytes > SMALL_BYTES && allBytes.get() + bytes > Limits.ALL_REQUEST_BYTES) {
      return refusal(StatusCodes.Bad_ServerTooBusy);
    }
    if (request instanceof PublishRequest && !stranger) {
      return publish(bytes, server);
    }
    boolean waits = request instanceof WriteRequest || request instanceof CallRequest;
    Lane own = waits ? slow : quick;
    var job = new Job(bytes, server, new CompletableFuture<>());
    (stranger ? beforeLogin : own).waiting.add(job);
    hold(bytes);
    proceed();
    return job.response;
  }

  /** Starts what can start, and reads on if there is room. */
  void proceed() {
    int waiting = 0;
    for (Lane lane : lanes) {
      while (!lane.waiting.isEmpty()
          && lane.running < lane.width
          && !behind.getAsBoolean()
          && channel.isActive()) {
        start(lane, lane.waiting.remove());
      }
      waiting += lane.waiting.size();
    }
    boolean full = behind.getAsBoolean() || waiting > MOST_WAITING || heldBytes > MOST_HELD_BYTES;
    if (channel.config().isAutoRead() == full) {
      channel.config().setAutoRead(!full);
    }
  }

  /** What has not begun when the client leaves never does. */
  void close() {
    for (Lane lane : lanes) {
      lane.waiting.forEach(job -> hold(-job.bytes));
      lane.waiting.clear();
    }
  }

  /** A Publish waits without a thread. Each session has a lower limit of its own. */
  private CompletableFuture<UaResponseMessageType> publish(
      int bytes, Supplier<CompletableFuture<UaResponseMessageType>> server) {
    if (bytes > SMALL_BYTES + Limits.STRANGER_MESSAGE_BYTES) {
      return refusal(StatusCodes.Bad_RequestTooLarge);
    }
    if (publishing.get() >= 5 * Limits.PUBLISH_REQUESTS) {
      return refusal(StatusCodes.Bad_TooManyPublishRequests);
    }
    publishing.incrementAndGet();
    return server.get().whenComplete((response, failure) -> publishing.decrementAndGet());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The job's own future carries the result.
  private void start(Lane lane, Job job) {
    lane.running++;
    job.server
        .get()
        .whenCompleteAsync(
            (response, failure) -> finish(lane, job, response, failure), channel.eventLoop());
  }

  private void finish(
      Lane lane, Job job, UaResponseMessageType response, @Nullable Throwable failure) {
    // The answer is written first, so that it counts when the next request asks to start.
    if (failure == null) {
      job.response.complete(response);
    } else {
      job.response.completeExceptionally(failure);
    }
    lane.running--;
    hold(-job.bytes);
    proceed();
  }

  private void hold(int bytes) {
    heldBytes += bytes;
    allBytes.addAndGet(bytes);
  }

  private static CompletableFuture<UaResponseMessageType> refusal(long status) {
    return CompletableFuture.failedFuture(new UaException(status));
  }
}
