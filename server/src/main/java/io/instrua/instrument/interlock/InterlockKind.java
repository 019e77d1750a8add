package io.instrua.instrument.interlock;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.link.Endpoint;
import io.instrua.probe.Probe;
import io.instrua.probe.Probeable;
import io.instrua.runtime.Blueprint;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;

/** The Tsuji interlock repeater. */
public final class InterlockKind implements Probeable {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration TIMEOUT = Duration.ofMillis(500);

  @Override
  public String name() {
    return "tsuji-interlock";
  }

  @Override
  public Type type() {
    return new Type(
        "TsujiInterlockType",
        "Tsuji Electronics",
        "An interlock repeater with five connectors of twelve contacts, and a frequency counter's"
            + " input.",
        InterlockModel.ALL);
  }

  @Override
  public List<Key<?>> keys() {
    return InterlockSettings.KEYS;
  }

  @Override
  public Probe probe() {
    return new InterlockProbe();
  }

  @Override
  public Blueprint configure(Section section, Endpoint line) {
    if (!(line instanceof Endpoint.Serial || line instanceof Endpoint.Tcp)) {
      throw section
          .place()
          .error(
              "an interlock repeater has RS-232C only. Give its line as 'serial', or as 'tcp' for a"
                  + " serial device server.");
    }
    InterlockSettings settings = InterlockSettings.read(section);
    return new Blueprint(
        InterlockModel.ALL,
        Protocol.DIALECT,
        OptionalInt.empty(),
        POLL,
        TIMEOUT,
        context -> new InterlockDriver(context, settings));
  }
}
