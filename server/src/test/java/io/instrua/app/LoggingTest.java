package io.instrua.app;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.spi.FilterReply;
import io.netty.handler.codec.DecoderException;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.junit.jupiter.api.Test;

class LoggingTest {
  private final UaException refusal = new UaException(StatusCodes.Bad_SecurityChecksFailed);

  @Test
  void ourRefusalOfACertificateIsNotLoggedAgain() {
    assertThat(new Logging.SaidAlready().decide(event(refusal))).isEqualTo(FilterReply.DENY);
  }

  @Test
  void milosOwnRefusalIsOneLine() {
    refusal.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement("org.eclipse.milo.Handler", "decode", null, 1)
        });
    assertThat(new Logging.SaidAlready().decide(event(refusal))).isEqualTo(FilterReply.NEUTRAL);
    assertThat(new Logging.OneLine().doLayout(event(refusal))).hasLineCount(1);
  }

  @Test
  void aFaultKeepsItsStackTrace() {
    LoggingEvent fault = event(new IllegalStateException());
    assertThat(new Logging.SaidAlready().decide(fault)).isEqualTo(FilterReply.NEUTRAL);
    assertThat(new Logging.OneLine().doLayout(fault)).contains("    at io.instrua.app.LoggingTest");
  }

  private static LoggingEvent event(Exception cause) {
    return new LoggingEvent(
        "",
        new LoggerContext().getLogger("milo"),
        Level.ERROR,
        "Exception caught",
        new DecoderException(cause),
        new Object[0]);
  }
}
