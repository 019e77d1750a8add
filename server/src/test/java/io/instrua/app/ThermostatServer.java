package io.instrua.app;

import io.instrua.runtime.Extension;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Thermostat;
import io.instrua.runtime.Transcript;
import io.instrua.sim.wire.Listener;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.SimulationHost;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The whole application with one made-up instrument, {@code T1}, on a loopback socket. */
public final class ThermostatServer implements AutoCloseable {
  public static final String OPEN = "security: {policies: [None], anonymous: engineer}";

  private final SimulationHost host = new SimulationHost();
  private final Transcript device = Thermostat.device();
  private final Listener socket;
  private final Application application;

  /**
   * @param server more keys for the {@code server} section, in flow style, such as {@link #OPEN}
   * @param instrument more keys for T1, in flow style
   */
  public ThermostatServer(Path folder, String server, String instrument, Extension... extensions)
      throws IOException {
    socket = host.serveTcp(new Timeless(), device, SimulationHost.loopback(0));
    String text =
        "server: {port: 0, "
            + server
            + "}\ninstruments:\n  T1: {type: thermostat, line: {tcp: '127.0.0.1:"
            + socket.port()
            + "'}, "
            + instrument
            + "}\n";
    var reader = new Configuration.Reader(List.of(new Thermostat()), List.of(extensions));
    application = new Application(reader.parse(folder.resolve("test.yaml"), text));
  }

  public Application application() {
    return application;
  }

  public String url() {
    return application.url();
  }

  public Instrument instrument() {
    return application.plant().instrument("T1").orElseThrow();
  }

  /** Close it to lose the link, and reopen it to bring the link back. */
  public Listener socket() {
    return socket;
  }

  public void answer(String request, String... replies) {
    host.run(() -> device.answer(request, replies));
  }

  public void say(String text) {
    host.run(() -> device.say(text));
  }

  @Override
  public void close() {
    application.close();
    host.close();
  }

  private static final class Timeless implements Simulation {
    @Override
    public void advance(long nanos) {}

    @Override
    public String control(List<String> words) {
      throw new IllegalArgumentException("A transcript has no controls");
    }

    @Override
    public List<String> controls() {
      return List.of();
    }

    @Override
    public void powerCycle() {}
  }
}
