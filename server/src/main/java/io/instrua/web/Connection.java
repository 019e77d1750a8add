package io.instrua.web;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's connection: a request at a time, each within its time. */
final class Connection extends SimpleChannelInboundHandler<HttpObject> {
  /** From connecting, or from the last answer, to the end of the next request's headers. */
  static final Duration TIME_TO_ASK = Duration.ofSeconds(10);

  /** From there until the client has taken the answer. */
  static final Duration TIME_TO_ANSWER = Duration.ofSeconds(30);

  private static final int LONGEST_LINE = 8192;
  private static final int LONGEST_HEADERS = 16_384;
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  private final Function<Request, Response> site;
  private final Executor workers;
  private final InetAddress from;
  private @Nullable Future<?> deadline;
  private boolean isBusy;
  private boolean keepAlive;

  Connection(Function<Request, Response> site, Executor workers, InetAddress from) {
    this.site = site;
    this.workers = workers;
    this.from = from;
  }

  /** Goes before it in the pipeline. */
  static HttpServerCodec codec() {
    return new HttpServerCodec(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(LONGEST_LINE)
            .setMaxHeaderSize(LONGEST_HEADERS));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    closeAfter(context, TIME_TO_ASK);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    cancelDeadline();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
    if (!(message instanceof HttpRequest http)) {
      return;
    }
    if (isBusy) {
      // Closing after the first answer tells a pipelining client to ask again.
      keepAlive = false;
      return;
    }
    isBusy = true;
    keepAlive = HttpUtil.isKeepAlive(http);
    context.channel().config().setAutoRead(false);
    closeAfter(context, TIME_TO_ANSWER);
    try {
      Request request = Request.of(http, from, context.pipeline().get(SslHandler.class) != null);
      workers.execute(() -> answer(context, request));
    } catch (Rejection rejection) {
      keepAlive = false;
      send(context, rejection.response());
    } catch (RejectedExecutionException e) {
      keepAlive = false;
      send(context, Response.text(HttpResponseStatus.SERVICE_UNAVAILABLE, "The page is busy."));
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("Closing the web connection from {}: {}", from, cause.toString());
    close(context);
  }

  private void answer(ChannelHandlerContext context, Request request) {
    Response response = site.apply(request);
    try {
      context.executor().execute(() -> send(context, response));
    } catch (RejectedExecutionException e) {
      LOG.debug("The server stopped before it could answer {}", from);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The listener handles the outcome.
  private void send(ChannelHandlerContext context, Response response) {
    context
        .writeAndFlush(response.encode(keepAlive))
        .addListener(
            sent -> {
              if (sent.isSuccess() && keepAlive) {
                isBusy = false;
                closeAfter(context, TIME_TO_ASK);
                context.channel().config().setAutoRead(true);
              } else {
                close(context);
              }
            });
  }

  private void closeAfter(ChannelHandlerContext context, Duration time) {
    cancelDeadline();
    deadline =
        context.executor().schedule(() -> close(context), time.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void cancelDeadline() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done if closing fails.
  private static void close(ChannelHandlerContext context) {
    context.close();
  }
}
