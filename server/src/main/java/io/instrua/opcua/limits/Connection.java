package io.instrua.opcua.limits;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.messages.ErrorMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageEncoder;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.eclipse.milo.opcua.stack.transport.server.uasc.UascServerHelloHandler;

/**
 * Stands first in a client's pipeline and bounds the bytes held for it. A client that does not read
 * its answers is not read from either.
 */
final class Connection extends ChannelDuplexHandler {
  private static final int BEHIND_BYTES = 1 << 20;

  /** Chunk headers, signatures and padding, and the start of the next message. */
  private static final int SLACK_BYTES = 96 << 10;

  private final Channel channel;
  private final Connections all;
  private final String address;
  private final Admission admission;
  private final AtomicBoolean dropped = new AtomicBoolean();

  // Written on the event loop only.
  private volatile int incoming;
  private volatile long unsent;
  private volatile long lastProgress;

  private volatile long secureChannel = -1;
  private volatile boolean stranger = true;
  private volatile long lastKnown = System.nanoTime();

  Connection(Channel channel, Connections all) {
    this.channel = channel;
    this.all = all;
    this.address =
        channel.remoteAddress() instanceof InetSocketAddress remote
            ? remote.getAddress().getHostAddress()
            : "";
    this.admission = new Admission(channel, all.requested(), () -> unsent > BEHIND_BYTES);
  }

  String address() {
    return address;
  }

  /** Whether nobody has logged in on it. */
  boolean isStranger() {
    return stranger;
  }

  boolean isGreeting() {
    return channel.pipeline().get(UascServerHelloHandler.class) != null;
  }

  boolean isDropped() {
    return dropped.get();
  }

  /** When it last had a session, or else when it was opened. */
  long lastKnown() {
    return lastKnown;
  }

  long buffered() {
    return incoming + unsent;
  }

  /** Takes a request that has just been decoded. */
  CompletableFuture<UaResponseMessageType> serve(
      ServiceRequestContext context,
      UaRequestMessageType request,
      Supplier<CompletableFuture<UaResponseMessageType>> server) {
    int bytes = incoming;
    forgetIncoming();
    secureChannel = context.getSecureChannel().getChannelId();
    boolean opens =
        request instanceof CreateSessionRequest || request instanceof ActivateSessionRequest;
    if (opens && bytes > Limits.STRANGER_MESSAGE_BYTES + SLACK_BYTES) {
      return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_RequestTooLarge));
    }
    CompletableFuture<UaResponseMessageType> response =
        admission.submit(request, bytes, stranger, server);
    return opens ? response.thenApply(this::noteLogin) : response;
  }

  void review(Set<Long> channelsInUse, long now) {
    if (channelsInUse.contains(secureChannel)) {
      lastKnown = now;
    } else if (now - lastKnown > Limits.STRANGER_TIME.toNanos()) {
      drop(StatusCodes.Bad_Timeout, "No session was activated on it");
    }
    if (unsent > 0 && now - lastProgress > Limits.STALL_TIME.toNanos()) {
      drop(StatusCodes.Bad_Timeout, "The client stopped reading");
    }
  }

  /** Tells the client why, if it still reads, and closes. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if these fail.
  void drop(long status, String reason) {
    if (dropped.compareAndSet(false, true)) {
      all.dropped(this, status, reason);
      channel
          .eventLoop()
          .execute(
              () -> {
                try {
                  channel.writeAndFlush(TcpMessageEncoder.encode(new ErrorMessage(status, reason)));
                } catch (UaException e) {
                  channel.close();
                }
                // Closing on one that is still sending would reset the socket and lose the reason.
                long linger = status == StatusCodes.Bad_TcpMessageTooLarge ? 500 : 0;
                channel.eventLoop().schedule(() -> channel.close(), linger, TimeUnit.MILLISECONDS);
              });
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    var bytes = (ByteBuf) message;
    int most = stranger ? Limits.STRANGER_MESSAGE_BYTES : Limits.MESSAGE_BYTES;
    if (incoming > most + SLACK_BYTES) {
      drop(StatusCodes.Bad_TcpMessageTooLarge, "A message is larger than " + most + " bytes");
    }
    if (isDropped()) {
      bytes.release();
      return;
    }
    addIncoming(bytes.readableBytes());
    context.fireChannelRead(bytes);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The promise carries the result.
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    int size = ((ByteBuf) message).readableBytes();
    if (unsent > Limits.UNSENT_BYTES) {
      drop(StatusCodes.Bad_TcpNotEnoughResources, "The client reads too slowly");
    }
    if (unsent == 0) {
      lastProgress = System.nanoTime();
    }
    addUnsent(size);
    context.write(
        message,
        promise
            .unvoid()
            .addListener(
                sent -> {
                  lastProgress = System.nanoTime();
                  addUnsent(-size);
                }));
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    forgetIncoming();
    admission.close();
    context.fireChannelInactive();
  }

  private UaResponseMessageType noteLogin(UaResponseMessageType response) {
    if (response instanceof ActivateSessionResponse) {
      stranger = false;
      lastKnown = System.nanoTime();
    }
    return response;
  }

  private void forgetIncoming() {
    addIncoming(-incoming);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
  private void addIncoming(int bytes) {
    incoming += bytes;
    all.buffer(bytes);
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
  private void addUnsent(int bytes) {
    unsent += bytes;
    all.buffer(bytes);
    admission.proceed();
  }
}
