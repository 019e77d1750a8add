package io.instrua.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.config.InputException;
import io.instrua.config.TextFile;
import io.instrua.link.Endpoint;
import io.instrua.sim.wire.ControlConsole;
import io.instrua.sim.wire.DatagramDevice;
import io.instrua.sim.wire.FaultySimulation;
import io.instrua.sim.wire.Listener;
import io.instrua.sim.wire.Script;
import io.instrua.sim.wire.ScriptException;
import io.instrua.sim.wire.SerialSettings;
import io.instrua.sim.wire.Simulation;
import io.instrua.sim.wire.SimulationHost;
import io.instrua.sim.wire.StreamDevice;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What {@code simulate} does for every type: it listens, and takes controls and a script. */
abstract class Simulator implements Callable<Integer> {
  private static final int MAX_SCRIPT_BYTES = 8 << 20;

  /**
   * A simulation, and what answers on each kind of line; null where the instrument has no such
   * port.
   *
   * @param portMapper if the TCP device is a VXI-11 core channel, what tells clients its port
   */
  record Faces(
      Simulation simulation,
      StreamDevice tcp,
      @Nullable DatagramDevice udp,
      @Nullable StreamDevice serial,
      @Nullable IntFunction<StreamDevice> portMapper) {}

  @Spec CommandSpec spec;

  @Option(
      names = "--tcp",
      paramLabel = "[HOST:]PORT",
      description = "Listen on TCP. A port alone is on 127.0.0.1; 0 is any free port.")
  @Nullable String tcp;

  @Option(names = "--udp", paramLabel = "[HOST:]PORT", description = "Listen on UDP (netbox only).")
  @Nullable String udp;

  @Option(names = "--serial", paramLabel = "DEVICE", description = "Answer on a serial port.")
  @Nullable String serial;

  @Option(names = "--baud", paramLabel = "N", description = "For --serial. Default: 9600.")
  int baud = 9600;

  @Option(names = "--framing", paramLabel = "8N1", description = "For --serial. Default: 8N1.")
  String framing = "8N1";

  @Option(names = "--script", paramLabel = "FILE", description = "Run the controls in this file.")
  @Nullable Path scriptFile;

  @Option(names = "--no-keyboard", description = "Do not read controls from standard input.")
  boolean noKeyboard;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Decides all that is random. Default: 1.")
  long seed = 1;

  /**
   * Makes a new instrument from the options.
   *
   * @throws IllegalArgumentException with a remedy, if they do not fit
   */
  abstract Faces build();

  /** Chooses the line when the user names none. */
  void listenByDefault() {
    tcp = "0";
  }

  @Override
  public Integer call() throws IOException {
    if (tcp == null && udp == null && serial == null) {
      listenByDefault();
    }
    Faces faces = usersChoice(this::build);
    requireLinesToFit(faces);
    Optional<Script> script = Optional.ofNullable(scriptFile).map(this::readScript);
    PrintWriter out = spec.commandLine().getOut();
    var faults = new FaultySimulation(faces.simulation(), seed);
    var console = new ControlConsole(faults, line -> say(out, line));
    try (var host = new SimulationHost()) {
      List<String> places = listen(host, console, faults, faces);
      Lifetime.last(
          host::close,
          () -> {
            places.forEach(place -> say(out, "Simulating " + spec.name() + " on " + place));
            say(out, noKeyboard ? "Ctrl-C stops." : "Type 'help' for the controls. Ctrl-C stops.");
            script.ifPresent(checked -> host.run(() -> start(checked, console)));
            if (!noKeyboard) {
              readKeyboard(console, host);
            }
          });
      // An interrupt has ended the wait, and must not also cut short the closing of a serial port.
      Thread.interrupted();
    }
    return 0;
  }

  private void requireLinesToFit(Faces faces) {
    if (udp != null && faces.udp() == null) {
      throw new InputException(spec.name() + " does not speak UDP. Use --tcp.");
    }
    if (serial != null && faces.serial() == null) {
      throw new InputException("This instrument has no serial port. Use --tcp.");
    }
    for (String option : List.of("--baud", "--framing")) {
      if (serial == null && spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InputException(option + " goes with --serial only. Remove it.");
      }
    }
  }

  private List<String> listen(
      SimulationHost host, ControlConsole console, FaultySimulation faults, Faces faces)
      throws IOException {
    List<String> places = new ArrayList<>();
    if (tcp != null) {
      InetSocketAddress address = Addresses.socket("--tcp", tcp);
      StreamDevice device = faults.stream(faces.tcp());
      IntFunction<StreamDevice> portMapper = faces.portMapper();
      if (portMapper != null) {
        var anyPort = new InetSocketAddress(address.getAddress(), 0);
        device = portMapper.apply(host.serveTcp(console, device, anyPort).port());
      }
      places.add("tcp " + written(address, host.serveTcp(console, device, address)));
    }
    DatagramDevice datagrams = faces.udp();
    if (udp != null && datagrams != null) {
      InetSocketAddress address = Addresses.socket("--udp", udp);
      DatagramDevice device = host.call(() -> faults.datagrams(datagrams));
      places.add("udp " + written(address, host.serveUdp(console, device, address)));
    }
    StreamDevice stream = faces.serial();
    String path = serial;
    if (path != null && stream != null) {
      SerialSettings settings =
          usersChoice(() -> new SerialSettings(path, baud, framing.toUpperCase(Locale.ROOT)));
      host.serveSerial(console, host.call(() -> faults.stream(stream)), settings);
      places.add(new Endpoint.Serial(path, baud, settings.framing()).toString());
    }
    return places;
  }

  private Script readScript(Path file) {
    String text = TextFile.read(file, MAX_SCRIPT_BYTES);
    if (text.isBlank()) {
      throw InputException.at(
          file.toString(), 1, "the script is empty. Start from the example in config/.");
    }
    try {
      return Script.check(text, new FaultySimulation(build().simulation(), seed));
    } catch (ScriptException e) {
      throw InputException.at(file.toString(), e.line(), String.valueOf(e.getMessage()));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The outcome is printed.
  private void start(Script script, ControlConsole console) {
    console
        .start(script)
        .whenComplete(
            (nothing, failure) -> {
              if (failure instanceof ScriptException e) {
                String place = scriptFile + ":" + e.line() + ": ";
                say(
                    spec.commandLine().getErr(),
                    place + e.getMessage() + " The script has stopped.");
              } else {
                say(spec.commandLine().getOut(), "The script has ended. The simulation goes on.");
              }
            });
  }

  /** On a thread of its own, since the end of the input is not the end of the simulation. */
  private void readKeyboard(ControlConsole console, SimulationHost host) {
    Runnable reading =
        () -> {
          try {
            console.readKeyboard(new BufferedReader(new InputStreamReader(System.in, UTF_8)), host);
          } catch (IOException | InterruptedException | RejectedExecutionException e) {
            say(spec.commandLine().getErr(), "No more controls are read from standard input.");
          }
        };
    var thread = new Thread(reading, "keyboard");
    thread.setDaemon(true);
    thread.start();
  }

  private static Endpoint.Address written(InetSocketAddress asked, Listener listener) {
    return new Endpoint.Address(asked.getAddress().getHostAddress(), listener.port());
  }

  private static void say(PrintWriter writer, String line) {
    writer.println(line);
    writer.flush();
  }

  private static <T> T usersChoice(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }
}
