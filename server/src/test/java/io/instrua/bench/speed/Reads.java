package io.instrua.bench.speed;

import java.time.Duration;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;

/** Reads of 1,000 values, one request after another. */
final class Reads {
  private static final int BATCH = 1000;
  private static final Duration WARM_UP = Duration.ofSeconds(4);
  private static final Duration TIME = Duration.ofSeconds(2);

  private Reads() {}

  static void measure(Run run) throws Exception {
    rate(run, Contender.NODE);
    double milo = rate(run, Contender.MILO);
    double ours = rate(run, Contender.WITH_HISTORY);
    rate(run, Contender.ENCRYPTED);
    run.target(ours >= milo, "at least as fast as plain Milo: %.1f times", ours / milo);
  }

  private static double rate(Run run, Contender contender) throws Exception {
    try (Server server = contender.start(run, BATCH);
        Client client = contender.connect(server)) {
      readFor(WARM_UP, client);
      double rate = readFor(TIME, client);
      run.print("%-24s %,9.0f values/s, %.2f ms a request", contender, rate, BATCH * 1e3 / rate);
      return rate;
    }
  }

  private static double readFor(Duration time, Client client) throws Exception {
    List<ReadValueId> batch = Client.values(Contender.tags(BATCH));
    long start = System.nanoTime();
    long values = 0;
    while (System.nanoTime() - start < time.toNanos()) {
      for (DataValue value : client.read(batch)) {
        if (!value.statusCode().isGood()) {
          throw new IllegalStateException("A read gave " + value);
        }
        values++;
      }
    }
    return values * 1e9 / (System.nanoTime() - start);
  }
}
