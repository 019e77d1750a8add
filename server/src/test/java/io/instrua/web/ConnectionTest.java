package io.instrua.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.config.NetworkShapes;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConnectionTest {
  private static final String REQUEST = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";

  private final List<Runnable> work = new ArrayList<>();
  private final EmbeddedChannel channel = new EmbeddedChannel();

  @BeforeEach
  void connect() {
    channel.freezeTime();
    Function<Request, Response> site = request -> Response.text(HttpResponseStatus.OK, "hello");
    channel
        .pipeline()
        .addLast(Connection.codec(), new Connection(site, work::add, NetworkShapes.LOOPBACK))
        .fireChannelActive();
  }

  @Test
  void aRequestThatTricklesInIsCutOff() {
    receive("GET / HTTP/1.1\r\n");
    pass(Connection.TIME_TO_ASK.minusSeconds(1));
    receive("Host: localhost\r\n");
    assertThat(channel.isOpen()).isTrue();
    pass(Duration.ofSeconds(1));
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void anAnswerHasItsOwnTime() {
    receive(REQUEST);
    pass(Connection.TIME_TO_ANSWER.minusSeconds(1));
    assertThat(channel.isOpen()).isTrue();
    pass(Duration.ofSeconds(1));
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void servesOneRequestAfterAnotherUntilIdle() {
    for (int i = 0; i < 3; i++) {
      receive(REQUEST);
      assertThat(answer()).endsWith("hello\n");
      pass(Connection.TIME_TO_ASK.minusSeconds(1));
    }
    pass(Duration.ofSeconds(1));
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void pipelinedRequestsQueueNoWork() {
    receive(REQUEST.repeat(50));
    assertThat(work).hasSize(1);
    assertThat(answer()).contains("connection: close").endsWith("hello\n");
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void refusesALongAddress() {
    receive("GET /" + "a".repeat(8192) + " HTTP/1.1\r\n\r\n");
    assertThat(answer()).startsWith("HTTP/1.1 414");
  }

  @Test
  void refusesLongHeaders() {
    receive("GET / HTTP/1.1\r\n" + "Cookie: 0123456789\r\n".repeat(1000) + "\r\n");
    assertThat(answer()).startsWith("HTTP/1.1 431");
  }

  @Test
  void refusesWhatIsNotHttp() {
    receive("HELF\1\2 <script>\r\n\r\n");
    assertThat(answer()).startsWith("HTTP/1.1 400").doesNotContain("<script>");
    assertThat(channel.isOpen()).isFalse();
  }

  private void receive(String text) {
    channel.writeInbound(Unpooled.copiedBuffer(text, UTF_8));
  }

  private void pass(Duration time) {
    channel.advanceTimeBy(time.toMillis(), TimeUnit.MILLISECONDS);
    channel.runPendingTasks();
  }

  private String answer() {
    work.forEach(Runnable::run);
    work.clear();
    channel.runPendingTasks();
    var text = new StringBuilder();
    for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
      text.append(part.toString(UTF_8));
      part.release();
    }
    return text.toString();
  }
}
