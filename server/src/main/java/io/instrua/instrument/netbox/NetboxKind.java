package io.instrua.instrument.netbox;

import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.link.Dialect;
import io.instrua.link.Endpoint;
import io.instrua.link.Framer;
import io.instrua.model.Model;
import io.instrua.probe.Probe;
import io.instrua.probe.Probeable;
import io.instrua.runtime.Blueprint;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** The NetBOX GK0580A: 14 contact inputs, 8 outputs, 8 analogue inputs and 2 analogue outputs. */
public final class NetboxKind implements Probeable {
  private static final int MAX_FRAME = 512;
  private static final Duration QUIET_END = Duration.ofMillis(20);
  private static final int LONGEST_REPLY_BITS = 300 * 11;

  private static final Model MODEL =
      Stream.of(
              IoPoints.MODEL,
              SettingsTable.MODEL,
              Identity.MODEL,
              WatchdogTags.MODEL,
              DataLog.MODEL,
              EventHealth.MODEL,
              Actions.MODEL)
          .reduce(Model::plus)
          .orElseThrow();

  private final EventSenders senders = new EventSenders();

  @Override
  public String name() {
    return "netbox";
  }

  @Override
  public Type type() {
    return new Type(
        "NetboxType", "SI Soubou", "A NetBOX GK0580A digital and analogue remote I/O unit.", MODEL);
  }

  @Override
  public List<Key<?>> keys() {
    return NetboxSettings.KEYS;
  }

  @Override
  public Probe probe() {
    return new NetboxProbe();
  }

  @Override
  public Blueprint configure(Section section, Endpoint line) {
    NetboxSettings settings = NetboxSettings.read(section, line);
    int baud = line instanceof Endpoint.Serial serial ? serial.baud() : 9600;
    return new Blueprint(
        Model.builder().addAll(MODEL).add(settings.analog().points()).build(),
        dialect(settings, line).redactedBy(Secrets.HIDE),
        OptionalInt.empty(),
        Duration.ofMillis(settings.isSerial() ? 500 : 100),
        Duration.ofMillis(settings.isSerial() ? 700 + LONGEST_REPLY_BITS * 1000L / baud : 500),
        context -> new NetboxDriver(context, settings, senders),
        new NetboxActuators(settings.analog()));
  }

  private static Dialect dialect(NetboxSettings settings, Endpoint line) {
    var lines = new Framer.Delimited("\r\n");
    if (settings.isSerial()) {
      // A streaming unit never falls quiet, so Conversation flushes late replies in its own way.
      return Dialect.of("\r\n", lines, MAX_FRAME, Dialect.Recovery.NONE);
    }
    // With no delimiter, a late reply on TCP would run into the next one.
    return line instanceof Endpoint.Udp
        ? Dialect.of("", new Framer.Datagrams(), MAX_FRAME, Dialect.Recovery.NONE)
        : Dialect.of("", lines, MAX_FRAME, Dialect.Recovery.REOPEN).endingOnQuiet(QUIET_END);
  }
}
