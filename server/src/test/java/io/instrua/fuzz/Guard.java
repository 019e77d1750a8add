package io.instrua.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.slf4j.LoggerFactory;

/** Fails an input that allocates too much, or whose exception the server catches and only logs. */
final class Guard extends AppenderBase<ILoggingEvent> {
  /** Garbage counts too, and Jazzer's hooks make over twenty times the code's own. */
  private static final long MOST_BYTES =
      (System.getenv("JAZZER_FUZZ") == null ? 512L : 4096L) << 20;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** One input's work, with a folder that does not exist yet and is removed afterwards. */
  interface Run {
    void in(Path folder) throws IOException;
  }

  private final Thread owner = Thread.currentThread();
  private Throwable logged;

  private Guard() {}

  static void run(Run run) {
    // The first run also pays for loading classes, and for Jazzer's work on them.
    if (bytesAllocatedBy(run) >= MOST_BYTES) {
      assertThat(bytesAllocatedBy(run)).as("bytes allocated").isLessThan(MOST_BYTES);
    }
  }

  private static long bytesAllocatedBy(Run run) {
    Path folder = Path.of("target", "fuzz", Long.toString(ProcessHandle.current().pid()));
    var log = (Logger) LoggerFactory.getLogger("io.instrua");
    var guard = new Guard();
    guard.start();
    log.addAppender(guard);
    log.setAdditive(false);
    long before = THREADS.getCurrentThreadAllocatedBytes();
    try {
      run.in(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      log.setAdditive(true);
      log.detachAppender(guard);
      FileUtils.deleteQuietly(folder.toFile());
    }
    if (guard.logged != null) {
      throw new AssertionError("The server logged " + guard.logged, guard.logged);
    }
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }

  @Override
  protected void append(ILoggingEvent event) {
    if (logged == null
        && Thread.currentThread() == owner
        && event.getThrowableProxy() instanceof ThrowableProxy proxy
        && !(proxy.getThrowable() instanceof IOException)) {
      logged = proxy.getThrowable();
    }
  }
}
