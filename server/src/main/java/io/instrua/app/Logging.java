package io.instrua.app;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.spi.FilterReply;
import io.instrua.config.Spelling;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/**
 * Logs to standard error, one line for each message. It is set up in code because that starts
 * sooner than XML; {@code -Dlogback.configurationFile} replaces it.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    if (System.getProperty("logback.configurationFile") != null
        || Logging.class.getResource("/logback-test.xml") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    var encoder = new LayoutWrappingEncoder<ILoggingEvent>();
    encoder.setContext(loggers);
    encoder.setCharset(StandardCharsets.UTF_8);
    encoder.setLayout(new OneLine());
    encoder.start();
    var console = new ConsoleAppender<ILoggingEvent>();
    console.setContext(loggers);
    console.setTarget("System.err");
    console.setEncoder(encoder);
    console.addFilter(new SaidAlready());
    console.start();
    Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
    root.addAppender(console);
    root.setLevel(Level.toLevel(System.getProperty("instrua.log.libraries"), Level.ERROR));
    loggers
        .getLogger("io.instrua")
        .setLevel(Level.toLevel(System.getProperty("instrua.log"), Level.INFO));
    // Milo logs under the name of our subclass, with a line for each endpoint.
    loggers.getLogger("io.instrua.opcua.Milo").setLevel(root.getLevel());
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Why Milo turned a client's connection away, which it logs as if it were a fault of its own. */
  private static Optional<IThrowableProxy> refusal(ILoggingEvent event) {
    return Optional.ofNullable(event.getThrowableProxy())
        .filter(thrown -> thrown.getClassName().equals("io.netty.handler.codec.DecoderException"))
        .map(IThrowableProxy::getCause)
        .filter(cause -> cause.getClassName().endsWith(".UaException") && cause.getCause() == null);
  }

  /** A certificate that our own check refuses has its line, with the remedy and without repeats. */
  static final class SaidAlready extends Filter<ILoggingEvent> {
    @Override
    public FilterReply decide(ILoggingEvent event) {
      return refusal(event)
          .map(IThrowableProxy::getStackTraceElementProxyArray)
          .filter(frames -> frames.length > 0)
          .filter(
              frames -> frames[0].getStackTraceElement().getClassName().startsWith("io.instrua."))
          .map(frames -> FilterReply.DENY)
          .orElse(FilterReply.NEUTRAL);
    }
  }

  /** No text from a client or a device can begin a line, and so pass for a message of ours. */
  static final class OneLine extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
            .withZone(ZoneId.systemDefault());

    @Override
    public String doLayout(ILoggingEvent event) {
      var text = new StringBuilder(TIME.format(event.getInstant()));
      text.append(' ').append(event.getLevel()).append(' ');
      text.append(Spelling.oneLine(String.valueOf(event.getFormattedMessage())))
          .append(System.lineSeparator());
      if (event.getThrowableProxy() != null && refusal(event).isEmpty()) {
        ThrowableProxyUtil.asString(event.getThrowableProxy())
            .lines()
            .forEach(
                line ->
                    text.append("    ")
                        .append(Spelling.oneLine(line.strip()))
                        .append(System.lineSeparator()));
      }
      return text.toString();
    }
  }
}
