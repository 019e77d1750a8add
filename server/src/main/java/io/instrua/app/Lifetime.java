package io.instrua.app;

import java.util.concurrent.CountDownLatch;

/** Keeps a server running until the process is told to end. */
final class Lifetime {
  private Lifetime() {}

  /**
   * Waits for SIGTERM or Ctrl-C, which are an orderly end with exit status 0.
   *
   * @param announce runs once a signal would be handled
   */
  static void last(Runnable stop, Runnable announce) {
    Thread hook =
        new Thread(
            () -> {
              stop.run();
              Runtime.getRuntime().halt(0);
            },
            "shutdown");
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      announce.run();
      new CountDownLatch(1).await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }
}
