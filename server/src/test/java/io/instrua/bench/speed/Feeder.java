package io.instrua.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;

/**
 * Changes the points of a server from within, on commands from standard input. Each is answered
 * with {@code Done} and the number of the last round.
 *
 * <ul>
 *   <li>{@code feed RATE MILLIS} makes so many changes a second, or as many as it can. In each
 *       round every point takes the round's number.
 *   <li>{@code stamp COUNT} sets the points to the time on Linux's monotonic clock, which all
 *       processes share, so many times.
 * </ul>
 */
final class Feeder {
  private final int points;
  private final DoubleConsumer setAll;
  private long round;

  Feeder(int points, DoubleConsumer setAll) {
    this.points = points;
    this.setAll = setAll;
  }

  /** Random, so that changes fall on every part of a publishing interval. */
  static void pause() {
    LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(2_000_000, 6_000_000));
  }

  /** Returns at the end of the input. */
  void serve(String url) throws IOException {
    setAll.accept(0);
    System.out.println("Ready at " + url);
    var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] words = line.split(" ");
      if (words[0].equals("feed")) {
        feed(Long.parseLong(words[1]), Long.parseLong(words[2]));
      } else {
        stamp(Integer.parseInt(words[1]));
      }
      System.out.println("Done " + round);
    }
  }

  private void feed(long rate, long millis) {
    long start = System.nanoTime();
    for (long made = 1; System.nanoTime() - start < millis * 1_000_000; made++) {
      setAll.accept(++round);
      LockSupport.parkNanos(start + made * points * 1_000_000_000 / rate - System.nanoTime());
    }
  }

  private void stamp(int count) {
    for (int i = 0; i < count; i++) {
      pause();
      setAll.accept(System.nanoTime());
    }
  }
}
