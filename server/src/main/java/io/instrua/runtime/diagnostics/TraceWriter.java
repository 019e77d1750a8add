package io.instrua.runtime.diagnostics;

import io.instrua.link.Line;
import io.instrua.link.Ticker;
import io.instrua.link.WireEvent;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.slf4j.LoggerFactory;

/** Takes a line's traffic to disk on a thread of its own. The line never waits for it. */
final class TraceWriter {
  static final int CAPACITY = 4096;
  private static final long LOOK_MILLIS = 50;
  private static final long STOP_MILLIS = 200;

  /** Where entries go. */
  interface Sink extends Closeable {
    void write(WireEvent event) throws IOException;

    void flush() throws IOException;
  }

  /** An event, and how many were dropped just before it. */
  private record Entry(long droppedBefore, WireEvent event) {}

  private final Sink sink;
  private final Ticker ticker;
  private final BiConsumer<TraceWriter, IOException> onFailure;
  private final BlockingQueue<Entry> queue = new ArrayBlockingQueue<>(CAPACITY);
  private final AtomicLong dropped = new AtomicLong();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);
  private Runnable untap = () -> {};

  TraceWriter(Sink sink, Ticker ticker, BiConsumer<TraceWriter, IOException> onFailure) {
    this.sink = sink;
    this.ticker = ticker;
    this.onFailure = onFailure;
  }

  /** The first entry is written here and now, so that the caller learns of a disk that refuses. */
  void start(Line line, ThreadFactory threads) throws IOException {
    sink.write(remarkNow("trace on"));
    sink.flush();
    untap = line.tap(this::offer);
    Thread thread = threads.newThread(this::run);
    thread.setName("trace " + line.name());
    thread.start();
  }

  void remark(String text) {
    offer(remarkNow(text));
  }

  /** Returns when all is on disk, or after a short time if the disk is slow. */
  void stop() {
    untap.run();
    remark("trace off");
    stopping.countDown();
    try {
      if (!finished.await(STOP_MILLIS, TimeUnit.MILLISECONDS)) {
        LoggerFactory.getLogger(TraceWriter.class).warn("A wire trace is still being written");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void offer(WireEvent event) {
    long before = dropped.getAndSet(0);
    if (!queue.offer(new Entry(before, event))) {
      dropped.addAndGet(before + 1);
    }
  }

  private void run() {
    try (sink) {
      boolean last = false;
      while (!last) {
        last = stopping.await(LOOK_MILLIS, TimeUnit.MILLISECONDS);
        for (Entry entry = queue.poll(); entry != null; entry = queue.poll()) {
          noteGap(entry.droppedBefore(), entry.event().time());
          sink.write(entry.event());
        }
        noteGap(dropped.getAndSet(0), ticker.now());
        sink.flush();
      }
    } catch (IOException e) {
      finished.countDown();
      onFailure.accept(this, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      finished.countDown();
    }
  }

  private void noteGap(long missing, Instant time) throws IOException {
    if (missing > 0) {
      String text = missing + " entries are missing: the disk did not keep up";
      sink.write(new WireEvent(time, WireEvent.Direction.REMARK, text));
    }
  }

  private WireEvent remarkNow(String text) {
    return new WireEvent(ticker.now(), WireEvent.Direction.REMARK, text);
  }
}
