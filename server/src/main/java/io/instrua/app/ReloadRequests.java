package io.instrua.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.config.AtomicFile;
import io.instrua.config.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How {@code reload} reaches a running server: through two files in the data folder. That works on
 * every system, opens no port, and needs exactly the right to write that folder.
 */
final class ReloadRequests implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReloadRequests.class);
  private static final String REQUEST = "reload.request";
  private static final String ANSWER = "reload.answer";
  private static final String DONE = "done\n";
  private static final Duration LOOK_EVERY = Duration.ofMillis(250);

  private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
  private final Path data;
  private final Supplier<String> reload;

  /**
   * The server's side.
   *
   * @param reload says what it changed, or throws {@link InputException}
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Each look handles its own failures.
  ReloadRequests(Path data, Supplier<String> reload) {
    this.data = data;
    this.reload = reload;
    long millis = LOOK_EVERY.toMillis();
    thread.scheduleWithFixedDelay(this::look, millis, millis, TimeUnit.MILLISECONDS);
  }

  /** The command's side: asks, and returns what the server changed. */
  static String ask(Path data) throws IOException {
    Path request = data.resolve(REQUEST);
    Path answer = data.resolve(ANSWER);
    String absent = "No server is running with the data folder " + data + ".";
    if (!Files.isDirectory(data)) {
      throw new IOException(absent);
    }
    try {
      Files.deleteIfExists(answer);
      Files.write(request, new byte[0]);
    } catch (IOException e) {
      throw new IOException("Cannot write to " + data + ". Run this as the server's user.", e);
    }
    if (!within(Duration.ofSeconds(3), () -> !Files.exists(request))) {
      Files.deleteIfExists(request);
      throw new IOException(absent);
    }
    if (!within(Duration.ofSeconds(60), () -> Files.exists(answer))) {
      throw new IOException("The server has not answered. See its log.");
    }
    String text = Files.readString(answer);
    Files.deleteIfExists(answer);
    if (!text.startsWith(DONE)) {
      throw new InputException(text);
    }
    return text.substring(DONE.length());
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private void look() {
    try {
      Path request = data.resolve(REQUEST);
      if (Files.exists(request) && Files.deleteIfExists(request)) {
        AtomicFile.write(data.resolve(ANSWER), answer().getBytes(UTF_8));
      }
    } catch (IOException | RuntimeException e) {
      LOG.error("The reload failed", e);
    }
  }

  private String answer() {
    try {
      String changes = reload.get();
      LOG.info("Reloaded. {}", changes);
      return DONE + changes;
    } catch (InputException e) {
      LOG.warn("Not reloaded, the old configuration stays: {}", e.getMessage());
      return e.getMessage();
    } catch (RuntimeException e) {
      LOG.error("The reload failed", e);
      return "The reload may be incomplete: " + e.getMessage() + ". See the server's log.";
    }
  }

  private static boolean within(Duration time, BooleanSupplier condition) {
    long end = System.nanoTime() + time.toNanos();
    while (!condition.getAsBoolean() && System.nanoTime() - end < 0) {
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
    return condition.getAsBoolean();
  }
}
