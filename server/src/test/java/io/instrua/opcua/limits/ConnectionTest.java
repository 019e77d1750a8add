package io.instrua.opcua.limits;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The time is an argument of the review, and the client is a list of writes not yet taken. */
class ConnectionTest {
  private static final int MEBIBYTE = 1 << 20;
  private static final long SECOND = Duration.ofSeconds(1).toNanos();

  /** The id of the secure channel of a connection that has had no request. */
  private static final Set<Long> WITH_SESSION = Set.of(-1L);

  private final List<Long> reasons = new ArrayList<>();
  private final Connections all =
      new Connections(address -> null, (address, status, reason) -> reasons.add(status));
  private final List<ChannelPromise> unread = new ArrayList<>();
  private final EmbeddedChannel channel =
      new EmbeddedChannel(
          new ChannelOutboundHandlerAdapter() {
            @Override
            public void write(ChannelHandlerContext context, Object bytes, ChannelPromise sent) {
              ((ByteBuf) bytes).release();
              unread.add(sent);
            }
          });
  private final Connection connection = new Connection(channel, all);

  @BeforeEach
  void open() {
    channel.pipeline().addLast(connection);
  }

  @Test
  void isClosedAfterTwoMinutesWithNoSession() {
    long opened = connection.lastKnown();
    connection.review(Set.of(), opened + 120 * SECOND);
    assertOpen();
    connection.review(Set.of(), opened + 121 * SECOND);
    assertClosed(StatusCodes.Bad_Timeout);
  }

  @Test
  void theTwoMinutesBeginAgainWhenItsSessionEnds() {
    long ended = connection.lastKnown() + 3600 * SECOND;
    connection.review(WITH_SESSION, ended);
    connection.review(Set.of(), ended + 120 * SECOND);
    assertOpen();
    connection.review(Set.of(), ended + 121 * SECOND);
    assertClosed(StatusCodes.Bad_Timeout);
  }

  @Test
  void isClosedAfterAMinuteInWhichTheClientReadNothing() {
    answer(10);
    answer(10);
    long beforeProgress = System.nanoTime();
    unread.get(0).setSuccess();
    connection.review(WITH_SESSION, beforeProgress + 60 * SECOND);
    assertOpen();
    connection.review(WITH_SESSION, System.nanoTime() + 61 * SECOND);
    assertClosed(StatusCodes.Bad_Timeout);
  }

  @Test
  void aClientThatHasReadEverythingMayStayQuiet() {
    answer(10);
    unread.get(0).setSuccess();
    connection.review(WITH_SESSION, System.nanoTime() + 3600 * SECOND);
    assertOpen();
  }

  @Test
  void isNotReadFromWhenBehindAndIsClosedPastSixteenMebibytes() {
    IntStream.range(0, 16).forEach(i -> answer(MEBIBYTE));
    answer(1);
    assertOpen();
    assertThat(channel.config().isAutoRead()).isFalse();
    answer(1);
    assertClosed(StatusCodes.Bad_TcpNotEnoughResources);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The list has the promise.
  private void answer(int bytes) {
    channel.write(Unpooled.wrappedBuffer(new byte[bytes]));
  }

  private void assertOpen() {
    channel.runPendingTasks();
    assertThat(reasons).isEmpty();
    assertThat(channel.isOpen()).isTrue();
  }

  private void assertClosed(long reason) {
    channel.runPendingTasks();
    assertThat(reasons).containsExactly(reason);
    assertThat(channel.isOpen()).isFalse();
  }
}
