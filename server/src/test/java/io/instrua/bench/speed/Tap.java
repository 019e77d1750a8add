package io.instrua.bench.speed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.StreamDevice;
import java.net.InetSocketAddress;
import java.util.regex.Pattern;

/** Counts the requests that reach a simulator, and times those of its main poll. */
final class Tap {
  private final Pattern pollRequest;
  private long since;
  private long requests;
  private long polls;
  private long firstPoll;
  private long lastPoll;
  private long longestGap;

  Tap(String pollRequest) {
    this.pollRequest = Pattern.compile(pollRequest);
  }

  StreamDevice on(StreamDevice device) {
    return wire -> {
      StreamDevice.Session session = device.connect(wire);
      return new StreamDevice.Session() {
        @Override
        public void receive(byte[] bytes) {
          count(bytes);
          session.receive(bytes);
        }

        @Override
        public void close() {
          session.close();
        }
      };
    };
  }

  DatagramDevice onDatagrams(DatagramDevice device) {
    return new DatagramDevice() {
      @Override
      public void attach(Socket socket) {
        device.attach(socket);
      }

      @Override
      public void receive(byte[] payload, InetSocketAddress sender) {
        count(payload);
        device.receive(payload, sender);
      }
    };
  }

  synchronized void reset() {
    since = System.nanoTime();
    requests = 0;
    polls = 0;
    longestGap = 0;
  }

  synchronized double requestsPerSecond() {
    return requests * 1e9 / (System.nanoTime() - since);
  }

  synchronized double meanPeriodMillis() {
    return polls < 2 ? Double.POSITIVE_INFINITY : (lastPoll - firstPoll) / 1e6 / (polls - 1);
  }

  /** The gap that is open now counts too, so a poll that has stopped shows. */
  synchronized double longestGapMillis() {
    return Math.max(longestGap, System.nanoTime() - lastPoll) / 1e6;
  }

  private synchronized void count(byte[] request) {
    requests++;
    if (pollRequest.matcher(new String(request, ISO_8859_1)).find()) {
      long now = System.nanoTime();
      if (polls++ == 0) {
        firstPoll = now;
      } else {
        longestGap = Math.max(longestGap, now - lastPoll);
      }
      lastPoll = now;
    }
  }
}
