package io.instrua.instrument.uio;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.link.Dialect;
import io.instrua.link.Endpoint;
import io.instrua.probe.Probe;
import io.instrua.probe.Probeable;
import io.instrua.runtime.Blueprint;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;

/** The instrument type {@code uio5144}. */
public final class UioKind implements Probeable {
  private static final Type TYPE =
      new Type(
          "Uio5144Type",
          "MCI Engineering",
          "An MCI UIO-5144ENB digital I/O unit in server mode.",
          UioModel.ALL);

  @Override
  public String name() {
    return "uio5144";
  }

  @Override
  public Type type() {
    return TYPE;
  }

  @Override
  public List<Key<?>> keys() {
    return UioSettings.KEYS;
  }

  @Override
  public Probe probe() {
    return new UioProbe();
  }

  @Override
  public Blueprint configure(Section section, Endpoint line) {
    if (!(line instanceof Endpoint.Tcp)) {
      throw section
          .place()
          .error("a uio5144 is reached over TCP only. Write line: {tcp: \"HOST:PORT\"}.");
    }
    UioSettings settings = UioSettings.read(section);
    // Replies are bare numbers, so only a new connection keeps a late one from the next query.
    Dialect dialect =
        Dialect.of(
            settings.delimiter().text(),
            new ReplyFramer(),
            ReplyFramer.LONGEST_REPLY,
            Dialect.Recovery.REOPEN);
    return new Blueprint(
        UioModel.ALL,
        dialect,
        OptionalInt.empty(),
        Duration.ofMillis(100),
        Duration.ofSeconds(1),
        context -> new UioDriver(context, settings),
        new UioActuators(settings));
  }
}
